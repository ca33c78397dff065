#include <QColorDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

#include "viewer/edit/operations.h"
#include "viewer/window/controls.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/number_field.h"
#include "viewer/window/panels.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

/// Its rows are kept while the selection has the same ones, so that typing is not interrupted.
class PropertiesPanel : public QWidget {
 public:
  explicit PropertiesPanel(Workbench& bench) : bench_(bench) {
    layout_->setVerticalSpacing(3);
    bench.watch([this] { refresh(); });
  }

 private:
  void refresh() {
    const Properties rows = selection_properties(bench_.document);
    const auto alike = [](const Property& a, const Property& b) {
      return a.label == b.label && a.choices == b.choices && a.least == b.least && a.most == b.most;
    };
    if (title_ == nullptr || shown_id_ != bench_.document.selection() ||
        !std::ranges::equal(rows, shown_, alike)) {
      rebuild(rows);
    }
    shown_ = rows;
    shown_id_ = bench_.document.selection();
    for (std::size_t i = 0; i < rows.size(); ++i) show_value(*fields_[i], rows[i].value);
    title_->setText(rows.empty() ? "Click a building, or anything else, in either view."
                                 : qt_text(selection_title(bench_.document)));
    title_->setStyleSheet(rows.empty() ? "" : "font-weight: bold");
  }

  void rebuild(const Properties& rows) {
    while (layout_->count() > 0) {
      QLayoutItem* item = layout_->takeAt(0);
      // One of them may be in the middle of sending the signal that led here.
      item->widget()->blockSignals(true);
      item->widget()->setObjectName("");
      item->widget()->hide();
      item->widget()->deleteLater();
      delete item;
    }
    while (layout_->rowCount() > 0) layout_->removeRow(0);
    fields_.clear();
    layout_->addRow(title_ = make_note());
    for (const Property& row : rows) {
      QWidget* field = fields_.emplace_back(field_for(row));
      field->setObjectName(qt_text(row.label));
      field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
      field->setMinimumWidth(90);
      layout_->addRow(qt_text(row.label), field);
    }
  }

  QWidget* field_for(const Property& row) {
    const auto set = [&bench = bench_, label = row.label](const PropertyValue& value) {
      bench.edit([&] { set_selection_property(bench.document, label, value); });
    };
    if (std::holds_alternative<double>(row.value)) {
      auto* number = new NumberField(row, [&window = bench_.window](const std::string& fault) {
        show_message(window, "Error", fault);
      });
      connect(number, &QDoubleSpinBox::valueChanged, this, set);
      return number;
    }
    if (!row.choices.empty()) {
      const std::vector<std::string_view> names(row.choices.begin(), row.choices.end());
      return make_choices(names, [set, choices = row.choices](std::size_t i) { set(choices[i]); });
    }
    if (row.is_color) {
      auto* swatch = new QPushButton;
      connect(swatch, &QPushButton::clicked, this, [this, swatch, set] {
        auto* dialog = new QColorDialog(QColor("#" + swatch->text()), this);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QColorDialog::colorSelected,
                [set](const QColor& color) { set(color.name().toStdString()); });
        dialog->open();
      });
      return swatch;
    }
    auto* line = new QLineEdit;
    connect(line, &QLineEdit::editingFinished, this, [line, set] {
      if (!line->isModified()) return;
      line->setModified(false);
      set(line->text().toStdString());
    });
    return line;
  }

  static void show_value(QWidget& field, const PropertyValue& value) {
    const QSignalBlocker quiet(field);
    if (auto* number = qobject_cast<QDoubleSpinBox*>(&field)) {
      return number->setValue(std::get<double>(value));
    }
    const QString text = qt_text(std::get<std::string>(value));
    if (auto* choices = qobject_cast<QComboBox*>(&field)) choices->setCurrentText(text);
    if (auto* line = qobject_cast<QLineEdit*>(&field)) line->setText(text);
    if (auto* swatch = qobject_cast<QPushButton*>(&field)) {
      QPixmap patch(16, 16);
      patch.fill(QColor("#" + text));
      swatch->setIcon(patch);
      swatch->setText(text);
    }
  }

  Workbench& bench_;
  QFormLayout* layout_ = new QFormLayout(this);
  QLabel* title_ = nullptr;
  std::vector<QWidget*> fields_;
  Properties shown_;
  Id shown_id_ = 0;
};

}  // namespace

QWidget* make_properties_panel(Workbench& bench) {
  return scrolling(new PropertiesPanel(bench));
}

}  // namespace spokecity
