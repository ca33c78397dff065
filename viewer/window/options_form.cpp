#include "viewer/window/options_form.h"

#include <QBoxLayout>
#include <QToolButton>

#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

QString row_caption(const OptionSpec& spec) {
  static const std::map<std::string, QString> units{{"METRES", " (m)"},  {"EASTxNORTH", " (m)"},
                                                    {"SECONDS", " (s)"}, {"HZ", " (Hz)"},
                                                    {"M/S", " (m/s)"},   {"DEGREES", " (°)"}};
  const auto unit = units.find(spec.form);
  return (spec.name == "crs" ? "CRS" : caption_of(spec.name)) +
         (unit == units.end() ? "" : unit->second);
}

}  // namespace

OptionsForm::OptionsForm(const OptionSpecs& specs, Applies applies) : applies_(std::move(applies)) {
  layout_->setContentsMargins(0, 0, 0, 0);
  layout_->setVerticalSpacing(3);
  for (const OptionSpec& spec : specs) add_row(spec);
  show_settings({});
  for (const Row& row : rows_) {
    if (row.line != nullptr) continue;
    connect(row.choices, &QComboBox::currentIndexChanged, this, [this] { update_applying(); });
  }
}

void OptionsForm::add_row(const OptionSpec& spec) {
  Row row{spec};
  const bool names_file = spec.form.starts_with("FILE");
  if (!spec.choices.empty()) {
    row.field = row.choices = new QComboBox;
    if (spec.default_value.empty()) row.choices->addItem("");
    for (const std::string& choice : spec.choices) row.choices->addItem(qt_text(choice));
  } else if (names_file && spec.form.find('|') != std::string::npos) {
    // As "FILE|hills|flat": a file, or one of the words after it.
    row.field = row.choices = new QComboBox;
    row.choices->addItems(qt_text(spec.form).split('|').mid(1));
    row.choices->setEditable(true);
    row.line = row.choices->lineEdit();
  } else {
    row.field = row.line = new QLineEdit;
  }
  row.field->setObjectName(qt_text(spec.name));
  row.field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  row.field->setMinimumWidth(80);
  if (row.line != nullptr) row.line->setPlaceholderText(qt_text(spec.form));
  if (names_file) row.field = with_browse_button(row.field, row);
  layout_->addRow(row_caption(spec), row.field);

  const QString help = qt_text(spec.help + (spec.repeatable ? ". Put ; between several" : ""));
  row.field->setToolTip("<p>" + help.toHtmlEscaped() + "</p>");
  layout_->labelForField(row.field)->setToolTip(row.field->toolTip());
  rows_.push_back(std::move(row));
}

QWidget* OptionsForm::with_browse_button(QWidget* field, const Row& row) {
  auto* browse = new QToolButton;
  browse->setText("…");
  connect(browse, &QToolButton::clicked, this, [this, line = row.line, name = row.spec.name] {
    ask_files_to_open(*window(), caption_of(name),
                      [line](const QStringList& files) { line->setText(files.join("; ")); });
  });
  auto* pair = new QWidget;
  auto* side_by_side = new QHBoxLayout(pair);
  side_by_side->setContentsMargins(0, 0, 0, 0);
  side_by_side->setSpacing(2);
  side_by_side->addWidget(field, 1);
  side_by_side->addWidget(browse);
  return pair;
}

Settings OptionsForm::settings() const {
  Settings settings;
  for (const Row& row : rows_) {
    if (!row.applies) continue;
    for (const QString& piece :
         row.spec.repeatable ? row.text().split(';') : QStringList(row.text())) {
      const QString value = piece.trimmed();
      if (!value.isEmpty()) settings.emplace_back(row.spec.name, value.toStdString());
    }
  }
  return settings;
}

void OptionsForm::show_settings(const Settings& settings) {
  for (const Row& row : rows_) {
    QStringList values;
    for (const auto& [name, value] : settings) {
      if (name == row.spec.name) values << qt_text(value);
    }
    set(row.spec.name, values.isEmpty() ? qt_text(row.spec.default_value) : values.join("; "));
  }
  update_applying();
}

void OptionsForm::set(std::string_view name, const QString& value) {
  for (const Row& row : rows_) {
    if (row.spec.name != name) continue;
    if (row.line != nullptr) {
      row.line->setText(value);
    } else {
      row.choices->setCurrentText(value);
    }
  }
}

void OptionsForm::update_applying() {
  if (!applies_) return;
  Settings choices;
  for (const Row& row : rows_) {
    if (row.line != nullptr || row.text().isEmpty()) continue;
    choices.emplace_back(row.spec.name, row.text().toStdString());
  }
  for (Row& row : rows_) {
    row.applies = applies_(row.spec.name, choices);
    layout_->setRowVisible(row.field, row.applies);
  }
}

}  // namespace spokecity
