#include "world/meshing/tiling.h"

#include <algorithm>
#include <set>

#include "world/meshing/tile_content.h"

namespace spokecity {

Tiling::Tiling(const World& world) : origin(world.terrain.bounds().min()) {
  constexpr double usual_tile_size = 240;
  constexpr double most_tiles_across = 128;
  area = world.terrain.bounds().extend(extent_of(world.city));
  const double pair = 2 * world.terrain.posts().spacing;
  const double wanted = std::max(usual_tile_size, area.sizes().maxCoeff() / most_tiles_across);
  size = pair * std::max(1.0, std::round(wanted / pair));
}

Box2 Tiling::box_of(const Tile& tile) const {
  const auto corner = [&](int step) {
    return to_millimetre(
        nearest_in(area, origin + size * Vec2(tile.column + step, tile.row + step)));
  };
  return {corner(0), corner(1)};
}

Tile Tiling::tile_at(const Vec2& point) const {
  const Vec2 place = (nearest_in(grown(area, -0.01), point) - origin) / size;
  return {static_cast<int>(std::floor(place.x())), static_cast<int>(std::floor(place.y()))};
}

std::vector<Tile> Tiling::tiles_under(const Box2& box) const {
  const Tile first = tile_at(box.min());
  const Tile last = tile_at(box.max());
  std::vector<Tile> tiles;
  for (int row = first.row; row <= last.row; ++row) {
    for (int column = first.column; column <= last.column; ++column) tiles.push_back({column, row});
  }
  return tiles;
}

std::vector<Tile> Tiling::tiles_of(const Road& road) const {
  std::set<Tile> tiles;
  const double reach = junction_reach + half_span_of(road);
  for (std::size_t i = 1; i < road.points.size(); ++i) {
    const Vec2 along = road.points[i] - road.points[i - 1];
    const int steps = static_cast<int>(2 * along.norm() / size) + 1;
    for (int step = 0; step < steps; ++step) {
      const Vec2 from = road.points[i - 1] + along * step / steps;
      const auto near = tiles_under(grown(Box2(from).extend(from + along / steps), reach));
      tiles.insert(near.begin(), near.end());
    }
  }
  return {tiles.begin(), tiles.end()};
}

std::vector<Tile> Tiling::tiles_of(const FlatBuilding& flat) const {
  return tiles_under(bounds_of(outline_of(flat.footprint)));
}

std::vector<Tile> Tiling::tiles_of(const Water& water) const {
  return tiles_under(bounds_of(water.outline));
}

std::vector<Tile> Tiling::tiles_of(const Building& building) const {
  return {tile_at(bounds_of(outline_of(building.body.footprint)).center())};
}

std::vector<Tile> Tiling::tiles_of(const Tree& tree) const {
  return {tile_at(tree.position)};
}

std::vector<Tile> Tiling::tiles_of(const Wall& wall) const {
  return {tile_at(bounds_of(wall.points).center())};
}

std::vector<Tile> Tiling::tiles_of(const Prop& prop) const {
  return {tile_at(bounds_of(prop.points).center())};
}

}  // namespace spokecity
