#pragma once

#include <cmath>
#include <initializer_list>

namespace spokecity {

/// For axes and scales: the least of 1, 2 or 5 times a power of ten that is at least `value`.
inline double round_step(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= value) return factor * power;
  }
  return 10 * power;
}

}  // namespace spokecity
