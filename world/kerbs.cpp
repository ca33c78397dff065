#include "world/kerbs.h"

#include <oneapi/tbb/parallel_for.h>

#include <map>

#include "world/meshing/streets/kerb_mesh.h"
#include "world/meshing/tiling.h"

namespace spokecity {
namespace {

void add_kerb_top(const Vec3& a, const Vec3& b, const Vec3& c, std::vector<Solid>& tops) {
  const Vec3 normal = (b - a).cross(c - a);
  if (std::abs(normal.z()) < 1e-9) return;
  tops.push_back({.footprint = oriented({{plan_of(a), plan_of(b), plan_of(c)}}),
                  .bottom = a.z() - 1,
                  .top = {plan_of(a), a.z(), -plan_of(normal) / normal.z()}});
}

std::vector<Solid> kerb_tops_in(const Box2& box, const TileContent& content,
                                const Terrain& terrain) {
  std::vector<Solid> tops;
  for (const KerbRun& run : kerb_runs(street_plan(content, box, true), box, terrain)) {
    for (std::size_t i = 1; i < run.size(); ++i) {
      for (std::size_t edge = 1; edge < run[i].size(); ++edge) {
        add_kerb_top(run[i - 1][edge - 1], run[i - 1][edge], run[i][edge], tops);
        add_kerb_top(run[i - 1][edge - 1], run[i][edge], run[i][edge - 1], tops);
      }
    }
  }
  return tops;
}

}  // namespace

void for_kerb_tops(const World& world, const std::function<void(std::span<const Solid>)>& visit) {
  if (world.city.detail == CityDetail::plain) return;
  const Tiling tiling(world);
  std::map<Tile, TileContent> contents;
  for (const Road& road : world.city.roads) {
    const auto shared = std::make_shared<const Road>(road);
    for (const Tile& tile : tiling.tiles_of(road)) contents[tile].roads.push_back(shared);
  }
  const std::vector<std::pair<Tile, TileContent>> tiles(contents.begin(), contents.end());
  constexpr std::size_t batch = 128;
  for (std::size_t first = 0; first < tiles.size(); first += batch) {
    std::vector<std::vector<Solid>> tops(std::min(batch, tiles.size() - first));
    tbb::parallel_for(std::size_t{0}, tops.size(), [&](std::size_t i) {
      const auto& [tile, content] = tiles[first + i];
      tops[i] = kerb_tops_in(tiling.box_of(tile), content, world.terrain);
    });
    for (const std::vector<Solid>& each : tops) visit(each);
  }
}

}  // namespace spokecity
