#pragma once

#include <cmath>

#include "world/base/text_values.h"

namespace spokecity {

enum class Airframe { multirotor, fixed_wing };
inline constexpr Names<2> airframe_names{"multirotor", "fixed-wing"};

/// Metres a second squared.
inline constexpr double gravity = 9.81;

/// What a fixed-wing aircraft is planned for unless told otherwise, in metres a second and degrees.
inline constexpr double usual_airspeed = 25;
inline constexpr double usual_bank_degrees = 25;

/// The radius of a level, coordinated turn.
inline double turn_radius_at(double airspeed, double bank) {
  return airspeed * airspeed / (gravity * std::tan(bank));
}

}  // namespace spokecity
