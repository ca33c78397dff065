#include "app/tasks/render/render_dataset.h"

#include <fmt/format.h>

#include "app/tasks/render/frame_pipeline.h"
#include "app/tasks/render/world_scene.h"
#include "formats/files/file_io.h"
#include "planner/obstacles/obstacles.h"
#include "world/base/digest.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

std::string fingerprint_of(const RenderPlan& plan, const RenderScene& scene) {
  Digest digest;
  digest.add(std::array{scene.digest()});
  digest.add(std::array{plan.spec.origin.latitude, plan.spec.origin.longitude});
  for (const std::filesystem::path& file : {plan.camera.file, plan.target_file}) {
    // Both have been read already, within their own limits.
    if (!file.empty()) digest.add(read_file(file, UINTMAX_MAX));
  }
  return fmt::format("{:016x}", digest.value());
}

/// Looks at no more than a few thousand frames, evenly spread.
void warn_of_buried_cameras(const World& world, const CameraRoute& route, Warnings& warnings) {
  const Obstacles obstacles(world);
  for (std::size_t index = 0; index < route.frames; index += 1 + route.frames / 2000) {
    const Vec3 eye = route.at(index).pose.position;
    const std::optional<Encounter> inside = obstacles.first_collision(eye, eye);
    if (!inside || inside->obstacle.kind == ObstacleKind::tree) continue;
    warnings.push_back(fmt::format(
        "in frame {} the camera is inside {}: it is at {:.1f} m, where the ground is at {:.1f} m",
        index, obstacles.describe(inside->obstacle), eye.z(),
        world.terrain.height_at(plan_of(eye))));
    return;
  }
}

}  // namespace

RenderSummary render_dataset(const World& world, const Settings& given,
                             const std::filesystem::path& folder, ExistingDataset existing,
                             Warnings& warnings, const Progress& progress, const Settings& source) {
  const Stopwatch setup;
  RenderPlan plan = plan_render(world, given);
  plan.spec.options.insert(plan.spec.options.begin(), source.begin(), source.end());
  const Lens lens(plan.spec.intrinsics);
  check_dataset_folder(folder, existing);
  std::ranges::copy(plan.motion->warnings(), std::back_inserter(warnings));
  warn_of_buried_cameras(world, plan.camera.route, warnings);
  const std::unique_ptr<RenderScene> scene = build_render_scene(world, plan.motion->targets());
  plan.spec.fingerprint = fingerprint_of(plan, *scene);
  const double setup_seconds = setup.seconds();

  const Stopwatch rendering;
  DatasetWriter writer(folder, plan.spec, contact_sheet_for(plan.spec), existing);
  const std::size_t kept = writer.frames_done();
  try {
    write_frames(plan, *scene, lens, writer, progress);
  } catch (const InputError& error) {
    throw InputError("{}, then add --resume: {} of {} frames are finished", error.message(),
                     writer.frames_done(), plan.spec.frames);
  }
  return {plan.spec.frames,
          kept,
          plan.spec.intrinsics.width,
          plan.spec.intrinsics.height,
          scene->triangle_count(),
          plan.motion->targets().size(),
          setup_seconds,
          rendering.seconds()};
}

}  // namespace spokecity
