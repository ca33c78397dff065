#pragma once

#include "pipeline/motion/fly.h"
#include "pipeline/planning/plan.h"
#include "viewer/edit/document.h"

// Planning and flying from the editor. Both are slow, and only read the world.
namespace spokecity {

inline constexpr double usual_route_height = 60;

struct RouteOptions {
  double start_height = usual_route_height;  ///< Above the ground.
  double goal_height = usual_route_height;
  PlanningOptions plan;  ///< The route gives its ends.
  FlightOptions flight;  ///< The plan gives its aircraft.
};

/// The few that the editor offers.
OptionTable options_of(RouteOptions& options);

/// With a path from its start to its goal, or an outcome that says why there is none.
EditorRoute planned_route(const World& world, EditorRoute route, const RouteOptions& options,
                          const Progress& progress = {});

/// With a flight along its path.
EditorRoute flown_route(const World& world, EditorRoute route, const RouteOptions& options,
                        const Progress& progress = {});

}  // namespace spokecity
