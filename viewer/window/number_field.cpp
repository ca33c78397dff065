#include "viewer/window/number_field.h"

#include <QLineEdit>

#include "viewer/window/qt_values.h"
#include "world/base/input_error.h"

namespace spokecity {

NumberField::NumberField(Property property, std::function<void(const std::string&)> refuse)
    : property_(std::move(property)) {
  setDecimals(3);
  setRange(property_.least, property_.most);
  setSuffix(qt_text(property_.unit == "°" ? property_.unit : " " + property_.unit));
  setKeyboardTracking(false);
  connect(lineEdit(), &QLineEdit::textEdited, this, [this](const QString& text) { typed_ = text; });
  connect(this, &QAbstractSpinBox::editingFinished, this, [this, refuse = std::move(refuse)] {
    const std::optional<QString> typed = std::exchange(typed_, std::nullopt);
    if (const auto fault = typed ? fault_of(*typed) : std::nullopt) refuse(*fault);
  });
}

QValidator::State NumberField::validate(QString& text, int& /*position*/) const {
  return fault_of(text) ? QValidator::Intermediate : QValidator::Acceptable;
}

/// Qt's own would take out the commas.
void NumberField::fixup(QString& /*text*/) const {}

double NumberField::valueFromText(const QString& text) const {
  return fault_of(text) ? value() : read(text);
}

QString NumberField::textFromValue(double value) const {
  return qt_text(fmt::format("{:.10g}", value + 0.0));
}

double NumberField::read(QString text) const {
  // The field keeps its suffix, before which the unit may have been typed again.
  for (const QString& ending : {suffix(), qt_text(property_.unit)}) {
    if (text.endsWith(ending)) text.chop(ending.size());
  }
  const std::string digits = text.trimmed().toStdString();
  const auto number = parse_number(digits);
  if (!number) {
    throw InputError("{} is \"{}\"; {}", property_.label, digits, number_advice(digits));
  }
  require_within(property_.label, *number, minimum(), maximum(), property_.unit);
  return *number;
}

std::optional<std::string> NumberField::fault_of(const QString& text) const {
  try {
    read(text);
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace spokecity
