#include "viewer/edit/height_overlay.h"

#include <algorithm>

#include "planner/height_map.h"
#include "world/town_extent.h"

namespace spokecity {

HeightOverlay height_overlay_of(const World& world) {
  const Box2 area = town_extent_of(world.city);
  const double resolution = std::ceil(area.sizes().maxCoeff() / 2400);
  const Grid map = height_map_of(world.terrain, solids_of(world), area, resolution);
  const auto [low, high] = std::ranges::minmax(map.values);
  HeightOverlay overlay{Image(map.columns, map.rows, 4), map.bounds(), {low, high}, resolution};
  const double span = std::max(high - low, 1e-3F);
  for (int row = 0; row < map.rows; ++row) {
    for (int column = 0; column < map.columns; ++column) {
      const Color color = height_color((map.at(column, row) - low) / span);
      std::ranges::copy(std::array<std::uint8_t, 4>{color.red, color.green, color.blue, 220},
                        overlay.image.pixel(column, map.rows - 1 - row));
    }
  }
  return overlay;
}

Color height_color(double share) {
  constexpr std::array stops{rgb(0x2b1a5e), rgb(0x2f5d9e), rgb(0x1f9e93), rgb(0x7ccf55),
                             rgb(0xfce83a)};
  const double place = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  return mixed(stops[below], stops[below + 1], place - static_cast<double>(below));
}

}  // namespace spokecity
