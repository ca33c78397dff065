#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "planner/flight_rules.h"
#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// The place in the world frame of a start, goal or via point given as east, north, and height
/// above the ground or an elevation. If no aircraft may be there, it throws InputError that starts
/// with `name`, says what is in the way, and gives a height that would do.
Vec3 stop_at(std::string_view name, const Vec3& given, const Obstacles& obstacles,
             const FlightRules& rules, const Box2& area, bool is_elevation = false);

/// Throws InputError unless the area is of a size and at a place that can be planned in.
void require_plannable(const Box2& area);

/// The area that was `chosen`, or else the `planning_area` round the stops. Throws InputError if it
/// cannot be planned in, or if the rules cannot be kept among these obstacles.
Box2 area_for_stops(const std::vector<Vec3>& stops, const std::optional<Box2>& chosen,
                    const Obstacles& obstacles, const FlightRules& rules);

}  // namespace spokecity
