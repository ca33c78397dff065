#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "world/intrinsics.h"
#include "world/meshing/mesh.h"

// What a dataset folder holds and where, as docs/datasets.md describes it.
namespace spokecity {

/// Frame numbers have six digits, and MOTChallenge counts from 1.
inline constexpr std::size_t most_frames = 999'999;

enum class ColorFormat { png, jpg };
inline constexpr Names<2> color_format_names{"png", "jpg"};

/// All that is known of a dataset before its first frame.
struct DatasetSpec {
  std::size_t frames = 0;
  double rate = 10;  ///< Frames a second.
  Intrinsics intrinsics;
  ColorFormat color_format = ColorFormat::png;
  bool stereo = false;
  bool normals = false;
  bool flow = false;
  bool lidar = false;
  bool yolo = false;
  bool mot = false;
  bool colmap = false;
  bool nerf = false;
  std::size_t class_count = dataset_class_count;  ///< Of those that it lists, from the first.
  std::vector<SemanticClass> boxed_classes;       ///< Those that COCO and YOLO list, ascending.

  std::string city_name;
  LatLon origin;
  Settings options;
  std::string fingerprint;  ///< Changes with the contents of any input.
};

enum class FrameFile {
  color,
  depth,
  semantic,
  instance,
  normals,
  flow,
  lidar,
  right_color,
  right_depth,
  right_semantic,
  right_instance,
  yolo_image,
  yolo_labels,
  mot_image
};

inline constexpr Names<14> frame_folders{
    "rgb",         "depth",     "semantic",    "instance",       "normals",        "flow",
    "lidar",       "right/rgb", "right/depth", "right/semantic", "right/instance", "yolo/images",
    "yolo/labels", "mot/img1"};

enum class IndexFile {
  frames,
  coco,
  contact_sheet,
  nerf,
  yolo_data,
  yolo_train,
  yolo_val,
  mot_info,
  mot_truth,
  mot_labels,
  colmap_cameras,
  colmap_images,
  colmap_points
};

inline constexpr Names<13> index_paths{
    "frames.jsonl",       "coco.json",         "contact_sheet.jpg",  "transforms.json",
    "yolo/data.yaml",     "yolo/train.txt",    "yolo/val.txt",       "mot/seqinfo.ini",
    "mot/gt/gt.txt",      "mot/gt/labels.txt", "colmap/cameras.txt", "colmap/images.txt",
    "colmap/points3D.txt"};

inline constexpr std::string_view description_path = "dataset.json";

/// What a run keeps until its last frame is done.
inline constexpr std::string_view unfinished_folder = ".unfinished";

inline std::filesystem::path index_path(const std::filesystem::path& folder, IndexFile file) {
  return folder / name_of(file, index_paths);
}

/// Within the dataset's folder, as in "rgb/000012.png".
std::string frame_path(const DatasetSpec& spec, FrameFile file, std::size_t index);

/// The last frame has no flow.
std::vector<FrameFile> files_of_frame(const DatasetSpec& spec, std::size_t index);

}  // namespace spokecity
