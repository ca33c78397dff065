#include "viewer/scene/shadow_cascades.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Beyond this many metres, or the first cascade's reach, shadows are smaller than a pixel.
constexpr double farthest_shadow = 9000;

/// The first of 16 steps along a ray at which it is under the ground, or `reach`.
double range_above_ground(const Vec3& eye, const Vec3& direction, double reach,
                          const Terrain& terrain) {
  for (int step = 1; step < 16; ++step) {
    const double range = reach * step / 16;
    const Vec3 point = eye + range * direction;
    if (point.z() < terrain.height_at(plan_of(point))) return range;
  }
  return reach;
}

}  // namespace

bool Cascade::serves(const Cascade& wanted) const {
  return (center - wanted.center).cwiseAbs().maxCoeff() + wanted.half_side <= half_side &&
         half_side < 1.6 * wanted.half_side;
}

Eigen::Matrix3d sun_from_world(const Vec3& towards_sun) {
  const Vec3 across = towards_sun.unitOrthogonal();
  Eigen::Matrix3d axes;
  axes << across.transpose(), towards_sun.cross(across).transpose(), towards_sun.transpose();
  return axes;
}

std::vector<Cascade> cascades_for(const Viewpoint& view, const Terrain& terrain,
                                  const Eigen::Matrix3d& sun_axes) {
  const Vec3 eye = view.eye();
  const double altitude = std::max(eye.z() - terrain.height_at(plan_of(eye)), 0.0);
  std::vector<Cascade> cascades;
  double reach = 60 + 2.5 * altitude;
  // From high up, the air just below the camera is empty.
  double from = std::max(altitude - 600, 0.0);
  while (cascades.size() < most_cascades) {
    Box3 box;
    bool sees_beyond = false;
    for (const double across : {0.0, 0.5, 1.0}) {
      for (const double down : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        const Vec3 ray =
            view.direction_through({across * view.lens.width, down * view.lens.height});
        const double to = range_above_ground(eye, ray, reach, terrain);
        if (to < from && !cascades.empty()) continue;
        sees_beyond = sees_beyond || to == reach;
        box.extend(sun_axes * (eye + std::min(from, to) * ray));
        box.extend(sun_axes * (eye + to * ray));
      }
    }
    if (box.isEmpty()) break;
    cascades.push_back({box.center(), 0.53 * box.sizes().maxCoeff()});
    if (!sees_beyond || reach >= farthest_shadow) break;
    from = reach;
    reach = std::min(reach * (altitude < 30 ? 6 : 3.5), farthest_shadow);
  }
  return cascades;
}

}  // namespace spokecity
