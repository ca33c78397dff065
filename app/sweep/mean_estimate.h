#pragma once

#include <vector>

#include "figures/report/statistics.h"

namespace spokecity {

enum class Measure {
  yes_or_no,  ///< Every value is 0 or 1.
  fraction,
  amount,  ///< Never negative.
  any
};

/// From independent samples, at least one. The interval is Wilson's for yes or no and for fractions
/// that are all alike, and otherwise Student's, cut to the values that the measure can take; from
/// one number its ends are not numbers.
Estimate estimate_mean(const std::vector<double>& samples, Measure measure);

}  // namespace spokecity
