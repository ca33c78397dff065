#include "planner/flight_rules.h"

namespace spokecity {

void require_valid(const FlightRules& rules) {
  require_within("@clearance", rules.clearance, clearance_range);
  require_within("@ceiling", rules.ceiling, ceiling_range);
  if (rules.max_altitude) require_within("@max_altitude", *rules.max_altitude, altitude_range);
  if (rules.vehicle != Airframe::fixed_wing) return;
  require_within("@turn_radius", rules.turn_radius, turn_radius_range);
  require_within("@max_climb", typed_degrees(rules.max_climb), slope_range);
  require_within("@max_descent", typed_degrees(rules.max_descent), slope_range);
}

}  // namespace spokecity
