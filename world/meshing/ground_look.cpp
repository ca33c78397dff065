#include "world/meshing/ground_look.h"

#include "world/base/noise.h"
#include "world/meshing/field_pattern.h"

namespace spokecity {
namespace {

Vec2 mean_ground_gradient(const Terrain& terrain, const Vec2& point, double least_step) {
  const double step = std::max(least_step, terrain.grid_of(terrain.level_at(point)).spacing);
  const auto rise = [&](const Vec2& half) {
    return terrain.height_at(point + half) - terrain.height_at(point - half);
  };
  return Vec2(rise({step, 0}), rise({0, step})) / (2 * step);
}

double land_noise(std::uint64_t seed, const Vec2& point, double wavelength, int octaves) {
  return fractal_noise(seed, point.x() / wavelength, point.y() / wavelength, octaves);
}

/// It falls towards the poles. A city at 0,0 was never given a place, and gets an upland's.
double tree_line_of(const World& world) {
  const double latitude = std::abs(world.city.origin.latitude);
  const double usual = world.city.origin == LatLon{} ? 880 : std::min(3800.0, 92 * (71 - latitude));
  return std::max(usual, world.terrain.height_at(world.city.center) + 600);
}

}  // namespace

Vec3 smooth_ground_normal(const Terrain& terrain, const Vec2& point) {
  return at_height(-mean_ground_gradient(terrain, point, 0), 1).normalized();
}

Color mottle_color(const Vec2& point) {
  return mixed(rgb(0xe0e6e2), rgb(0xffffff), 0.55 + 1.3 * land_noise(3, point, 45, 2));
}

LandLook::LandLook(const World& world)
    : terrain_(&world.terrain),
      season_(world.city.detail == CityDetail::full ? world.city.season : Season::summer),
      tree_line_(tree_line_of(world)) {}

WildShares LandLook::shares_at(const Vec2& point) const {
  const Vec2 gradient = mean_ground_gradient(*terrain_, point, 30);
  const double slope = gradient.norm();
  const double over_trees = terrain_->height_at(point) - tree_line_;
  const double broad = land_noise(4, point, 1100, 3);
  const double fine = land_noise(5, point, 130, 2);
  const double heath =
      std::max((slope - 0.19) / 0.1, (over_trees + 380) / 150) + broad + 0.5 * fine;
  const double rock =
      std::max((slope - 0.72) / 0.2, (over_trees - 170) / 150 + 2 * (slope - 0.35)) + 1.6 * fine;
  // Slopes that fall to the north stay moist.
  const double wooded = std::min((slope - 0.15) / 0.11, 0.45) + 1.3 * gradient.y() + 3.4 * broad;
  const double forest =
      std::min({wooded + 0.5 * fine, -over_trees / 130 + 1.5 * (broad + fine), -rock});
  return {heath, rock, forest};
}

Color LandLook::color_of(WildCover cover, const Vec2& point, const Vec3& normal) const {
  const auto season = static_cast<std::size_t>(season_);
  const double slope = normal.head<2>().norm() / normal.z();
  const double over_trees = terrain_->height_at(point) - tree_line_;
  const double broad = land_noise(1, point, 420, 3);
  const double fine = land_noise(2, point, 70, 2);
  constexpr std::array<double, 4> snow_lines{220, 650, 420, -220};
  const double snow =
      (over_trees - snow_lines[season]) / 110 + 2 * broad + fine - 2 * std::max(slope - 0.6, 0.0);
  if (cover == WildCover::forest) {
    const Color broadleaf = crop_color(Crop::wood, 2 * fine, season_);
    const Color trees = mixed(broadleaf, rgb(0x364c38), (over_trees + 600) / 400 + 2.5 * broad);
    return mixed(trees, rgb(0xb4bcbc), std::min(snow, 0.35));
  }
  const Color stone = mixed(rgb(0x857f76), rgb(0xa8a094), 0.5 + 1.5 * broad + fine);
  if (cover == WildCover::rock) return mixed(stone, rgb(0xffffff), snow);
  constexpr std::array lush{rgb(0x688049), rgb(0x6c7d4e), rgb(0x747b50), rgb(0x77785a)};
  constexpr std::array dry{rgb(0x8a9260), rgb(0x9c9668), rgb(0x9c8a62), rgb(0x948a6e)};
  const double dryness = 0.3 + 1.2 * broad + 0.5 * fine + 0.9 * slope - 0.6 * normal.y();
  const Color grass = mixed(lush[season], dry[season], dryness);
  const double scree = std::max((slope - 0.55) / 0.35, over_trees / 400) + fine;
  return mixed(shaded(mixed(grass, stone, scree), 1 + 0.1 * fine), rgb(0xffffff), snow);
}

Color LandLook::field_color(Color crop, const Vec2& point) {
  return shaded(crop,
                0.94 + 0.1 * land_noise(6, point, 60, 2) + 0.1 * land_noise(7, point, 1700, 1));
}

}  // namespace spokecity
