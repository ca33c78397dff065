#pragma once

#include <algorithm>

namespace spokecity {

/// 0 up to `from` and 1 from `to` on, and a cubic that starts and ends level between them.
inline double smooth_step(double from, double to, double value) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

}  // namespace spokecity
