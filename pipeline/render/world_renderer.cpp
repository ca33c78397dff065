#include "pipeline/render/world_renderer.h"

#include <bit>

#include "pipeline/motion/targets.h"
#include "pipeline/render/frame_pipeline.h"
#include "pipeline/render/world_scene.h"
#include "sim/render/render_depth.h"
#include "world/base/random.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

Intrinsics checked_intrinsics(const LensOptions& options) {
  check_values_of(options);
  return intrinsics_of(options);
}

void require_sensor_pose(const Pose& pose) {
  for (const double value : pose.position) {
    require_within("a coordinate of @position", value, -farthest_path_coordinate,
                   farthest_path_coordinate, "m");
  }
  require_within("@heading", degrees(pose.heading), -1e7, 1e7, "degrees");
  require_within("@pitch", degrees(pose.pitch), -1e7, 1e7, "degrees");
  require_within("@roll", degrees(pose.roll), -1e7, 1e7, "degrees");
}

/// The same scan has the same noise, and one at another time or place has its own.
std::uint64_t lidar_noise_seed(std::uint64_t seed, double time, const Vec3& position) {
  for (const double value : {time, position.x(), position.y(), position.z()}) {
    seed = Random(seed, "lidar noise", std::bit_cast<std::uint64_t>(value)).next();
  }
  return seed;
}

}  // namespace

CameraRig::CameraRig(const LensOptions& options)
    : lens(checked_intrinsics(options)), stereo(options.stereo) {}

OptionTable options_of(FrameOptions& options) {
  OptionTable table =
      joined({options_of(options.picture),
              {{"normals", options.normals, switch_form(), "Also give surface normals"},
               {"frame", options.frame, unsigned_form(),
                "The frame's number, which chooses its noise and any light that is drawn for each "
                "frame"}}});
  option_named(table, "exposure").usually("0").help = "Each one doubles the light";
  return table;
}

WorldRenderer::WorldRenderer(std::shared_ptr<const World> world,
                             std::shared_ptr<const TargetMotion> motion, std::uint64_t seed,
                             const Progress& progress)
    : world_(std::move(world)), motion_(std::move(motion)), seed_(seed) {
  require_argument(world_ != nullptr, "a renderer needs a city");
  scene_ = build_render_scene(*world_, motion_ ? motion_->targets() : std::span<const Target>(),
                              progress);
}

WorldRenderer::WorldRenderer(std::shared_ptr<const World> world,
                             std::shared_ptr<const TargetMotion> motion, std::uint64_t seed,
                             std::shared_ptr<const RenderScene> scene,
                             std::vector<PosedAircraft> aircraft)
    : world_(std::move(world)),
      motion_(std::move(motion)),
      seed_(seed),
      scene_(std::move(scene)),
      aircraft_(std::move(aircraft)) {}

std::vector<Pose> WorldRenderer::target_poses(double time, const Progress& progress) const {
  return motion_ ? poses_at(*motion_, time, progress) : std::vector<Pose>();
}

SensorFrame WorldRenderer::render(const CameraRig& rig, const Pose& pose, double time,
                                  const FrameOptions& options, const Progress& progress) const {
  require_sensor_pose(pose);
  FrameOptions used = options;
  check_values(options_of(used));
  RenderPlan plan{.seed = seed_};
  plan.spec.stereo = rig.stereo;
  plan.view.normals = used.normals;
  plan.view.noise_seed = used.noise_stream;
  plan_light(plan, used.picture, world_->city.origin);
  return render_order(
      plan, *scene_, rig.lens,
      {used.frame, {time, world_from_camera(pose, {}), target_poses(time, progress), aircraft_}});
}

std::vector<float> WorldRenderer::depth(const Lens& lens, const Pose& pose, double time,
                                        const Progress& progress) const {
  require_sensor_pose(pose);
  return render_depth(PosedScene(*scene_, target_poses(time, progress), aircraft_), lens,
                      world_from_camera(pose, {}));
}

LidarScan WorldRenderer::scan(const LidarOptions& lidar, const Pose& pose, double time,
                              const Progress& progress) const {
  require_sensor_pose(pose);
  return scan_lidar(PosedScene(*scene_, target_poses(time, progress), aircraft_),
                    world_from_body(pose), lidar, lidar_noise_seed(seed_, time, pose.position));
}

}  // namespace spokecity
