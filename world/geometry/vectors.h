#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <cmath>
#include <numbers>

namespace spokecity {

/// East and north, or east, north and up, in metres in the world frame.
using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Box2 = Eigen::AlignedBox2d;
using Box3 = Eigen::AlignedBox3d;

inline constexpr double pi = std::numbers::pi;

constexpr double radians(double angle) {
  return angle * (pi / 180);
}
constexpr double degrees(double angle) {
  return angle * (180 / pi);
}

/// The degrees that were typed for an angle: rounded, so that a limit itself is within the limit.
inline double typed_degrees(double angle) {
  return std::round(degrees(angle) * 1e9) / 1e9;
}

/// The same angle within [-pi, pi].
inline double wrap_angle(double angle) {
  return std::remainder(angle, 2 * pi);
}

/// Positive when `b` points to the left of `a`.
inline double cross(const Vec2& a, const Vec2& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// `v` turned a quarter turn counter-clockwise.
inline Vec2 left_of(const Vec2& v) {
  return {-v.y(), v.x()};
}

/// A rotation is counter-clockwise from east.
inline Vec2 rotation_vector(double rotation) {
  return {std::cos(rotation), std::sin(rotation)};
}
inline double rotation_of(const Vec2& v) {
  return std::atan2(v.y(), v.x());
}

/// A heading is clockwise from north; `heading_of` answers within [0, 2 pi).
inline Vec2 heading_vector(double heading) {
  return {std::sin(heading), std::cos(heading)};
}
inline double heading_of(const Vec2& v) {
  return std::fmod(std::atan2(v.x(), v.y()) + 2 * pi, 2 * pi);
}

inline Vec2 plan_of(const Vec3& point) {
  return {point.x(), point.y()};
}
inline Vec3 at_height(const Vec2& point, double up) {
  return {point.x(), point.y(), up};
}

inline Box2 grown(const Box2& box, double margin) {
  return {box.min() - Vec2(margin, margin), box.max() + Vec2(margin, margin)};
}

/// The point of the box that is nearest to `point`.
inline Vec2 nearest_in(const Box2& box, const Vec2& point) {
  return point.cwiseMax(box.min()).cwiseMin(box.max());
}

/// Generated coordinates are whole millimetres, so that files stay short and read back exactly.
inline double to_millimetre(double metres) {
  return std::round(metres * 1000) / 1000 + 0.0;
}
inline Vec2 to_millimetre(const Vec2& point) {
  return {to_millimetre(point.x()), to_millimetre(point.y())};
}

}  // namespace spokecity
