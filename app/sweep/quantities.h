#pragma once

#include "app/sweep/study.h"

// What a plot calls a study's options and results.
namespace spokecity {

struct Quantity {
  std::string name;  ///< In words, as in "max height".
  std::string unit;  ///< Empty if it has none.

  /// For an axis, as in "Max height (m)".
  std::string title() const;
};

/// By its column, as in "option.max-height" or "option.fly.gusts".
Quantity option_quantity(const Study& study, std::string_view column);

/// By its column, as in "plan.length".
Quantity result_quantity(const Study& study, std::string_view column);

/// That of a key of a step's report, which JSON does not carry.
std::string_view result_unit(std::string_view key);

}  // namespace spokecity
