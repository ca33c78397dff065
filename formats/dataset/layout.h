#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "world/flight_log.h"
#include "world/inertial_log.h"
#include "world/intrinsics.h"
#include "world/meshing/mesh.h"

// What a dataset folder holds and where, as docs/datasets.md describes it.
namespace spokecity {

/// Frame numbers have six digits, and MOTChallenge counts from 1.
inline constexpr std::size_t most_frames = 999'999;

enum class ColorFormat { png, jpg };
inline constexpr Names<2> color_format_names{"png", "jpg"};
inline constexpr int usual_jpeg_quality = 95;

/// A rigid aircraft's flight, from time 0.
struct InertialFlight {
  FlightLog truth;
  InertialLog sensed;
};

/// All that is known of a dataset before its first frame.
struct DatasetSpec {
  std::size_t frames = 0;
  double rate = 10;  ///< Frames a second.
  Intrinsics intrinsics;
  ColorFormat color_format = ColorFormat::png;
  int jpeg_quality = usual_jpeg_quality;
  std::optional<double> stereo;  ///< The baseline.
  bool normals = false;
  bool flow = false;
  bool backward_flow = false;
  bool occlusion = false;
  bool lidar = false;
  bool yolo = false;
  bool mot = false;
  bool colmap = false;
  bool nerf = false;
  bool obb = false;
  bool tum = false;
  bool kitti = false;
  std::shared_ptr<const InertialFlight> flight;  ///< Where EuRoC's layout is written.
  Eigen::Isometry3d body_from_camera = Eigen::Isometry3d::Identity();
  std::size_t class_count = dataset_class_count;  ///< Of those that it lists, from the first.
  std::vector<SemanticClass> boxed_classes;       ///< Those that COCO and YOLO list, ascending.
  int least_box_side = 0;
  double least_visible = 0;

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
  mot_image,
  backward_flow,
  occlusion,
  backward_occlusion,
  obb_image,
  obb_labels,
  splat_image,
  right_splat_image,
  euroc_image,
  right_euroc_image
};
inline constexpr Names<23> frame_folders{"rgb",
                                         "depth",
                                         "semantic",
                                         "instance",
                                         "normals",
                                         "flow",
                                         "lidar",
                                         "right/rgb",
                                         "right/depth",
                                         "right/semantic",
                                         "right/instance",
                                         "yolo/images",
                                         "yolo/labels",
                                         "mot/img1",
                                         "flow_backward",
                                         "occlusion",
                                         "occlusion_backward",
                                         "obb/images",
                                         "obb/labels",
                                         "images",
                                         "images",
                                         "mav0/cam0/data",
                                         "mav0/cam1/data"};

/// The files that list a whole dataset, but for MOT's tables of one class.
inline constexpr Names<39> index_paths{"frames.jsonl",
                                       "coco.json",
                                       "contact_sheet.jpg",
                                       "transforms.json",
                                       "yolo/data.yaml",
                                       "yolo/train.txt",
                                       "yolo/val.txt",
                                       "obb/data.yaml",
                                       "obb/train.txt",
                                       "obb/val.txt",
                                       "mot/seqinfo.ini",
                                       "mot/gt/gt.txt",
                                       "mot/gt/labels.txt",
                                       "colmap/cameras.txt",
                                       "colmap/images.txt",
                                       "colmap/points3D.txt",
                                       "colmap/sparse/0/cameras.txt",
                                       "colmap/sparse/0/images.txt",
                                       "colmap/sparse/0/points3D.txt",
                                       "sparse/0/cameras.txt",
                                       "sparse/0/images.txt",
                                       "sparse/0/points3D.txt",
                                       "sparse/0/points3D.ply",
                                       "trajectory/tum.txt",
                                       "trajectory/kitti.txt",
                                       "trajectory/times.txt",
                                       "mav0/body.yaml",
                                       "mav0/cam0/data.csv",
                                       "mav0/cam0/sensor.yaml",
                                       "mav0/cam1/data.csv",
                                       "mav0/cam1/sensor.yaml",
                                       "mav0/imu0/data.csv",
                                       "mav0/imu0/sensor.yaml",
                                       "mav0/gnss0/data.csv",
                                       "mav0/gnss0/sensor.yaml",
                                       "mav0/state_groundtruth_estimate0/data.csv",
                                       "mav0/state_groundtruth_estimate0/sensor.yaml",
                                       "kalibr/camchain-imucam.yaml",
                                       "kalibr/imu.yaml"};

inline constexpr std::string_view description_path = "dataset.json";

/// What a run keeps until its last frame is done.
inline constexpr std::string_view unfinished_folder = ".unfinished";

/// `name` is one of `index_paths`, so that overwriting a dataset finds it. Makes the file's folder.
std::filesystem::path index_path(const std::filesystem::path& folder, std::string_view name);

/// MOTChallenge's ground truth for one kind alone.
std::string mot_truth_of(TargetKind kind);

/// EuRoC's nanoseconds for a time in seconds. They count from 10^9 s, so that all have 19 digits.
std::int64_t euroc_stamp(double time);

/// Within the dataset's folder, as in "rgb/000012.png".
std::string frame_path(const DatasetSpec& spec, FrameFile file, std::size_t index);

/// The last frame has no flow, and the first no backward flow.
std::vector<FrameFile> files_of_frame(const DatasetSpec& spec, std::size_t index);

}  // namespace spokecity
