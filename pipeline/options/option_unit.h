#pragma once

#include <map>

#include "pipeline/options/option.h"

namespace spokecity {

/// The unit of an option's values as a label shows it, such as "m/s"; empty if they have none.
inline std::string unit_of(const ValueKind& kind) {
  static const std::map<std::string, std::string> by_form{
      {"METRES", "m"}, {"EASTxNORTH", "m"},  {"SECONDS", "s"},  {"HOURS", "h"},   {"HZ", "Hz"},
      {"M/S", "m/s"},  {"M/S^2", "m/s²"},    {"M/S^3", "m/s³"}, {"DEGREES", "°"}, {"DEG", "°"},
      {"KM2", "km²"},  {"PIXELS", "pixels"}, {"STOPS", "stops"}};
  if (const auto known = by_form.find(kind.form); known != by_form.end()) return known->second;
  return kind.range ? std::string(kind.range->unit) : "";
}

}  // namespace spokecity
