#include "pipeline/render/render_dataset.h"

#include <fmt/format.h>

#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "pipeline/render/frame_pipeline.h"
#include "pipeline/render/world_scene.h"
#include "world/base/digest.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

std::string fingerprint_of(const RenderOptions& options, const RenderPlan& plan,
                           const RenderScene& scene) {
  Digest digest;
  digest.add(std::array{scene.digest()});
  digest.add(std::array{plan.spec.origin.latitude, plan.spec.origin.longitude});
  // The files have been read already, within their own limits.
  if (const auto* file = options.camera.file()) digest.add(read_file(*file, UINTMAX_MAX));
  if (const auto& flight = plan.spec.flight) digest.add(flight->sensed.imu);
  if (!options.target_file.empty()) {
    digest.add(read_file(options.target_file, UINTMAX_MAX));
  } else if (!options.targets.empty()) {
    digest.add(targets_text(options.targets));
  }
  return fmt::format("{:016x}", digest.value());
}

/// Only an orthophoto needs them.
Viewpoints viewpoints_of(const World& world, const RenderPlan& plan) {
  if (world.city.imagery.empty()) return {};
  Viewpoints viewpoints{.pixel_angle =
                            1 / std::max(plan.spec.intrinsics.fx, plan.spec.intrinsics.fy)};
  std::vector<Vec3>& places = viewpoints.places;
  for (std::size_t frame = 0; frame < plan.spec.frames; ++frame) {
    const Vec3 place = plan.camera.route.at(frame).pose.position;
    if (places.empty() || (place - places.back()).norm() > 2) places.push_back(place);
  }
  return viewpoints;
}

}  // namespace

OptionTable options_of(DatasetRequest& request) {
  return joined(
      {options_of(request.render),
       {{"resume", request.resume, switch_form(), "Finish the dataset in the folder"},
        Option("overwrite", request.overwrite, switch_form(), "Replace the dataset in the folder")
            .excludes("resume")}});
}

RenderSummary render_dataset(const World& world, const DatasetPlace& place,
                             const RenderOptions& options, Warnings& warnings,
                             const Progress& progress) {
  const Stopwatch setup;
  RenderPlan plan = plan_render(world, options, warnings);
  Settings& listed = plan.spec.options;
  listed = respelled(listed, place.typed);
  listed.insert(listed.begin(), place.source.begin(), place.source.end());
  const Lens lens(plan.spec.intrinsics);
  check_dataset_folder(place.folder, place.existing);
  Progress still_setting_up;
  if (progress) still_setting_up = [&](double /*fraction*/) { progress(0); };
  const auto scene = build_render_scene(world, plan.motion->targets(), still_setting_up,
                                        {.viewpoints = viewpoints_of(world, plan)});
  plan.spec.fingerprint = fingerprint_of(options, plan, *scene);
  const double setup_seconds = setup.seconds();

  const Stopwatch rendering;
  DatasetWriter writer(place.folder, plan.spec, contact_sheet_for(plan.spec), place.existing);
  const std::size_t kept = writer.frames_done();
  try {
    write_frames(plan, *scene, lens, writer, progress);
  } catch (const InputError& error) {
    throw InputError("{}, then add @resume: {} of {} frames are finished", error.message(),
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
