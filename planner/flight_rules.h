#pragma once

#include <optional>

#include "world/airframe.h"
#include "world/base/input_error.h"
#include "world/geometry/vectors.h"

namespace spokecity {

/// What a path must keep to.
struct FlightRules {
  double clearance = 5;
  double ceiling = 120;  ///< Above the bare ground. A surface model has none, so it does not apply.
  std::optional<double> max_altitude;  ///< The greatest `up`. Planning on a surface model needs it.

  Airframe vehicle = Airframe::multirotor;

  /// For a fixed-wing aircraft only.
  double turn_radius = turn_radius_at(usual_airspeed, radians(usual_bank_degrees));
  double max_climb = radians(10);
  double max_descent = radians(10);

  /// Whether what is the clearance or more above may be flown under.
  bool pass_under = false;

  bool operator==(const FlightRules&) const = default;
};

inline constexpr Range clearance_range{0, 1000, "m"};
inline constexpr Range ceiling_range{0.1, 20000, "m"};
inline constexpr Range altitude_range{-12000, 30000, "m"};
inline constexpr Range turn_radius_range{1, 5000, "m"};
inline constexpr Range slope_range{0.5, 80, "degrees"};

/// Throws InputError, naming the option, for a value out of range.
void require_valid(const FlightRules& rules);

}  // namespace spokecity
