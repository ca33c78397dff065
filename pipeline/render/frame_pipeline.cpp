#include "pipeline/render/frame_pipeline.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "figures/contact_sheet.h"
#include "sim/render/optical_flow.h"
#include "sim/render/sightings.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Of all the frames under way. A pixel takes up to about 70 bytes.
constexpr double most_pixels_under_way = 40e6;

FrameOrder order_for(const RenderPlan& plan, std::size_t index) {
  FrameOrder order{index, plan.shot(index)};
  if (plan.spec.flow && index + 1 < plan.spec.frames) order.next = plan.shot(index + 1);
  return order;
}

}  // namespace

SensorFrame render_order(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                         const FrameOrder& order) {
  const Shot& shot = order.shot;
  const PosedScene posed(scene, shot.target_poses, shot.aircraft, shot.time);
  const Daylight daylight = plan.daylight_of(order.index);
  const Light light = light_of(daylight);
  Random noise(plan.seed, "frame noise", order.index);
  ViewOptions options = plan.view;
  options.cloud_seed = Random(plan.seed, "sky", plan.draws.each_frame ? order.index : 0).next();
  options.noise_seed = plan.view.noise_seed ^ noise.next();

  SensorFrame frame{order.index,    shot.time,           daylight.hour,
                    daylight.cloud, daylight.visibility, sun_direction(daylight)};
  frame.view = render_view(posed, lens, shot.world_from_camera, light, options);
  frame.targets = sight_targets(posed, lens, frame.view);
  frame.parked = sight_parked(posed, lens, frame.view);
  if (order.next) {
    frame.view.flow = optical_flow(posed, lens, frame.view, order.next->world_from_camera,
                                   order.next->target_poses);
  }
  if (plan.spec.stereo) {
    options.normals = false;
    options.noise_seed = plan.view.noise_seed ^ noise.next();
    const Eigen::Translation3d left_from_right(plan.stereo_baseline, 0, 0);
    frame.right_view =
        render_view(posed, lens, shot.world_from_camera * left_from_right, light, options);
  }
  if (plan.spec.lidar) {
    // A body that heads east has the world's axes.
    const Eigen::Isometry3d lidar_from_camera = world_from_camera(Pose{.heading = pi / 2});
    frame.lidar =
        scan_lidar(posed, shot.world_from_camera * lidar_from_camera.inverse(), plan.lidar);
  }
  return frame;
}

SensorFrame render_frame(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                         std::size_t index) {
  require_within("the frame's index", index, 0, plan.spec.frames - 1.0);
  return render_order(plan, scene, lens, order_for(plan, index));
}

ContactSheet contact_sheet_for(const DatasetSpec& spec) {
  return {contact_sheet_frames(spec.frames), blank_contact_row(spec.intrinsics),
          [intrinsics = spec.intrinsics](const SensorFrame& frame) {
            return contact_row(frame, intrinsics);
          }};
}

void write_frames(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                  DatasetWriter& writer, const Progress& progress) {
  const DatasetSpec& spec = plan.spec;
  const std::size_t first = writer.frames_done();
  const double pixels = static_cast<double>(spec.intrinsics.width) * spec.intrinsics.height;
  const auto under_way = static_cast<std::size_t>(std::clamp(
      most_pixels_under_way / pixels, 1.0, 2.0 * tbb::this_task_arena::max_concurrency()));

  if (progress) progress(0);
  std::size_t next = first;
  const auto order = [&](tbb::flow_control& control) {
    if (next == spec.frames) {
      control.stop();
      return FrameOrder{};
    }
    return order_for(plan, next++);
  };
  const auto make = [&](const FrameOrder& frame) {
    // When another frame fails, TBB cancels the loops within the pipeline, which then return early.
    // A context of its own lets this frame finish, so that it never writes half a picture.
    SensorFrame rendered;
    tbb::task_group_context whole(tbb::task_group_context::isolated);
    tbb::task_group(whole).run_and_wait([&] { rendered = render_order(plan, scene, lens, frame); });
    return writer.write_frame(rendered, [&lens](int x, int y) { return lens.ray(x, y); });
  };
  const auto record = [&](const FrameRecord& frame) {
    writer.add(frame);
    if (progress)
      progress(static_cast<double>(writer.frames_done() - first) / (spec.frames - first));
  };
  tbb::parallel_pipeline(
      under_way,
      tbb::make_filter<void, FrameOrder>(tbb::filter_mode::serial_in_order, order) &
          tbb::make_filter<FrameOrder, FrameRecord>(tbb::filter_mode::parallel, make) &
          tbb::make_filter<FrameRecord, void>(tbb::filter_mode::serial_in_order, record));
  writer.finish();
}

}  // namespace spokecity
