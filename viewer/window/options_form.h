#pragma once

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include "app/tasks/options.h"

namespace spokecity {

/// A row for each option of a table. Values are typed as on the command line, and checked by
/// whatever takes them; those of a repeatable option have semicolons between them.
class OptionsForm : public QWidget {
 public:
  /// Whether an option has any effect, given the choices made. It may be empty.
  using Applies = std::function<bool(std::string_view name, const Settings& choices)>;

  OptionsForm(const OptionSpecs& specs, Applies applies);

  /// Those that are filled in and apply.
  Settings settings() const;

  /// Options that are not given go back to their defaults.
  void show_settings(const Settings& settings);
  void set(std::string_view name, const QString& value);

 private:
  struct Row {
    OptionSpec spec;
    QComboBox* choices = nullptr;
    QLineEdit* line = nullptr;  ///< Null for an option with fixed choices.
    QWidget* field = nullptr;
    bool applies = true;

    QString text() const { return line != nullptr ? line->text() : choices->currentText(); }
  };

  void add_row(const OptionSpec& spec);
  QWidget* with_browse_button(QWidget* field, const Row& row);
  void update_applying();

  Applies applies_;
  QFormLayout* layout_ = new QFormLayout(this);
  std::vector<Row> rows_;
};

}  // namespace spokecity
