#pragma once

#include "sim/contact/surroundings.h"
#include "sim/simulation/aircraft.h"
#include "world/base/input_error.h"

namespace spokecity {

/// How an aircraft starts.
struct Start {
  Vec3 position{0, 0, 0};
  double heading = 0;
  std::optional<Vec3> velocity;  ///< Without it, a hover or a cruise.
  std::optional<double> pitch;   ///< Without them, those of steady flight.
  std::optional<double> roll;
};

inline constexpr Range start_speed_range{0, 10'000, "m/s"};

struct Placement {
  Mechanics mechanics;
  FlightCommand command;
  std::optional<Touched> overlap;  ///< What the body is partly inside.
};

/// In steady flight. But one with no velocity, whose position is on a surface or so near that its
/// body would reach through it, stands on that with its motors off. Throws InputError for a value
/// out of range.
Placement place_aircraft(const AircraftModel& model, const Start& start, const WindOptions& wind,
                         const Surroundings& surroundings);

}  // namespace spokecity
