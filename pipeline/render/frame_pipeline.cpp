#include "pipeline/render/frame_pipeline.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "figures/contact_sheet.h"
#include "sim/render/metering.h"
#include "sim/render/optical_flow.h"
#include "sim/render/sightings.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Of all the frames under way. A pixel takes up to about 70 bytes.
constexpr double most_pixels_under_way = 40e6;

/// In seconds: an automatic exposure closes 63% of a step in this time.
constexpr double adaptation_time = 0.4;

std::vector<Shot> shots_between(const RenderPlan& plan, std::size_t index, double first,
                                double last) {
  constexpr int instants = 33;
  if (first == last) return {};
  std::vector<Shot> shots;
  shots.reserve(instants);
  for (int i = 0; i < instants; ++i)
    shots.push_back(plan.shot(index, std::lerp(first, last, i / (instants - 1.0))));
  return shots;
}

FrameOrder order_for(const RenderPlan& plan, std::size_t index) {
  FrameOrder order{index};
  // In order of time, as the traffic is simulated forwards.
  if (plan.spec.backward_flow && index > 0) order.previous = plan.shot(index - 1);
  order.exposure =
      shots_between(plan, index, -plan.view.shutter.span() / 2, plan.view.shutter.span() / 2);
  order.shot = plan.shot(index);
  order.sweep = shots_between(plan, index, 0, plan.lidar_sweep);
  if (plan.spec.flow && index + 1 < plan.spec.frames) order.next = plan.shot(index + 1);
  if (!plan.auto_exposure || !plan.adapts_slowly) return order;

  // Metering earlier views again keeps each frame a function of its index alone.
  const auto stride = static_cast<std::size_t>(std::max(1.0, plan.spec.rate * adaptation_time / 4));
  for (std::size_t back = stride; back <= index && back < 4 * adaptation_time * plan.spec.rate;
       back += stride) {
    const TimedPose carrier = plan.camera.route.at(index - back);
    order.earlier.emplace_back(order.shot.time - carrier.time,
                               plan.camera.tracked
                                   ? plan.shot(index - back).world_from_camera
                                   : world_from_camera(carrier.pose, plan.camera.mount));
  }
  return order;
}

std::unique_ptr<PosedScene> posed_for(const RenderScene& scene, const Shot& shot) {
  return std::make_unique<PosedScene>(scene, shot.target_poses, shot.aircraft, shot.time);
}

/// Nothing for no shots.
std::optional<MovingView> moving_view_of(const RenderScene& scene, std::span<const Shot> shots,
                                         double time, const Eigen::Isometry3d& camera_from_sensor) {
  if (shots.empty()) return std::nullopt;
  MovingView moving{shots.front().time - time, shots.back().time - time};
  moving.instants.reserve(shots.size());
  for (const Shot& shot : shots)
    moving.instants.push_back(
        {posed_for(scene, shot), shot.world_from_camera * camera_from_sensor});
  return moving;
}

double automatic_stops(const PosedScene& posed, const Lens& lens, const FrameOrder& order,
                       const Light& light, const ViewOptions& options) {
  double sum = metered_stops(posed, lens, order.shot.world_from_camera, light, options);
  double weights = 1;
  for (const auto& [age, world_from_earlier] : order.earlier) {
    const double weight = std::exp(-age / adaptation_time);
    sum += weight * metered_stops(posed, lens, world_from_earlier, light, options);
    weights += weight;
  }
  return sum / weights;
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
  if (plan.varies_response) options.response = options.response.drawn(plan.seed, order.index);

  SensorFrame frame{order.index,    shot.time,           daylight.hour,
                    daylight.cloud, daylight.visibility, sun_direction(daylight)};
  if (plan.auto_exposure) {
    options.gain *= std::exp2(automatic_stops(posed, lens, order, light, options));
    frame.exposure = std::log2(options.gain);
  }
  auto moving = moving_view_of(scene, order.exposure, shot.time, Eigen::Isometry3d::Identity());
  frame.view =
      render_view(posed, lens, shot.world_from_camera, light, options, moving ? &*moving : nullptr);
  frame.targets = sight_targets(posed, lens, frame.view);
  frame.parked = sight_parked(posed, lens, frame.view);
  const auto flow_to = [&](const Shot& other) {
    return optical_flow(posed, lens, frame.view, *posed_for(scene, other), other.world_from_camera,
                        plan.spec.occlusion);
  };
  if (order.next) frame.forward = flow_to(*order.next);
  if (order.previous) frame.backward = flow_to(*order.previous);
  if (plan.spec.stereo) {
    options.normals = false;
    options.noise_seed = plan.view.noise_seed ^ noise.next();
    const Eigen::Isometry3d left_from_right(Eigen::Translation3d(*plan.spec.stereo, 0, 0));
    moving = moving_view_of(scene, order.exposure, shot.time, left_from_right);
    frame.right_view = render_view(posed, lens, shot.world_from_camera * left_from_right, light,
                                   options, moving ? &*moving : nullptr);
  }
  if (plan.spec.lidar) {
    // A body that heads east has the world's axes.
    const Eigen::Isometry3d camera_from_lidar =
        world_from_camera(Pose{.heading = pi / 2}).inverse();
    moving = moving_view_of(scene, order.sweep, shot.time, camera_from_lidar);
    frame.lidar = scan_lidar(posed, shot.world_from_camera * camera_from_lidar, plan.lidar,
                             noise.next(), moving ? &*moving : nullptr);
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
