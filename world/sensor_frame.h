#pragma once

#include <optional>
#include <vector>

#include "world/base/image.h"
#include "world/geometry/pose.h"
#include "world/meshing/mesh.h"
#include "world/target.h"

// What the renderer makes and the dataset formats write.
namespace spokecity {

/// One camera's picture, with the labels of the ray through each pixel's centre. Rows are from the
/// top.
struct CameraView {
  Eigen::Isometry3d world_from_camera = Eigen::Isometry3d::Identity();
  Image color;               ///< sRGB.
  std::vector<float> depth;  ///< Metres along the camera's z, or a wide lens's ray; 0 is sky.
  Image semantic;            ///< One channel of SemanticClass.
  std::vector<Id> instance;
  std::vector<float> normals;      ///< Empty, or x, y and z in the camera's axes; 0 for sky.
  std::vector<std::uint8_t> part;  ///< Of a target's rig; 0 for its body and for all else.
};

/// How each pixel's point has moved by another frame.
struct FlowField {
  std::vector<float> flow;  ///< Empty, or x and y in pixels.
  Image occlusion;          ///< Empty, or 255 where that frame does not show the point.
};

/// Whole pixels: the first column and row, and how many of each.
struct PixelBox {
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;

  bool operator==(const PixelBox&) const = default;
};

/// From the first pixel to the last, both included.
inline PixelBox pixel_box_of(const Eigen::AlignedBox2i& range) {
  return {range.min().x(), range.min().y(), range.sizes().x() + 1, range.sizes().y() + 1};
}

/// One target or parked vehicle in one view.
struct TargetSighting {
  TargetKind kind = TargetKind::sphere;
  Pose pose;
  Box3 body_box;                        ///< Round the model, in the body's axes.
  std::optional<PixelBox> visible_box;  ///< Nothing where no pixel shows it.

  /// As if nothing were in the way and the image had no edge; nothing where it would even then
  /// cover no pixel of the image.
  std::optional<PixelBox> full_box;
  int visible_pixels = 0;
  double visible_fraction = 0;  ///< Of the image's pixels that it would cover.
  double truncation = 0;        ///< The share of the full box that is outside the image.
};

struct ParkedSighting {
  Id id = 0;  ///< The prop's.
  TargetSighting sighting;
};

struct LidarPoint {
  Eigen::Vector3f position;  ///< In the lidar's axes: x forward, y left, z up.
  float intensity = 0;       ///< The cosine of the angle of incidence.
  std::uint16_t ring = 0;    ///< The beam, from 0 for the lowest.
  Label label;
  float delay = 0;  ///< Seconds after the frame's time.
};

struct LidarScan {
  Eigen::Isometry3d world_from_lidar = Eigen::Isometry3d::Identity();
  std::vector<LidarPoint> points;
  bool takes_time = false;
};

struct SensorFrame {
  std::size_t index = 0;
  double time = 0;
  double hour = 0;  ///< The light and weather, as Daylight has them.
  double cloud = 0;
  double visibility = 0;
  Vec3 sun_direction{0, 0, 1};
  CameraView view;
  FlowField forward;
  FlowField backward;
  std::optional<CameraView> right_view;  ///< Of a stereo pair.
  std::vector<TargetSighting> targets;   ///< Every target in file order, as `view` shows it.
  std::vector<ParkedSighting> parked;    ///< Those that `view` shows, in order of id.
  std::optional<LidarScan> lidar;
  std::optional<double> exposure;  ///< In stops, where the camera chose it.
};

}  // namespace spokecity
