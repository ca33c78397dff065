#include "figures/report/statistics.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace spokecity {

double quantile_of(std::vector<double> values, double fraction) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  std::ranges::sort(values);
  const double place = fraction * static_cast<double>(values.size() - 1);
  const double below = values[static_cast<std::size_t>(std::floor(place))];
  const double above = values[static_cast<std::size_t>(std::ceil(place))];
  return below == above ? below : below + (place - std::floor(place)) * (above - below);
}

Estimate share_of(double successes, double trials) {
  constexpr double z = 1.959964;
  const double middle = (successes + z * z / 2) / (trials + z * z);
  const double half =
      z * std::sqrt(successes * (trials - successes) / trials + z * z / 4) / (trials + z * z);
  return {successes / trials, std::max(middle - half, 0.0), std::min(middle + half, 1.0)};
}

}  // namespace spokecity
