#include "world/meshing/ground_look.h"

#include "world/base/noise.h"

namespace spokecity {

Vec3 smooth_ground_normal(const Terrain& terrain, const Vec2& point) {
  const double step = terrain.posts().spacing;
  const auto rise = [&](const Vec2& half) {
    return terrain.height_at(point + half) - terrain.height_at(point - half);
  };
  return Vec3(-rise({step, 0}), -rise({0, step}), 2 * step).normalized();
}

Color bare_ground_color(const Vec2& point, const Vec3& normal) {
  const double slope = normal.head<2>().norm() / normal.z();
  const double broad = fractal_noise(1, point.x() / 420, point.y() / 420, 3);
  const double fine = fractal_noise(2, point.x() / 70, point.y() / 70, 2);
  const Color meadow = mixed(rgb(0x6f8a4c), rgb(0x9aa061), 0.5 + 1.3 * broad + 0.4 * fine);
  const Color hillside = mixed(meadow, rgb(0xa59a6c), (slope - 0.15) / 0.4 + 0.5 * fine);
  return shaded(mixed(hillside, rgb(0x948c82), (slope - 0.65) / 0.3 + fine), 1 + 0.1 * fine);
}

Color mottle_color(const Vec2& point) {
  const double noise = fractal_noise(3, point.x() / 45, point.y() / 45, 2);
  return mixed(rgb(0xe0e6e2), rgb(0xffffff), 0.55 + 1.3 * noise);
}

}  // namespace spokecity
