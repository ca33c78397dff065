#pragma once

#include <QDoubleSpinBox>
#include <optional>

#include "viewer/edit/properties.h"

namespace spokecity {

/// A spin box that takes what is typed whole or not at all. Qt's own drops each key that does not
/// fit, and so makes 125 of "12,5" and 600 of "6000".
class NumberField : public QDoubleSpinBox {
 public:
  /// `refuse` is called with the reason, once the field has gone back to its value.
  NumberField(Property property, std::function<void(const std::string&)> refuse);

 protected:
  QValidator::State validate(QString& text, int& position) const override;
  void fixup(QString& text) const override;
  double valueFromText(const QString& text) const override;
  QString textFromValue(double value) const override;

 private:
  /// Throws InputError unless it is a number within the range, with or without its unit.
  double read(QString text) const;
  std::optional<std::string> fault_of(const QString& text) const;

  Property property_;
  std::optional<QString> typed_;
};

}  // namespace spokecity
