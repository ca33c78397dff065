#pragma once

#include "formats/dataset/layout.h"
#include "pipeline/render/render_options.h"

// The camera that a dataset's options describe.
namespace spokecity {

/// Both throw InputError for what the options' own ranges let through.
Intrinsics intrinsics_of(const LensOptions& lens);
void check_camera(const CameraOptions& camera, std::size_t target_count);

struct CameraPlan {
  CameraRoute route;
  CameraMount mount;
  double usual_exposure = 0;  ///< In stops. Streets lie mostly in shadow, so they want more.
  std::optional<std::size_t> tracked;  ///< The index of the target that the gimbal follows.
  std::shared_ptr<const InertialFlight> flight;  ///< Where a rigid aircraft carries the camera.
};

/// Also fills in the options that were left out and that it used. The route keeps references to
/// the world and the motion.
CameraPlan plan_camera(const World& world, const TargetMotion& motion, const Intrinsics& intrinsics,
                       std::uint64_t seed, CameraOptions& camera, Warnings& warnings);

/// Gives an option that was left out this value, and returns the option's.
template <typename Value>
Value settled(std::optional<Value>& option, const std::type_identity_t<Value>& otherwise) {
  return option ? *option : option.emplace(otherwise);
}

}  // namespace spokecity
