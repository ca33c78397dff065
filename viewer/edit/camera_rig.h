#pragma once

#include <optional>

#include "pipeline/view/view_settings.h"
#include "viewer/scene/viewpoint.h"
#include "world/city.h"

namespace spokecity {

inline constexpr double eye_height = 1.7;

/// The shorter side of the overhead picture spans this many times the reach, whatever the lens.
inline constexpr double overhead_span = 1.15;

/// What the chase and on-board cameras go with.
struct Subject {
  Pose pose;
  Box3 box;  ///< Round its model, in the body's axes.
};

/// Where the viewer's camera is, and how the mouse and keys move it. It never goes underground.
class ViewerRig {
 public:
  /// Keeps the pointer, and starts in orbit with the city in view and the sun behind its left.
  explicit ViewerRig(const World* world);

  /// For other ground or another city, leaving the camera where it is.
  void set_world(const World* world) { world_ = world; }

  CameraMode mode() const { return mode_; }
  bool follows() const { return camera_follows(mode_); }

  /// A pedestrian is put on the pavement nearest the focus, looking along the street.
  void set_mode(CameraMode mode);

  void set_field_of_view(double horizontal) { field_of_view_ = horizontal; }

  double heading() const { return mode_ == CameraMode::overhead ? 0 : heading_; }

  /// The focus is the place that is orbited, looked down on or stood at. `height` is above the
  /// ground.
  void focus_on(const Vec2& place, double height = 0);

  /// Focuses on the middle of an area, from far enough to see it all.
  void frame(const Box2& area, double height = 0);

  /// A pedestrian's camera at any height. Both points are east, north and height above the ground.
  void stand(const Vec3& eye, const Vec3& subject);

  /// Clockwise, seen from above.
  void turn(double angle);

  /// Moves along the way from a pedestrian's view, at 0, to the overhead view, at 1.
  void tilt(double change);

  /// Raises the gaze of a pedestrian, or of a camera that follows.
  void look_up(double angle);

  /// Multiplies the distance to the focus or the subject.
  void zoom(double factor);

  /// Moves the focus right (x) and forward (y), in metres. Buildings stop a pedestrian.
  void slide(const Vec2& step);

  /// From the eye to the focus, or a pedestrian's height: the scale of sensible steps.
  double reach() const;

  /// With no subject, a camera that follows shows the orbit's view.
  Viewpoint viewpoint(int width, int height, const std::optional<Subject>& subject = {}) const;

 private:
  Vec3 above_ground(const Vec3& point, double least) const;
  Pose orbit_pose() const;
  Pose chase_pose(const Subject& subject) const;

  const World* world_;
  CameraMode mode_ = CameraMode::orbit;
  double field_of_view_ = radians(60);
  Vec2 focus_{0, 0};
  double focus_height_ = 0;
  double distance_ = 1000;
  double heading_ = 0;
  double tilt_ = 0.58;
  double standing_height_ = eye_height;
  double deck_rise_ = 0;    ///< Of what the pedestrian stands on.
  double gaze_ = 0;         ///< Above the level, or above a following camera's usual line.
  double follow_turn_ = 0;  ///< From the subject's heading.
  double follow_zoom_ = 1;
};

}  // namespace spokecity
