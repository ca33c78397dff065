#include "pipeline/render/dataset_choices.h"

#include <set>

namespace spokecity {
namespace {

/// A dataset lists the classes from `aircraft` on only if its world can show some of them, so that
/// a plain city's stays as its readers know it.
bool shows_later_classes(const City& city, std::span<const Target> targets) {
  return city.detail == CityDetail::full || !city.props.empty() ||
         std::ranges::any_of(city.roads, [](const Road& road) { return !road.rise.empty(); }) ||
         std::ranges::any_of(targets,
                             [](const Target& one) { return one.kind > TargetKind::pedestrian; });
}

void choose_boxes(DatasetSpec& spec, SensorOptions& sensors, bool stills) {
  using enum BoxedClass;
  if (sensors.boxes.empty()) {
    sensors.boxes.assign(usual_boxes.begin(), usual_boxes.end());
    if (stills) sensors.boxes = {bus, car, pedestrian};
    if (spec.class_count > dataset_class_count)
      sensors.boxes.insert(sensors.boxes.end(), {van, truck, motorcycle, bicycle});
  }
  for (const BoxedClass boxed : std::set(sensors.boxes.begin(), sensors.boxes.end())) {
    const auto semantic = find_name(name_of(boxed, boxed_class_names), semantic_class_names);
    spec.boxed_classes.push_back(static_cast<SemanticClass>(semantic.value()));
  }
  spec.least_box_side = stills ? settled(sensors.min_box, 4) : sensors.min_box.value_or(0);
  spec.least_visible =
      stills ? settled(sensors.min_visible, 0.25) : sensors.min_visible.value_or(0);
}

/// Why a format cannot describe the camera, or nothing.
std::optional<Message> objection_to(LabelFormat format, const RenderPlan& plan) {
  const Intrinsics& lens = plan.spec.intrinsics;
  const bool calibrated = format == LabelFormat::colmap || format == LabelFormat::euroc;
  if (calibrated && lens.model == LensModel::equirectangular)
    return Message("has no model of a panorama");
  if (format != LabelFormat::euroc) return std::nullopt;
  if (!plan.camera.flight)
    return Message("needs an IMU, which comes with a path as @camera and @model");
  if (plan.camera.tracked || plan.camera.mount.level)
    return Message("needs a camera that is fixed to the aircraft");
  if (!lens.is_wide() && lens.distortion.k3 != 0) return Message("has no K3 in its @distortion");
  return std::nullopt;
}

void choose_formats(RenderPlan& plan, SensorOptions& sensors, bool stills) {
  using enum LabelFormat;
  std::vector<LabelFormat>& formats = sensors.formats;
  if (formats.empty()) {
    formats.assign(usual_formats.begin(), usual_formats.end());
    if (objection_to(colmap, plan)) std::erase(formats, colmap);
    if (stills) formats = {coco, yolo, obb};
    if (plan.camera.flight) formats.insert(formats.end(), {tum, kitti, euroc});
  }
  for (const LabelFormat format : formats) {
    if (const auto objection = objection_to(format, plan)) {
      throw InputError("the format {} {}; give @formats without it",
                       name_of(format, label_format_names), *objection);
    }
  }
  const auto writes = [&](LabelFormat format) { return std::ranges::count(formats, format) > 0; };
  DatasetSpec& spec = plan.spec;
  spec.yolo = writes(yolo);
  spec.mot = writes(mot);
  spec.colmap = writes(colmap);
  spec.nerf = writes(nerf);
  spec.obb = writes(obb);
  spec.tum = writes(tum);
  spec.kitti = writes(kitti);
  if (!writes(euroc)) return;
  spec.flight = plan.camera.flight;
  spec.body_from_camera = world_from_camera(Pose{.heading = pi / 2}, plan.camera.mount);
}

}  // namespace

void check_sensors(const SensorOptions& sensors, std::size_t frames) {
  if ((sensors.flow || sensors.backward_flow) && frames < 2) {
    throw InputError("{} is between frames, and there is only one; give @frames 2 or more",
                     Message::option(sensors.flow ? "flow" : "backward_flow"));
  }
}

void choose_contents(RenderPlan& plan, const City& city, RenderOptions& options,
                     Warnings& warnings) {
  DatasetSpec& spec = plan.spec;
  SensorOptions& sensors = options.sensors;
  check_sensors(sensors, spec.frames);
  spec.color_format = sensors.image_format;
  spec.jpeg_quality = sensors.jpeg_quality;
  spec.normals = plan.view.normals = sensors.normals;
  spec.flow = sensors.flow;
  spec.backward_flow = sensors.backward_flow;
  spec.occlusion = sensors.occlusion;
  spec.lidar = sensors.lidar;
  if (spec.lidar) plan.lidar = lidar_options_of(sensors.scan);
  plan.lidar_sweep = sensors.lidar_sweep.value_or(0);
  plan.view.shutter = {sensors.shutter.value_or(0), sensors.readout.value_or(0)};
  if (shows_later_classes(city, plan.motion->targets()))
    spec.class_count = semantic_class_names.size();

  const bool stills = options.camera.is(BuiltInCamera::stills);
  choose_boxes(spec, sensors, stills);
  choose_formats(plan, sensors, stills);
  if (options.lens.stereo && (spec.intrinsics.distorted() || spec.intrinsics.is_wide())) {
    warnings.emplace_back(
        "with this lens the stereo pair is not rectified: undistort both pictures before matching "
        "along rows");
  }
}

}  // namespace spokecity
