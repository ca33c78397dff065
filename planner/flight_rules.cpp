#include "planner/flight_rules.h"

#include "world/input_error.h"

namespace spokecity {

void require_valid(const FlightRules& rules) {
  require_within("--clearance", rules.clearance, 0, 1000, "m");
  require_within("--ceiling", rules.ceiling, 0.1, 20000, "m");
  if (rules.max_altitude) require_within("--max-altitude", *rules.max_altitude, -12000, 30000, "m");
  if (rules.vehicle != Airframe::fixed_wing) return;
  require_within("--turn-radius", rules.turn_radius, 1, 5000, "m");
  require_within("--max-climb", typed_degrees(rules.max_climb), 0.5, 80, "degrees");
  require_within("--max-descent", typed_degrees(rules.max_descent), 0.5, 80, "degrees");
}

}  // namespace spokecity
