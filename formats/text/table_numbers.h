#pragma once

#include "world/geometry/vectors.h"

// Values for tables that print three decimals.
namespace spokecity {

/// Rounded, so that "-0.000" is never printed.
inline double to_thousandth(double value) {
  return to_millimetre(value);
}

/// A heading in radians as degrees within [0, 360), once rounded.
inline double compass_degrees(double heading) {
  const double rounded = to_thousandth(degrees(wrap_angle(heading)));
  return rounded < 0 ? rounded + 360 : rounded;
}

}  // namespace spokecity
