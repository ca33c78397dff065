#include "formats/dataset/reconstruction_formats.h"

#include <fmt/format.h>

#include "formats/dataset/folder.h"
#include "formats/dataset/json_values.h"
#include "formats/files/file_io.h"
#include "world/base/random.h"
#include "world/base/raw_bytes.h"

namespace spokecity {
namespace {

/// Enough to start Gaussian splatting from.
constexpr std::size_t colmap_points_a_camera = 100'000;
constexpr std::size_t most_colmap_points_an_image = 500;

/// Ground further off than this is haze, and would only stretch a model's bounds.
constexpr float farthest_colmap_point = 5000;

constexpr std::string_view seed_points_path = "sparse/0/points3D.ply";
constexpr std::string_view colmap_images_heading =
    "# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME\n# (X Y POINT3D_ID)[]\n";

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
  if (camera.model == LensModel::fisheye) {
    model = "OPENCV_FISHEYE";
    parameters.insert(parameters.end(), {lens.k1, lens.k2, lens.k3, lens.k4});
  } else if (camera.distorted()) {
    model = lens.k3 == 0 ? "OPENCV" : "FULL_OPENCV";
    parameters.insert(parameters.end(), {lens.k1, lens.k2, lens.p1, lens.p2});
    if (lens.k3 != 0) parameters.insert(parameters.end(), {lens.k3, 0, 0, 0});
  }
  return fmt::format("1 {} {} {} {}\n", model, camera.width, camera.height,
                     fmt::join(parameters, " "));
}

/// The same table with each image named as it is in `images/`.
void write_splat_images(const std::filesystem::path& path, const Journal& journal) {
  StagedFile file(path);
  file.write(colmap_images_heading);
  bool is_pose = false;
  journal.for_each_line(JournalTopic::colmap_image, [&](std::string_view line) {
    is_pose = !is_pose;
    if (is_pose) {
      const std::size_t name = line.rfind(' ') + 1;
      file.write(line.substr(0, name));
      if (line.substr(name).starts_with("right/")) file.write("right_");
      line.remove_prefix(line.rfind('/') + 1);
    }
    file.write(line);
    file.write("\n");
  });
  file.commit();
}

std::string nerf_lens_members(const Intrinsics& camera) {
  const Distortion& lens = camera.distortion;
  if (camera.model == LensModel::fisheye) {
    return fmt::format(R"("k1":{},"k2":{},"k3":{},"k4":{},)", lens.k1, lens.k2, lens.k3, lens.k4);
  }
  return fmt::format(R"("k1":{},"k2":{},"p1":{},"p2":{},{})", lens.k1, lens.k2, lens.p1, lens.p2,
                     lens.k3 == 0 ? "" : fmt::format(R"("k3":{},)", lens.k3));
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
  const auto path_of = [&](std::string_view name) { return index_path(folder, name); };
  write_file(path_of("colmap/cameras.txt"),
             "# CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]\n" + colmap_camera(spec.intrinsics));
  journal.write_table(JournalTopic::colmap_image, path_of("colmap/images.txt"),
                      colmap_images_heading);
  journal.write_table(JournalTopic::colmap_point, path_of("colmap/points3D.txt"),
                      "# POINT3D_ID X Y Z R G B ERROR (IMAGE_ID POINT2D_IDX)[]\n");
  write_splat_images(path_of("sparse/0/images.txt"), journal);
  link_or_copy(path_of("sparse/0/images.txt"), path_of("colmap/sparse/0/images.txt"));
  for (const std::string model : {"sparse/0/", "colmap/sparse/0/"}) {
    for (const char* name : {"cameras.txt", "points3D.txt"})
      link_or_copy(folder / "colmap" / name, path_of(model + name));
  }
}

void write_seed_points(const std::filesystem::path& folder, const Journal& journal) {
  std::size_t count = 0;
  journal.for_each_line(JournalTopic::colmap_point, [&count](std::string_view) { ++count; });
  StagedFile file(index_path(folder, seed_points_path));
  // Inria's reader wants normals, though it does not use them.
  file.write(
      fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty float "
                  "x\nproperty float y\n"
                  "property float z\nproperty float nx\nproperty float ny\nproperty float nz\n"
                  "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n",
                  count));
  journal.for_each_line(JournalTopic::colmap_point, [&file](std::string_view line) {
    const std::vector<double> row = parse_numbers(line, ' ').value();
    std::string bytes;
    for (const double value : {row.at(1), row.at(2), row.at(3), 0.0, 0.0, 0.0})
      append_bytes(bytes, static_cast<float>(value));
    for (int channel = 0; channel < 3; ++channel)
      append_bytes(bytes, static_cast<std::uint8_t>(row.at(4 + channel)));
    file.write(bytes);
  });
  file.commit();
}

void record_nerf(const DatasetSpec& spec, const SensorFrame& frame, FrameRecord& record) {
  const auto add = [&](const CameraView& view, FrameFile file, FrameFile depth) {
    // NeRF's cameras have y up and look along -z.
    const Eigen::Matrix4d pose =
        view.world_from_camera.matrix() * Eigen::Vector4d(1, -1, -1, 1).asDiagonal();
    record.add(JournalTopic::nerf,
               fmt::format(R"({{"file_path":"{}","transform_matrix":{},"depth_file_path":"{}"}})",
                           frame_path(spec, file, frame.index), matrix_json(pose),
                           frame_path(spec, depth, frame.index)));
  };
  add(frame.view, FrameFile::color, FrameFile::depth);
  if (frame.right_view) add(*frame.right_view, FrameFile::right_color, FrameFile::right_depth);
}

void write_nerf(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal) {
  const Intrinsics& camera = spec.intrinsics;
  constexpr Names<3> models{"OPENCV", "OPENCV_FISHEYE", "EQUIRECTANGULAR"};
  // nerfstudio's focal lengths for a panorama are in pixels for each half turn.
  const double unit = camera.model == LensModel::equirectangular ? pi : 1;
  const double across = camera.width / camera.fx;
  StagedFile file(index_path(folder, "transforms.json"));
  // Without a transform, nerfstudio takes the world for one that it once made from COLMAP's.
  file.write(fmt::format(
      R"({{"camera_model":"{}","w":{},"h":{},"fl_x":{},"fl_y":{},"cx":{},"cy":{},{}"camera_angle_x":{},)"
      R"("ply_file_path":"{}","applied_transform":[[1,0,0,0],[0,1,0,0],[0,0,1,0]],"frames":[)",
      name_of(camera.model, models), camera.width, camera.height, unit * camera.fx,
      unit * camera.fy, camera.cx + 0.5, camera.cy + 0.5, nerf_lens_members(camera),
      camera.is_wide() ? across : 2 * std::atan(across / 2), seed_points_path));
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
