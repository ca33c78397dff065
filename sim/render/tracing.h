#pragma once

#include "sim/render/instruction_set.h"
#include "sim/render/lens.h"
#include "sim/render/scene_state.h"

// Packets of rays through the city, by Embree, and through the placed models. Like scene_state.h,
// this is for the sources of sim/render alone.
namespace spokecity {

/// Finds the nearest triangle of the city, for each active ray.
void intersect_packet(RTCScene scene, const std::int32_t* active, RTCRayHit16& rays);

/// Starts one ray of a packet, for work that needs no kernel.
void start_ray(RTCRayHit16& rays, int lane, const Vec3& origin, const Vec3& direction, float reach);

/// A camera in the scene's frame.
kernel::Eye eye_in(const RenderScene::State& scene, const Eigen::Isometry3d& world_from_camera);

/// A posed scene as one sensor's rays meet it.
struct SceneTracer {
  const RenderScene::State& scene;
  const kernel::Kernels& kernels;
  kernel::SceneTables tables;

  /// With every model at its finest.
  explicit SceneTracer(const PosedScene& posed, const kernel::Kernels& kernels = fastest_kernels());

  /// With each model at the coarsest level that is right to within a pixel of this camera.
  SceneTracer(const PosedScene& posed, const Lens& lens, const Eigen::Isometry3d& world_from_camera,
              const kernel::Kernels& kernels = fastest_kernels());

  /// Finds and describes what each active ray meets first.
  void trace(kernel::Packet& packet, bool textured) const;

  void trace(kernel::Probes& probes) const;
};

}  // namespace spokecity
