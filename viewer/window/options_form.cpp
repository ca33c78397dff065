#include "viewer/window/options_form.h"

#include <QBoxLayout>
#include <QToolButton>

#include "pipeline/options/option_unit.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

QString row_caption(const Option& spec) {
  const std::string unit = unit_of(spec.kind);
  return caption_of(spec.name) + (unit.empty() ? "" : " (" + qt_text(unit) + ")");
}

/// What leaving it empty means, for an option that then has no value.
QString empty_meaning(const Option& spec) {
  static const std::map<std::string, QString> meanings{{"field", "seeded"},
                                                       {"z_unit", "the raster's"},
                                                       {"z_scale", "the raster's"},
                                                       {"crs", "the raster's"},
                                                       {"pixel_size", "the raster's"},
                                                       {"sea_level", "the raster's"},
                                                       {"textures", "built in"},
                                                       {"imagery", "none"}};
  if (!spec.default_text.empty()) return qt_text(spec.default_text);
  const auto known = meanings.find(spec.name);
  return known == meanings.end() ? "automatic" : known->second;
}

}  // namespace

OptionsForm::OptionsForm(FormSource source) : source_(std::move(source)), usual_(source_()) {
  layout_->setContentsMargins(0, 0, 0, 0);
  layout_->setVerticalSpacing(3);
  for (const Option& spec : usual_.table) add_row(spec);
  show_settings({});
  for (const Row& row : rows_) {
    if (row.line != nullptr) {
      connect(row.line, &QLineEdit::textChanged, this, [this] { update_rows(); });
    } else {
      connect(row.choices, &QComboBox::currentIndexChanged, this, [this] { update_rows(); });
    }
  }
}

void OptionsForm::add_row(const Option& spec) {
  Row row{&spec};
  const bool names_file = spec.kind.file_use != FileUse::none;
  if (!spec.kind.choices.empty()) {
    row.field = row.choices = new QComboBox;
    if (spec.default_text.empty()) row.choices->addItem("", QString());
    for (const std::string& choice : spec.kind.choices) {
      row.choices->addItem(qt_text(choice), qt_text(choice));
    }
  } else if (names_file && spec.kind.form.find('|') != std::string::npos) {
    // As "FILE|hills|flat": a file, or one of the words after it.
    row.field = row.choices = new QComboBox;
    row.choices->addItems(qt_text(spec.kind.form).split('|').mid(1));
    row.choices->setEditable(true);
    row.line = row.choices->lineEdit();
  } else {
    row.field = row.line = new QLineEdit;
  }
  row.field->setObjectName(qt_text(spec.key()));
  row.field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  row.field->setMinimumWidth(80);
  if (names_file) row.field = with_browse_button(row.field, row);
  layout_->addRow(row_caption(spec), row.field);

  QString help = qt_text(spec.description());
  if (row.line != nullptr) help += ". Type it as " + qt_text(spec.kind.form);
  if (spec.is_repeatable) help += ", with ; between several";
  row.field->setToolTip("<p>" + help.toHtmlEscaped() + "</p>");
  layout_->labelForField(row.field)->setToolTip(row.field->toolTip());
  rows_.push_back(row);
}

QWidget* OptionsForm::with_browse_button(QWidget* field, const Row& row) {
  auto* browse = new QToolButton;
  browse->setText("…");
  connect(browse, &QToolButton::clicked, this, [this, line = row.line, name = row.spec->key()] {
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
    if (!row.applies || row.text().trimmed() == qt_text(row.spec->default_text)) continue;
    for (const QString& piece :
         row.spec->is_repeatable ? row.text().split(';') : QStringList(row.text())) {
      const QString value = piece.trimmed();
      if (!value.isEmpty()) settings.emplace_back(row.spec->key(), value.toStdString());
    }
  }
  return settings;
}

void OptionsForm::show_settings(const Settings& settings) {
  for (const Row& row : rows_) {
    QStringList values;
    for (const auto& [name, value] : settings) {
      if (name == row.spec->key()) values << qt_text(value);
    }
    set(row.spec->key(), values.isEmpty() ? qt_text(row.spec->default_text) : values.join("; "));
  }
  for (const Row& row : rows_) {
    if (!row.spec->default_text.empty() || row.text().isEmpty()) continue;
    if (row.text() == implied_value(row)) set(row.spec->key(), "");
  }
  update_rows();
}

void OptionsForm::set(std::string_view name, const QString& value) {
  for (const Row& row : rows_) {
    if (row.spec->key() != name) continue;
    if (row.line != nullptr) {
      row.line->setText(value);
    } else {
      row.choices->setCurrentIndex(std::max(row.choices->findData(value), 0));
    }
  }
}

FormOptions OptionsForm::typed_options(const Row* left_out) const {
  FormOptions typed = source_();
  for (const Row& row : rows_) {
    const QString text = row.text().trimmed();
    if (&row == left_out || text.isEmpty() || text == qt_text(row.spec->default_text)) continue;
    try {
      option_named(typed.table, row.spec->name).set(text.toStdString());
    } catch (const InputError&) {
      continue;  // It may be half typed. Whatever takes the settings refuses it.
    }
  }
  return typed;
}

QString OptionsForm::implied_value(const Row& row) const {
  if (!usual_.imply || !row.spec->default_text.empty()) return {};
  FormOptions typed = typed_options(&row);
  typed.imply();
  const std::vector<std::string> values = option_named(typed.table, row.spec->name).texts();
  return values.empty() ? QString() : qt_text(values.front());
}

void OptionsForm::update_rows() {
  FormOptions typed = typed_options(nullptr);
  for (Row& row : rows_) {
    row.applies = option_named(typed.table, row.spec->name).applies();
    layout_->setRowVisible(row.field, row.applies);
    QString meaning = implied_value(row);
    if (meaning.isEmpty()) meaning = empty_meaning(*row.spec);
    if (row.line != nullptr) {
      row.line->setPlaceholderText(meaning);
    } else if (row.spec->default_text.empty()) {
      row.choices->setItemText(0, "(" + meaning + ")");
    }
  }
}

}  // namespace spokecity
