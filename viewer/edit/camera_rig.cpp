#include "viewer/edit/camera_rig.h"

#include <algorithm>

#include "sim/light.h"
#include "viewer/edit/picking.h"
#include "world/city_limits.h"
#include "world/decks.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

/// Below this tilt the camera closes in on its focus, to end up standing there.
constexpr double landing_tilt = 0.33;

/// The nearest place on a pavement, facing whichever way along it is nearer to `facing`.
Station nearest_pavement(const City& city, const Vec2& place, const Vec2& facing) {
  const auto near = nearest_road(city, place, 500);
  if (!near) return {place, facing};
  const auto& [foot, direction] = near->station;
  const Vec2 along = direction * (direction.dot(facing) < 0 ? -1 : 1);
  const double side = cross(along, place - foot) > 0 ? 1 : -1;
  // Towards the kerb, for a view along the street and not along a wall.
  const double offset = std::min(walking_offset(*near->road), near->road->width / 2 + 0.4);
  return {foot + side * offset * left_of(along), along};
}

/// How far above the ground at a place someone stands who comes there from an elevation.
double rise_of_footing(const World& world, const Vec2& place, double from) {
  std::vector<const Road*> near;
  for (const Road& road : world.city.roads) {
    if (has_deck(road) && distance_to(road.points, place) < 3 * half_span_of(road))
      near.push_back(&road);
  }
  return Decks(near, world.terrain).surface_under(place, from) - world.terrain.height_at(place);
}

}  // namespace

ViewerRig::ViewerRig(const World* world) : world_(world) {
  frame(world->city.bounds());
  const Vec3 sun = sun_direction({.latitude = radians(world->city.origin.latitude)});
  heading_ = heading_of(-plan_of(sun)) - radians(45);
}

void ViewerRig::set_mode(CameraMode mode) {
  gaze_ = follow_turn_ = 0;
  if (mode == CameraMode::pedestrian) {
    const Station spot = nearest_pavement(world_->city, focus_, heading_vector(heading()));
    focus_ = spot.point;
    for (int step = 0; step < 100 && is_indoors(world_->city, focus_, eye_height); ++step) {
      focus_ -= 10 * spot.direction;
    }
    heading_ = heading_of(spot.direction);
    standing_height_ = eye_height;
    deck_rise_ = rise_of_footing(*world_, focus_, INFINITY);
    gaze_ = radians(6);
  }
  if (mode == CameraMode::orbit && (tilt_ < landing_tilt || tilt_ == 1)) tilt_ = 0.58;
  mode_ = mode;
}

void ViewerRig::focus_on(const Vec2& place, double height) {
  focus_ = place.cwiseMax(-2 * farthest_coordinate).cwiseMin(2 * farthest_coordinate);
  focus_height_ = height;
}

void ViewerRig::frame(const Box2& area, double height) {
  focus_on(area.center(), height / 2);
  distance_ = std::max({0.95 * area.sizes().maxCoeff(), 2.2 * height, 60.0});
}

void ViewerRig::stand(const Vec3& eye, const Vec3& subject) {
  const auto in_world = [&](const Vec3& point) -> Vec3 {
    return world_->terrain.point_at(plan_of(point)) + Vec3(0, 0, point.z());
  };
  const Pose pose = looking_at(in_world(eye), in_world(subject));
  mode_ = CameraMode::pedestrian;
  focus_on(plan_of(eye));
  standing_height_ = eye.z();
  deck_rise_ = 0;
  heading_ = pose.heading;
  gaze_ = pose.pitch;
}

void ViewerRig::turn(double angle) {
  if (mode_ == CameraMode::overhead) return;
  (follows() ? follow_turn_ : heading_) += angle;
}

void ViewerRig::tilt(double change) {
  if (follows()) return look_up(-change);
  if (mode_ == CameraMode::pedestrian) {
    if (change <= 0) return;
    tilt_ = 0;
  } else if (mode_ == CameraMode::overhead) {
    if (change >= 0) return;
    tilt_ = 1;
    heading_ = 0;
  }
  mode_ = CameraMode::orbit;
  tilt_ = std::min(tilt_ + change, 1.0);
  if (tilt_ < 1e-6) set_mode(CameraMode::pedestrian);
}

void ViewerRig::look_up(double angle) {
  gaze_ = std::clamp(gaze_ + angle, -pi / 2, pi / 2);
}

void ViewerRig::zoom(double factor) {
  if (follows()) {
    follow_zoom_ = std::clamp(follow_zoom_ * factor, 0.3, 200.0);
  } else if (mode_ == CameraMode::pedestrian) {
    slide({0, -20 * reach() * std::log(factor)});
  } else {
    distance_ = std::clamp(distance_ * factor, 5.0, 2 * widest_extent);
  }
}

void ViewerRig::slide(const Vec2& step) {
  const Vec2 forward = heading_vector(heading());
  const Vec2 move = step.y() * forward - step.x() * left_of(forward);
  if (mode_ == CameraMode::pedestrian) {
    // Half a metre more keeps the camera from touching the wall.
    const Vec2 ahead = focus_ + move + 0.5 * move.normalized();
    if (is_indoors(world_->city, ahead, standing_height_) &&
        !is_indoors(world_->city, focus_, standing_height_)) {
      return;
    }
    deck_rise_ = rise_of_footing(
        *world_, focus_ + move, world_->terrain.height_at(focus_) + deck_rise_ + 0.2 * move.norm());
  }
  focus_on(focus_ + move, focus_height_);
}

double ViewerRig::reach() const {
  if (mode_ == CameraMode::pedestrian) return standing_height_;
  if (mode_ == CameraMode::overhead) return distance_;
  return std::max(distance_ * std::pow(std::clamp(tilt_ / landing_tilt, 0.0, 1.0), 3), 1.0);
}

Vec3 ViewerRig::above_ground(const Vec3& point, double least) const {
  const Vec2 place = plan_of(point);
  return at_height(place, std::max(point.z(), world_->terrain.height_at(place) + least));
}

Pose ViewerRig::orbit_pose() const {
  const double elevation = pi / 2 * tilt_ * tilt_;
  const double lift = std::max(focus_height_ * reach() / distance_, eye_height);
  const Vec3 subject = world_->terrain.point_at(focus_) + Vec3(0, 0, lift);
  const Vec3 back = at_height(-std::cos(elevation) * heading_vector(heading_), std::sin(elevation));
  Pose pose = looking_at(above_ground(subject + reach() * back, eye_height), subject);
  pose.heading = heading_;
  return pose;
}

Pose ViewerRig::chase_pose(const Subject& subject) const {
  const double size = subject.box.sizes().maxCoeff();
  const double range = (2.2 * size + 2) * follow_zoom_;
  const double elevation = std::clamp(radians(15) - gaze_, radians(-60), radians(85));
  const Vec2 forward = heading_vector(subject.pose.heading + follow_turn_);
  const Vec3 middle = world_from_body(subject.pose) * subject.box.center();
  const Vec3 back = at_height(-std::cos(elevation) * forward, std::sin(elevation));
  return looking_at(above_ground(middle + range * back, 0.5), middle + Vec3(0, 0, 0.08 * range));
}

Viewpoint ViewerRig::viewpoint(int width, int height, const std::optional<Subject>& subject) const {
  Viewpoint view{pinhole_intrinsics(width, height, field_of_view_)};
  const Vec3 ground = world_->terrain.point_at(focus_);
  if (mode_ == CameraMode::pedestrian) {
    view.world_from_camera =
        world_from_camera({ground + Vec3(0, 0, deck_rise_ + standing_height_), heading_, gaze_});
  } else if (mode_ == CameraMode::overhead) {
    const double up = overhead_span * distance_ * view.lens.fx / std::min(width, height);
    view.world_from_camera = world_from_camera({ground + Vec3(0, 0, up), 0, -pi / 2});
  } else if (mode_ == CameraMode::chase && subject) {
    view.world_from_camera = world_from_camera(chase_pose(*subject));
  } else if (mode_ == CameraMode::onboard && subject) {
    // Fixed to the nose, so it banks and pitches with the body. Pose's zero heading is north.
    const Box3& box = subject->box;
    const Vec3 nose(box.max().x(), 0, box.min().z() + 0.75 * box.sizes().z());
    view.world_from_camera = world_from_body(subject->pose) *
                             world_from_camera({nose, pi / 2 + follow_turn_, gaze_ - radians(10)});
  } else {
    view.world_from_camera = world_from_camera(orbit_pose());
  }
  return view;
}

}  // namespace spokecity
