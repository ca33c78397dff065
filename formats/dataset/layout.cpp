#include "formats/dataset/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "formats/dataset/folder.h"

namespace spokecity {
namespace {

std::string_view frame_extension(const DatasetSpec& spec, FrameFile file) {
  using enum FrameFile;
  const auto is_any = [file](std::initializer_list<FrameFile> files) {
    return std::ranges::count(files, file) > 0;
  };
  if (is_any(
          {color, right_color, yolo_image, mot_image, obb_image, splat_image, right_splat_image})) {
    return name_of(spec.color_format, color_format_names);
  }
  if (is_any({depth, right_depth, normals, flow, backward_flow})) return "npy";
  if (file == lidar) return "ply";
  return is_any({yolo_labels, obb_labels}) ? "txt" : "png";
}

std::string frame_stem(const DatasetSpec& spec, FrameFile file, std::size_t index) {
  if (file == FrameFile::euroc_image || file == FrameFile::right_euroc_image) {
    return std::to_string(euroc_stamp(index / spec.rate));
  }
  return fmt::format("{}{:06}", file == FrameFile::right_splat_image ? "right_" : "",
                     file == FrameFile::mot_image ? index + 1 : index);
}

}  // namespace

std::filesystem::path index_path(const std::filesystem::path& folder, std::string_view name) {
  assert(std::ranges::count(index_paths, name) == 1);
  std::filesystem::path path = folder / name;
  create_dataset_folder(path.parent_path());
  return path;
}

std::string mot_truth_of(TargetKind kind) {
  return fmt::format("mot/gt/{}.txt", name_of(kind, target_kind_names));
}

std::int64_t euroc_stamp(double time) {
  return 1'000'000'000'000'000'000 + std::llround(time * 1e9);
}

std::string frame_path(const DatasetSpec& spec, FrameFile file, std::size_t index) {
  return fmt::format("{}/{}.{}", name_of(file, frame_folders), frame_stem(spec, file, index),
                     frame_extension(spec, file));
}

std::vector<FrameFile> files_of_frame(const DatasetSpec& spec, std::size_t index) {
  using enum FrameFile;
  std::vector files{color, depth, semantic, instance};
  const auto add_if = [&files](bool wanted, std::initializer_list<FrameFile> more) {
    if (wanted) files.insert(files.end(), more);
  };
  const bool forwards = spec.flow && index + 1 < spec.frames;
  const bool backwards = spec.backward_flow && index > 0;
  const bool stereo = spec.stereo.has_value();
  add_if(spec.normals, {normals});
  add_if(forwards, {flow});
  add_if(forwards && spec.occlusion, {occlusion});
  add_if(backwards, {backward_flow});
  add_if(backwards && spec.occlusion, {backward_occlusion});
  add_if(spec.lidar, {lidar});
  add_if(stereo, {right_color, right_depth, right_semantic, right_instance});
  add_if(spec.yolo, {yolo_image, yolo_labels});
  add_if(spec.obb, {obb_image, obb_labels});
  add_if(spec.mot, {mot_image});
  add_if(spec.colmap, {splat_image});
  add_if(spec.colmap && stereo, {right_splat_image});
  add_if(spec.flight != nullptr, {euroc_image});
  add_if(spec.flight != nullptr && stereo, {right_euroc_image});
  return files;
}

}  // namespace spokecity
