#include "citygen/blocks/tree_planter.h"

#include <algorithm>

#include "world/base/noise.h"
#include "world/base/random.h"

namespace spokecity {

TreePlanter::TreePlanter(const Site& site, City& built) : site_(site), trees_(built.trees) {
  for (const Building& building : built.buildings) {
    taken_.add_shape(outline_of(building.body.footprint), 0.1);
  }
  for (const Road& path : built.roads) taken_.add_line(path.points, half_span_of(path));
}

void TreePlanter::add(const Tree& tree) {
  trees_.push_back(tree);
  taken_.add_point(tree.position, 0.5 * tree.radius);
}

void TreePlanter::line_street(const BlockSide& side, Random& random) {
  // A crown starts at three tenths of the height.
  constexpr double lowest = 12;
  constexpr double from_kerb = 0.65;
  const double length = side.clear_to - side.clear_from - 6;
  if (length <= 0 || side.road->pavement < 3 || site_.options.max_height < lowest) return;
  const int count = static_cast<int>(length / 16) + 1;
  for (int i = 0; i < count; ++i) {
    const Station station =
        station_at(side.points, side.clear_from + 3 + (i + 0.5) * length / count);
    const Vec2 place = to_millimetre(
        Vec2(station.point + (side.road->width / 2 + from_kerb) * left_of(station.direction)));
    const double height = std::min(random.uniform(lowest, 13.5), site_.options.max_height);
    if (!site_.kerbs.is_clear(place, from_kerb - 0.1)) continue;
    if (site_.zoning(place).use == LandUse::unbuilt) continue;
    for (const double radius : {random.uniform(3.2, 4), 3.0, 2.4}) {
      if (!taken_.is_clear(place, radius) || !site_.is_open(place, radius)) continue;
      add({0, 0, place, std::floor(height * 10) / 10, to_millimetre(radius)});
      break;
    }
  }
}

void TreePlanter::plant(const Vec2& place, Random& random) {
  const bool conifer = random.chance(0.18);
  const double height = std::min(random.uniform(6.5, conifer ? 17 : 15), site_.options.max_height);
  const double radius = height * (conifer ? random.uniform(0.2, 0.25) : random.uniform(0.33, 0.44));
  if (!taken_.is_clear(place, radius) || !site_.is_free(place, radius)) return;
  add({0, 0, to_millimetre(place), std::floor(height * 10) / 10, std::floor(radius * 10) / 10,
       conifer ? TreeKind::conifer : TreeKind::broadleaf});
}

void TreePlanter::scatter(const Ring& ring, double area_each, Random& random) {
  PolygonLookup inside;
  inside.add({ring});
  const Box2 box = bounds_of(ring);
  const int tries = static_cast<int>(2 * box.volume() / area_each);
  for (int i = 0; i < tries; ++i) {
    const double east = random.uniform(box.min().x(), box.max().x());
    const Vec2 place(east, random.uniform(box.min().y(), box.max().y()));
    const Vec2 clump = (place - site_.center) / 60;
    const double density = 0.5 + 1.5 * gradient_noise(site_.options.seed, clump.x(), clump.y());
    if (random.chance(density) && inside.holds(place)) plant(place, random);
  }
}

}  // namespace spokecity
