#pragma once

#include "app/tasks/render/option_reader.h"
#include "sim/camera_routes.h"

// The camera that render's options describe.
namespace spokecity {

Intrinsics read_intrinsics(OptionReader& options);

struct CameraPlan {
  CameraRoute route;
  CameraMount mount;
  double usual_exposure = 0;  ///< In stops. Streets lie mostly in shadow, so they want more.
  std::optional<std::size_t> tracked;  ///< The index of the target that the gimbal follows.
  std::filesystem::path file;          ///< Empty for a built-in route.
};

/// The route keeps the pointer. With no world, no file is read either: the options are checked, and
/// the route has only a count of frames.
CameraPlan plan_camera(const World* world, const Intrinsics& intrinsics, std::size_t target_count,
                       std::uint64_t seed, OptionReader& options);

}  // namespace spokecity
