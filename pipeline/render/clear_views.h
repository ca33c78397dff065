#pragma once

#include <memory>

#include "planner/obstacles/obstacles.h"
#include "sim/camera_routes.h"
#include "sim/target_motion.h"
#include "world/geometry/bounds.h"

// Cameras that keep out of what is solid.
namespace spokecity {

/// The same route, but lifted to just over any solid or ground that a frame would be taken inside.
CameraRoute lifted_over_solids(CameraRoute route, std::shared_ptr<const Obstacles> obstacles);

struct StillsOptions {
  Bounds height{30, 90};  ///< Above the ground.
  Bounds pitch{radians(-90), radians(-30)};
  double spread = 0;  ///< The most that the subject is off the camera's axis, each way, in radians.
  std::uint64_t seed = 1;
};

/// Unrelated views, each of a target or a parked vehicle that is in sight from there, or of a road
/// if the city has neither. It keeps the references. A frame throws InputError if no view is found.
CameraRoute stills_route(const World& world, std::shared_ptr<const Obstacles> obstacles,
                         const TargetMotion& motion, const StillsOptions& options,
                         std::size_t frames, double rate);

}  // namespace spokecity
