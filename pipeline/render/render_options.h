#pragma once

#include "formats/dataset/folder.h"
#include "pipeline/options/option_table.h"
#include "sim/camera_routes.h"
#include "sim/light.h"
#include "sim/render/lidar.h"
#include "sim/render/render_view.h"
#include "sim/target_motion.h"

namespace spokecity {

enum class BuiltInCamera { pedestrian, overhead, orbit, stills };
inline constexpr Names<4> built_in_camera_names{"pedestrian", "overhead", "orbit", "stills"};

/// A whole survey, or the whole of a camera's file.
inline constexpr int all_frames = std::numeric_limits<int>::min();

inline constexpr int usual_frames = 100;
inline constexpr double usual_frame_rate = 10;
inline constexpr double farthest_camera = 50'000;

/// Where the camera goes and how it is aimed. Lengths are in metres, and angles in degrees, as a
/// dataset lists them. What is left out depends on the camera and the city.
struct CameraOptions {
  OrFile<BuiltInCamera> route = BuiltInCamera::orbit;
  std::optional<int> frames;
  std::optional<double> rate;
  std::optional<double> speed;
  std::optional<Vec2> center;
  std::optional<double> altitude;
  std::optional<double> radius;
  double overlap = SurveyOptions{}.overlap;
  std::optional<double> side_overlap;

  std::optional<double> pitch;
  double yaw = 0;
  std::optional<bool> level_mount;
  std::optional<int> track;  ///< The id of a target to keep in the middle of the picture.
  std::vector<double> altitude_range{30, 90};  ///< Of stills.
  std::vector<double> pitch_range{-90, -30};

  /// A rigid aircraft that flies a path and carries the camera, and the air that it flies in.
  std::string model;
  Vec2 wind{0, 0};
  double gusts = 0;

  bool is(BuiltInCamera camera) const { return route.index() == 0 && std::get<0>(route) == camera; }
  const std::filesystem::path* file() const { return std::get_if<1>(&route); }
};

struct LensOptions {
  Eigen::Vector2i size{640, 480};
  double fov = 70;                 ///< In degrees, from left to right.
  std::vector<double> intrinsics;  ///< fx, fy, cx and cy, instead of the field of view.
  std::vector<double> distortion;  ///< k1, k2, p1, p2 and perhaps k3; or a fisheye's k1 to k4.
  std::optional<double> stereo;    ///< The baseline.
  LensModel model = LensModel::pinhole;
};

enum class Randomize { off, once, each_frame };
inline constexpr Names<3> randomize_names{"off", "once", "each-frame"};

struct PictureOptions {
  int samples = ViewOptions{}.samples;
  bool no_shadows = false;
  bool no_reflections = false;

  /// The three that are left out are Daylight's, or are drawn from the seed.
  std::optional<double> time_of_day;
  int day = static_cast<int>(Daylight{}.day);
  std::optional<double> cloud;
  std::optional<double> visibility;
  Randomize randomize = Randomize::off;

  std::optional<double> exposure;  ///< In stops.
  CameraResponse response;
  bool vary_response = false;
  bool auto_exposure = false;
};

enum class LabelFormat { coco, yolo, mot, colmap, nerf, obb, tum, kitti, euroc };
inline constexpr Names<9> label_format_names{"coco", "yolo", "mot",   "colmap", "nerf",
                                             "obb",  "tum",  "kitti", "euroc"};
inline constexpr std::array usual_formats{LabelFormat::coco, LabelFormat::yolo, LabelFormat::mot,
                                          LabelFormat::colmap, LabelFormat::nerf};

enum class BoxedClass {
  building,
  tree,
  wall,
  sphere,
  bus,
  car,
  pedestrian,
  van,
  truck,
  motorcycle,
  bicycle,
  bridge,
  pole,
  wire,
  lamp,
  signal,
  sign,
  fence,
  hedge,
  furniture,
  tower,
  crane
};
inline constexpr Names<22> boxed_class_names{
    "building", "tree",       "wall",    "sphere",    "bus",   "car",  "pedestrian", "van",
    "truck",    "motorcycle", "bicycle", "bridge",    "pole",  "wire", "lamp",       "signal",
    "sign",     "fence",      "hedge",   "furniture", "tower", "crane"};

inline constexpr std::array usual_boxes{BoxedClass::building, BoxedClass::sphere, BoxedClass::bus,
                                        BoxedClass::car, BoxedClass::pedestrian};

struct ScanOptions {
  int beams = LidarOptions{}.beams;
  int steps = LidarOptions{}.steps;
  std::vector<double> elevation{typed_degrees(LidarOptions{}.lowest),
                                typed_degrees(LidarOptions{}.highest)};
  double range = LidarOptions{}.range;
  double noise = LidarOptions{}.noise;
  double dropout = LidarOptions{}.dropout;
};

/// Throws InputError for a bad value.
LidarOptions lidar_options_of(const ScanOptions& scan);

struct SensorOptions {
  ColorFormat image_format = ColorFormat::png;
  int jpeg_quality = usual_jpeg_quality;
  bool normals = false;
  bool flow = false;
  bool lidar = false;
  ScanOptions scan;
  std::optional<double> lidar_sweep;  ///< Seconds.
  bool backward_flow = false;
  bool occlusion = false;
  std::optional<double> shutter;  ///< Seconds.
  std::optional<double> readout;

  /// Those that are left out depend on the camera and the city.
  std::vector<LabelFormat> formats;
  std::vector<BoxedClass> boxes;
  std::optional<int> min_box;
  std::optional<double> min_visible;
};

struct RenderOptions {
  CameraOptions camera;
  LensOptions lens;
  std::filesystem::path target_file;
  std::vector<Target> targets;  ///< Where there is no file.
  std::uint64_t seed = default_motion_seed;
  PictureOptions picture;
  SensorOptions sensors;
};

OptionTable options_of(LensOptions& lens);
OptionTable options_of(PictureOptions& picture);
OptionTable options_of(ScanOptions& scan);
OptionTable options_of(RenderOptions& options);

}  // namespace spokecity
