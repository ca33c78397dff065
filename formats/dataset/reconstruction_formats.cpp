#include "formats/dataset/reconstruction_formats.h"

#include <fmt/format.h>

#include "formats/dataset/json_values.h"
#include "formats/files/file_io.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Enough to start Gaussian splatting from.
constexpr std::size_t colmap_points_a_camera = 100'000;
constexpr std::size_t most_colmap_points_an_image = 500;

/// Ground further off than this is haze, and would only stretch a model's bounds.
constexpr float farthest_colmap_point = 5000;

void record_colmap_image(const DatasetSpec& spec, const CameraView& view, std::size_t image_id,
                         const std::string& name, const PixelRay& ray, FrameRecord& record) {
  const Eigen::Isometry3d camera_from_world = view.world_from_camera.inverse();
  const Eigen::Quaterniond turn(camera_from_world.linear());
  const Vec3 shift = camera_from_world.translation();
  record.add(
      JournalTopic::colmap_image,
      fmt::format("{} {:.12f} {:.12f} {:.12f} {:.12f} {:.6f} {:.6f} {:.6f} 1 {}", image_id,
                  turn.w(), turn.x(), turn.y(), turn.z(), shift.x(), shift.y(), shift.z(), name));

  const std::size_t tries =
      std::clamp<std::size_t>(colmap_points_a_camera / spec.frames, 1, most_colmap_points_an_image);
  Random random(0, "colmap points", image_id);
  std::vector<std::string> observations;
  for (std::size_t i = 0; i < tries; ++i) {
    const int x = random.integer(0, view.color.width - 1);
    const int y = random.integer(0, view.color.height - 1);
    const std::size_t pixel = static_cast<std::size_t>(y) * view.color.width + x;
    const float depth = view.depth[pixel];
    if (depth == 0 || depth > farthest_colmap_point || target_index_of(view.instance[pixel])) {
      continue;
    }
    const std::size_t point_id = (image_id - 1) * tries + i + 1;
    const Vec3 point = view.world_from_camera * (ray(x, y) * depth);
    const std::uint8_t* color = view.color.pixel(x, y);
    record.add(
        JournalTopic::colmap_point,
        fmt::format("{} {:.5f} {:.5f} {:.5f} {} {} {} 0 {} {}", point_id, point.x(), point.y(),
                    point.z(), color[0], color[1], color[2], image_id, observations.size()));
    observations.push_back(fmt::format("{}.5 {}.5 {}", x, y, point_id));
  }
  record.add(JournalTopic::colmap_image, fmt::format("{}", fmt::join(observations, " ")));
}

std::string colmap_camera(const Intrinsics& camera) {
  const Distortion& lens = camera.distortion;
  std::string model = "PINHOLE";
  std::vector parameters{camera.fx, camera.fy, camera.cx + 0.5, camera.cy + 0.5};
  if (camera.distorted()) {
    model = lens.k3 == 0 ? "OPENCV" : "FULL_OPENCV";
    parameters.insert(parameters.end(), {lens.k1, lens.k2, lens.p1, lens.p2});
    if (lens.k3 != 0) parameters.insert(parameters.end(), {lens.k3, 0, 0, 0});
  }
  return fmt::format("1 {} {} {} {}\n", model, camera.width, camera.height,
                     fmt::join(parameters, " "));
}

}  // namespace

void record_colmap(const DatasetSpec& spec, const SensorFrame& frame, const PixelRay& ray,
                   FrameRecord& record) {
  record_colmap_image(spec, frame.view, frame.index + 1,
                      frame_path(spec, FrameFile::color, frame.index), ray, record);
  if (!frame.right_view) return;
  record_colmap_image(spec, *frame.right_view, spec.frames + frame.index + 1,
                      frame_path(spec, FrameFile::right_color, frame.index), ray, record);
}

void write_colmap(const std::filesystem::path& folder, const DatasetSpec& spec,
                  const Journal& journal) {
  write_file(index_path(folder, IndexFile::colmap_cameras),
             "# CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]\n" + colmap_camera(spec.intrinsics));
  journal.write_table(JournalTopic::colmap_image, index_path(folder, IndexFile::colmap_images),
                      "# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME\n# (X Y POINT3D_ID)[]\n");
  journal.write_table(JournalTopic::colmap_point, index_path(folder, IndexFile::colmap_points),
                      "# POINT3D_ID X Y Z R G B ERROR (IMAGE_ID POINT2D_IDX)[]\n");
}

void record_nerf(const DatasetSpec& spec, const SensorFrame& frame, FrameRecord& record) {
  const auto add = [&](const CameraView& view, FrameFile file) {
    // NeRF's cameras have y up and look along -z.
    const Eigen::Matrix4d pose =
        view.world_from_camera.matrix() * Eigen::Vector4d(1, -1, -1, 1).asDiagonal();
    record.add(JournalTopic::nerf,
               fmt::format(R"({{"file_path":"{}","transform_matrix":{}}})",
                           frame_path(spec, file, frame.index), matrix_json(pose)));
  };
  add(frame.view, FrameFile::color);
  if (frame.right_view) add(*frame.right_view, FrameFile::right_color);
}

void write_nerf(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal) {
  const Intrinsics& camera = spec.intrinsics;
  const Distortion& lens = camera.distortion;
  StagedFile file(index_path(folder, IndexFile::nerf));
  file.write(fmt::format(
      R"({{"camera_model":"OPENCV","w":{},"h":{},"fl_x":{},"fl_y":{},"cx":{},"cy":{},)"
      R"("k1":{},"k2":{},"p1":{},"p2":{},{}"camera_angle_x":{},"frames":[)",
      camera.width, camera.height, camera.fx, camera.fy, camera.cx + 0.5, camera.cy + 0.5, lens.k1,
      lens.k2, lens.p1, lens.p2, lens.k3 == 0 ? "" : fmt::format(R"("k3":{},)", lens.k3),
      2 * std::atan(camera.width / (2 * camera.fx))));
  std::string_view separator = "\n";
  journal.for_each_line(JournalTopic::nerf, [&](std::string_view frame) {
    file.write(separator);
    file.write(frame);
    separator = ",\n";
  });
  file.write("]}\n");
  file.commit();
}

}  // namespace spokecity
