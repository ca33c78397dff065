#pragma once

#include "planner/tangent/shortest_routes.h"

namespace spokecity {

/// `shortest_routes`, but passing under things where the airspace's rules allow that. The first
/// route is then never longer than it would be without. There is a barrier only if it is proved
/// that passing under does not help; with neither a route nor a barrier, the search has given up.
ShortestRoutes routes_passing_under(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                                    const ShortestRoutesOptions& options = {},
                                    const Progress& progress = {});

}  // namespace spokecity
