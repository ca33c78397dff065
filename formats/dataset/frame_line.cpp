#include "formats/dataset/frame_line.h"

#include <fmt/format.h>

#include "formats/dataset/boxed_objects.h"
#include "formats/dataset/json_values.h"

namespace spokecity {
namespace {

std::string sighting_json(const TargetSighting& target, std::size_t id, Id instance) {
  const Pose& pose = target.pose;
  return fmt::format(
      R"({{"id":{},"instance":{},"kind":"{}","position":{},"heading":{},"pitch":{},"roll":{},)"
      R"("center":{},"size":{},"visible_box":{},"full_box":{},"visible_pixels":{},)"
      R"("visible_fraction":{},"truncation":{}}})",
      id, instance, name_of(target.kind, target_kind_names), vector_json(pose.position),
      heading_json(pose.heading), number_json(degrees(pose.pitch)), number_json(degrees(pose.roll)),
      vector_json(world_from_body(pose) * target.body_box.center()),
      vector_json((target.body_box.sizes() * 1e4).array().round() / 1e4),
      box_json(target.visible_box), box_json(target.full_box), target.visible_pixels,
      number_json(target.visible_fraction), number_json(target.truncation));
}

}  // namespace

std::string frame_line(const SensorFrame& frame, const Intrinsics& intrinsics) {
  std::string line =
      fmt::format(R"({{"index":{},"time":{},"K":{},"distortion":[{}],"world_from_camera":{})",
                  frame.index, number_json(frame.time), camera_matrix_json(intrinsics),
                  fmt::join(intrinsics.coefficients(), ","),
                  matrix_json(frame.view.world_from_camera.matrix()));
  if (frame.exposure) line += R"(,"exposure":)" + number_json(*frame.exposure);
  if (frame.right_view) {
    line += R"(,"world_from_right_camera":)";
    line += matrix_json(frame.right_view->world_from_camera.matrix());
  }
  if (frame.lidar) {
    line.append(R"(,"world_from_lidar":)")
        .append(matrix_json(frame.lidar->world_from_lidar.matrix()));
  }
  line += fmt::format(
      R"(,"light":{{"time_of_day":{},"cloud":{},"visibility":{},"sun_direction":{}}},"targets":[)",
      number_json(frame.hour), number_json(frame.cloud), number_json(frame.visibility),
      vector_json(frame.sun_direction));
  for (std::size_t i = 0; i < frame.targets.size(); ++i) {
    line.append(i == 0 ? "" : ",")
        .append(sighting_json(frame.targets[i], i + 1, target_instance(i)));
  }
  for (std::size_t i = 0; i < frame.parked.size(); ++i) {
    const auto& [id, sighting] = frame.parked[i];
    line.append(i == 0 ? R"(],"parked":[)" : ",")
        .append(sighting_json(sighting, parked_track_of(frame, id), id));
  }
  return line + "]}";
}

}  // namespace spokecity
