#include "python/bindings/rendering.h"

#include "pipeline/render/world_renderer.h"
#include "python/bindings/call.h"
#include "python/bindings/motion.h"

namespace spokecity::python {
namespace {

/// A position, then heading, pitch and roll in degrees.
using PoseNumbers = std::array<double, 6>;

Pose pose_from(const PoseNumbers& numbers) {
  return {Vec3(numbers.data()), radians(numbers[3]), radians(numbers[4]), radians(numbers[5])};
}

WorldRenderer make_renderer(Call& call, const FlightSite& site, const Motion* motion) {
  MotionOptions options;
  call.set(motion_table(options));
  return call.run([&](const Progress& progress) {
    return WorldRenderer(site.held_world(), motion == nullptr ? nullptr : motion->targets,
                         options.seed, progress);
  });
}

nb::tuple view_arrays(CameraView view) {
  const std::size_t height = view.color.height;
  const std::size_t width = view.color.width;
  return nb::make_tuple(array_of<std::uint8_t>(std::move(view.color.bytes), {height, width, 3}),
                        array_of<float>(std::move(view.depth), {height, width}),
                        array_of<std::uint8_t>(std::move(view.semantic.bytes), {height, width}),
                        array_of<Id>(std::move(view.instance), {height, width}),
                        view.normals.empty()
                            ? nb::none()
                            : array_of<float>(std::move(view.normals), {height, width, 3}),
                        matrix_of(view.world_from_camera));
}

nb::list sighting_rows(const std::vector<TargetSighting>& targets) {
  const auto box_of = [](const PixelBox& box) {
    return nb::make_tuple(box.left, box.top, box.width, box.height);
  };
  nb::list rows;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const TargetSighting& target = targets[i];
    if (!target.visible_box) continue;
    const Vec3& place = target.pose.position;
    rows.append(nb::make_tuple(i + 1, target_instance(i), static_cast<int>(target.kind),
                               nb::make_tuple(place.x(), place.y(), place.z()),
                               std::fmod(degrees(wrap_angle(target.pose.heading)) + 360, 360),
                               box_of(*target.visible_box), box_of(*target.full_box),
                               target.visible_pixels, target.visible_fraction, target.truncation));
  }
  return rows;
}

nb::tuple render(Call& call, const WorldRenderer& renderer, const CameraRig& rig,
                 const PoseNumbers& pose, double time) {
  const auto options = call.options<FrameOptions>();
  return frame_parts(call.run([&](const Progress& progress) {
    return renderer.render(rig, pose_from(pose), time, options, progress);
  }));
}

nb::tuple scan(Call& call, const WorldRenderer& renderer, const LidarOptions& lidar,
               const PoseNumbers& pose, double time) {
  return scan_parts(call.run([&](const Progress& progress) {
    return renderer.scan(lidar, pose_from(pose), time, progress);
  }));
}

}  // namespace

nb::object camera_matrix_of(const Intrinsics& k) {
  return array_of<double>(std::vector<double>{k.fx, 0, k.cx, 0, k.fy, k.cy, 0, 0, 1}, {3, 3});
}

nb::tuple frame_parts(SensorFrame frame) {
  return nb::make_tuple(
      view_arrays(std::move(frame.view)),
      frame.right_view ? nb::object(view_arrays(std::move(*frame.right_view))) : nb::none(),
      sighting_rows(frame.targets));
}

/// Each array is a strided view of the same points.
nb::tuple scan_parts(LidarScan scan) {
  auto scanned = std::make_unique<LidarScan>(std::move(scan));
  const std::size_t count = scanned->points.size();
  if (count == 0) scanned->points.resize(1);
  LidarPoint& first = scanned->points.front();
  const nb::object pose_matrix = matrix_of(scanned->world_from_lidar);
  const nb::capsule owner = capsule_for(std::move(scanned));
  const auto member = [&]<typename Scalar>(Scalar* data) {
    return view_of(data, {count}, owner, {sizeof(LidarPoint) / sizeof(Scalar)});
  };
  return nb::make_tuple(
      view_of(first.position.data(), {count, 3}, owner, {sizeof(LidarPoint) / sizeof(float), 1}),
      member(&first.intensity), member(&first.ring),
      member(reinterpret_cast<std::uint8_t*>(&first.label.semantic)), member(&first.label.instance),
      pose_matrix);
}

void bind_rendering(nb::module_& module) {
  describe_job<LensOptions>("camera");
  describe_job<ScanOptions>("lidar");
  describe_job<FrameOptions>("picture");

  nb::class_<CameraRig>(module, "Camera")
      .def("size",
           [](const CameraRig& rig) {
             return std::pair(rig.lens.intrinsics().width, rig.lens.intrinsics().height);
           })
      .def("matrix", [](const CameraRig& rig) { return camera_matrix_of(rig.lens.intrinsics()); })
      .def("distortion",
           [](const CameraRig& rig) { return column_of(rig.lens.intrinsics().coefficients()); });
  const nb::class_<LidarOptions> lidar(module, "Lidar");
  const nb::class_<WorldRenderer> renderer(module, "Renderer");

  module.def("semantic_classes", [] { return python_texts(semantic_class_names); })
      .def("camera",
           [](Call& call) {
             const auto options = call.options<LensOptions>();
             return call.run([&](const Progress& /*progress*/) { return CameraRig(options); });
           })
      .def("lidar", [](Call& call) { return lidar_options_of(call.options<ScanOptions>()); })
      .def("renderer", make_renderer, nb::arg(), nb::arg(), nb::arg().none())
      .def("render", render)
      .def("scan", scan);
}

}  // namespace spokecity::python
