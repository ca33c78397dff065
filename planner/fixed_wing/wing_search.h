#pragma once

#include "planner/search/search.h"

namespace spokecity {

/// Searches the same leg by sampling, within a budget.
using SamplingSearch = std::function<SearchResult(const SearchBudget&, const Progress&)>;

/// The default search for a fixed-wing aircraft, between two clear ends. It tries the direct curve,
/// then curves along a multirotor's shortest routes, then `search_arcs`, then `sample`, and stops
/// once its route is near a lower bound. `usual_iterations` stands in for a budget that is empty.
SearchResult search_wing_route(const Airspace& airspace, const Waypoint& start,
                               const Waypoint& goal, const SearchBudget& budget,
                               std::uint64_t usual_iterations, const SamplingSearch& sample,
                               std::uint64_t seed, const Progress& progress = {});

}  // namespace spokecity
