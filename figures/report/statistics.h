#pragma once

#include <vector>

namespace spokecity {

/// The value that `fraction` of them lie below, between the two nearest; not a number if there are
/// none. Values may be infinite.
double quantile_of(std::vector<double> values, double fraction);

/// A value with its 95% confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// The share of at least one independent trial that succeeded, with Wilson's interval.
Estimate share_of(double successes, double trials);

}  // namespace spokecity
