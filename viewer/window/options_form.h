#pragma once

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include "viewer/window/form_source.h"

namespace spokecity {

/// A row for each option of a table. Values are typed as on the command line, and checked by
/// whatever takes them; those of a repeatable option have semicolons between them.
class OptionsForm : public QWidget {
 public:
  explicit OptionsForm(FormSource source);

  /// Those that apply and differ from their defaults.
  Settings settings() const;

  /// Options that are not given go back to their defaults. One given just the value that the others
  /// imply is left empty, so that it goes on following them.
  void show_settings(const Settings& settings);
  void set(std::string_view name, const QString& value);

 private:
  struct Row {
    const Option* spec;
    QComboBox* choices = nullptr;
    QLineEdit* line = nullptr;  ///< Null for an option with fixed choices.
    QWidget* field = nullptr;
    bool applies = true;

    QString text() const {
      return line != nullptr ? line->text() : choices->currentData().toString();
    }
  };

  void add_row(const Option& spec);
  QWidget* with_browse_button(QWidget* field, const Row& row);

  /// Bound to the rows' values, but for `left_out`'s and any that cannot be read.
  FormOptions typed_options(const Row* left_out) const;

  /// What an option is when its row is empty; empty if that follows from no other.
  QString implied_value(const Row& row) const;

  /// Hides the rows that do not apply, and shows in the others what leaving them empty means.
  void update_rows();

  FormSource source_;
  FormOptions usual_;
  QFormLayout* layout_ = new QFormLayout(this);
  std::vector<Row> rows_;
};

}  // namespace spokecity
