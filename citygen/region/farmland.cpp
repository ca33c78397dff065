#include "citygen/region/farmland.h"

#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/polygon_lookup.h"
#include "citygen/geometry/slope.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"
#include "world/validity.h"

namespace spokecity {
namespace {

class Farmer {
 public:
  Farmer(const std::vector<Town>& towns, World& world) : towns_(towns), world_(world) {
    for (const Road& road : world.city.roads)
      obstacles_.add_line(road.points, half_span_of(road) + 4);
    for (const Building& building : world.city.buildings) {
      obstacles_.add_shape(outline_of(building.body.footprint), 12);
    }
    for (const Water& water : world.city.waters) {
      obstacles_.add_edges(water.outline, 15);
      barred_.add(water.outline);
    }
    for (const Town& town : towns) {
      obstacles_.add_edges(town.outline(55), 0);
      barred_.add(town.outline(55));
    }
    obstacles_.add_edges({corners_of(world.city.bounds())}, 5);
  }

  void farm_round(const Town& town) {
    const Vec2 pitch(210, 140);
    const double reach = 500 + 3.2 * town.radius;
    const GroundFrame frame{town.center,
                            rotation_vector(Random(town.seed, "fields").uniform(0, pi))};
    const auto corner = [&](int column, int row) -> Vec2 {
      const double north =
          row * pitch.y() + 70 * gradient_noise(town.seed, column * 0.17, row * 0.31);
      const double east =
          column * pitch.x() + 90 * gradient_noise(town.seed + 1, column * 0.45, row * 0.2);
      return frame.to_world(Vec2(east, north));
    };
    const int steps = static_cast<int>(1.4 * reach / pitch.y());
    for (int row = -steps; row <= steps; ++row) {
      for (int column = -steps; column <= steps; ++column) {
        const Ring plot{corner(column, row), corner(column + 1, row), corner(column + 1, row + 1),
                        corner(column, row + 1)};
        const Vec2 middle = centroid_of(plot);
        const double ragged =
            1 + 0.6 * gradient_noise(town.seed + 2, middle.x() / 800, middle.y() / 800);
        if ((middle - town.center).norm() > reach * ragged || !is_convex(plot)) continue;
        Random random(town.seed, "field", row * 4096 + column);
        farm_plot(own_part(plot, town), random);
      }
    }
  }

 private:
  /// What lies nearer to this town than to any other.
  Ring own_part(Ring plot, const Town& town) const {
    for (const Town& other : towns_) {
      if (&other == &town) continue;
      plot =
          clip_left_of(plot, (town.center + other.center) / 2, left_of(other.center - town.center));
    }
    return plot;
  }

  void farm_plot(const Ring& plot, Random& random) {
    if (plot.empty()) return;
    const Vec2 middle = centroid_of(plot);
    if (!world_.city.bounds().contains(middle) || barred_.holds(middle) ||
        !obstacles_.is_clear(middle, 1))
      return;
    const Ring inner = inset_ring(plot, 2.5);
    const Ring field = inner.empty() ? inner : obstacles_.carved(inner, middle);
    if (field.empty() || signed_area(field) < 4000) return;
    const Polygon outline = rounded_polygon({field});
    double slope = 0;
    for (const Vec2& point : field) {
      slope = std::max(slope, broad_gradient(world_.terrain, (point + middle) / 2).norm());
    }
    if (slope > steepest_used_ground || outline_fault(outline) || random.chance(0.08)) return;
    const bool wooded = random.chance(slope > 0.15 ? 0.3 : 0.04);
    if (!wooded && slope > 0.15) return;
    constexpr Names<6> crops{"field-1", "field-1", "field-2", "field-2", "field-3", "garden"};
    world_.city.flat_buildings.push_back(
        {0, 0, outline, std::string(wooded ? "park" : random.pick(crops))});
    if (wooded) {
      plant_copse(inset_ring(field, 7), random);
    } else if (random.chance(0.3)) {
      plant_hedgerow(inset_ring(field, 7), random);
    }
  }

  void plant(const Vec2& point, TreeKind kind, Random& random) {
    const double height = to_millimetre(random.uniform(11, 19));
    const double radius = to_millimetre(height * (kind == TreeKind::conifer ? 0.22 : 0.35));
    world_.city.trees.push_back({0, 0, to_millimetre(point), height, radius, kind});
  }

  void plant_copse(const Ring& ground, Random& random) {
    if (ground.empty()) return;
    constexpr double pitch = 16;
    const TreeKind kind = random.chance(0.4) ? TreeKind::conifer : TreeKind::broadleaf;
    const Box2 box = bounds_of(ground);
    for (int row = 0; row * pitch < box.sizes().y(); ++row) {
      for (int column = 0; column * pitch < box.sizes().x(); ++column) {
        const double east = column + random.uniform(0, 0.7);
        const Vec2 point = box.min() + pitch * Vec2(east, row + random.uniform(0, 0.7));
        if (contains(ground, point)) plant(point, kind, random);
      }
    }
  }

  void plant_hedgerow(const Ring& ground, Random& random) {
    if (ground.empty()) return;
    const int count = static_cast<int>((ground[1] - ground[0]).norm() / 15);
    for (int tree = 0; tree < count; ++tree) {
      const double share = (tree + random.uniform(0.2, 0.8)) / count;
      if (random.chance(0.7))
        plant(ground[0] + share * (ground[1] - ground[0]), TreeKind::broadleaf, random);
    }
  }

  const std::vector<Town>& towns_;
  World& world_;
  KeepOuts obstacles_;
  PolygonLookup barred_;
};

}  // namespace

void lay_farmland(const std::vector<Town>& towns, World& world) {
  Farmer farmer(towns, world);
  for (const Town& town : towns) farmer.farm_round(town);
}

}  // namespace spokecity
