#include "citygen/layouts/voronoi/voronoi_cells.h"

#include <algorithm>

#include "world/base/random.h"
#include "world/geometry/box_index.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

std::vector<Ring> cells_of_sites(const std::vector<Vec2>& sites, const Box2& box, double spacing) {
  BoxIndex index(2 * spacing);
  for (const Vec2& site : sites) index.add(Box2(site));
  std::vector<Ring> cells;
  cells.reserve(sites.size());
  for (const Vec2& site : sites) {
    Ring cell;
    // No site further off than twice the cell's furthest corner can cut it.
    for (double reach = 2.5 * spacing;; reach *= 2) {
      cell = corners_of(box);
      for (const std::size_t other : index.find(grown(Box2(site), reach))) {
        if (sites[other] == site) continue;
        cell = clip_left_of(cell, (site + sites[other]) / 2, left_of(sites[other] - site));
      }
      const auto is_settled = [&](const Vec2& corner) {
        return 2 * (corner - site).norm() <= reach;
      };
      if (std::ranges::all_of(cell, is_settled)) break;
    }
    cells.push_back(std::move(cell));
  }
  return cells;
}

/// Snaps each corner to the first one within `reach`. Corners on the box's boundary come first, so
/// the cells still cover the box.
void merge_close_corners(std::vector<Ring>& cells, const Box2& box, double reach) {
  BoxIndex index;
  std::vector<Vec2> kept;
  const auto merged = [&](const Vec2& corner) {
    for (const std::size_t near : index.find(grown(Box2(corner), reach))) {
      if ((kept[near] - corner).norm() < reach) return kept[near];
    }
    kept.push_back(to_millimetre(corner));
    index.add(Box2(kept.back()));
    return kept.back();
  };
  for (const Vec2& corner : corners_of(box)) merged(corner);
  for (const Ring& cell : cells) {
    for (const Vec2& corner : cell) {
      if (!grown(box, -1e-6).contains(corner)) merged(corner);
    }
  }
  for (Ring& cell : cells) {
    for (Vec2& corner : cell) corner = merged(corner);
    cell = rounded_polygon({cell}).outer;
  }
  std::erase_if(cells, [](const Ring& cell) { return cell.size() < 3; });
}

}  // namespace

std::vector<Ring> relaxed_cells(const Box2& box, int count, int relaxations, std::uint64_t seed) {
  const double spacing = std::sqrt(box.volume() / count);
  Random random(seed, "district sites");
  std::vector<Vec2> sites(count);
  for (Vec2& site : sites) {
    site.x() = random.uniform(box.min().x(), box.max().x());
    site.y() = random.uniform(box.min().y(), box.max().y());
  }
  std::vector<Ring> cells = cells_of_sites(sites, box, spacing);
  for (int round = 0; round < relaxations; ++round) {
    std::ranges::transform(cells, sites.begin(), centroid_of);
    cells = cells_of_sites(sites, box, spacing);
  }
  merge_close_corners(cells, box, std::min(36.0, 0.22 * spacing));
  return cells;
}

}  // namespace spokecity
