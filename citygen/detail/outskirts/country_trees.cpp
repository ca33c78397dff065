#include <algorithm>

#include "citygen/detail/outskirts/countryside.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/meshing/field_pattern.h"
#include "world/meshing/ground_look.h"

// The land cover paints woods and hedges flat. Trees on them give them height where that shows.
namespace spokecity {
namespace {

constexpr double planted_square = 132;

class CountryPlanter {
 public:
  explicit CountryPlanter(Countryside& country)
      : country_(country), look_(country.world), town_(grown(country.world.city.bounds(), 14)) {}

  /// `nearness` is 1 beside the town or a road, and falls to 0 where planting ends.
  void plant(const Box2& square, double nearness, Random& random) {
    const FieldPattern pattern = field_pattern_in(square);
    for (const Hedgerow& hedgerow : pattern.hedgerows)
      plant_hedgerow(hedgerow, square, nearness, random);
    constexpr int rows = 12;
    for (int slot = 0; slot < rows * rows; ++slot) {
      const Eigen::Vector2i cell(slot % rows, slot / rows);
      const double east = random.uniform(0.15, 0.85);
      const Vec2 place = cell.cast<double>() + Vec2(east, random.uniform(0.15, 0.85));
      const Vec2 point = square.min() + place * planted_square / rows;
      // Far from the town only a wood's edge has trees, and they hide its flat inside.
      const double depth = depth_in_wood(point, pattern);
      if (depth > 0 && random.chance(depth < 1 ? 0.9 : 3 * nearness - 0.7)) {
        const double stand =
            gradient_noise(country_.request.seed, point.x() / 170, point.y() / 170);
        const TreeKind kind =
            random.chance(0.15 + 1.6 * stand) ? TreeKind::conifer : TreeKind::broadleaf;
        plant_if_free(point, random.uniform(14, 22), kind);
      }
    }
  }

 private:
  /// Above 0 in a wood, and above 1 behind the trees of its edge.
  double depth_in_wood(const Vec2& point, const FieldPattern& pattern) const {
    const WildShares shares = look_.shares_at(point);
    const double forest = shares[static_cast<int>(WildCover::forest)];
    if (shares.maxCoeff() > 0) return forest / 0.14;
    for (const PatternField& field : pattern.fields) {
      if (field.crop == Crop::wood && contains(field.outline, point)) return 0.5;
    }
    return 0;
  }

  void plant_hedgerow(const Hedgerow& hedgerow, const Box2& square, double nearness,
                      Random& random) {
    const auto& [from, to] = hedgerow;
    const auto slots = static_cast<int>((to - from).norm() / 9);
    for (int slot = 1; slot < slots; ++slot) {
      const Vec2 point = from + (to - from) * slot / slots;
      if (!square.contains(point)) continue;
      const double run = gradient_noise(country_.request.seed + 1, point.x() / 60, point.y() / 60);
      if (!random.chance((0.3 + 1.3 * run) * (0.45 + 0.55 * nearness))) continue;
      const double growth = random.uniform();
      if (look_.shares_at(point).maxCoeff() <= 0) {
        plant_if_free(point + (to - from) / slots * random.uniform(-0.3, 0.3),
                      6 + 12 * growth * growth, TreeKind::broadleaf);
      }
    }
  }

  void plant_if_free(const Vec2& point, double height, TreeKind kind) {
    const double crown = 0.36 * height + 1;
    if (!town_.contains(point) && country_.roads.is_clear(point, crown) &&
        country_.built.is_clear(point, crown) && country_.is_dry(point, 3)) {
      country_.add_tree(point, height, kind);
    }
  }

  Countryside& country_;
  LandLook look_;
  Box2 town_;
};

}  // namespace

void plant_countryside(const std::vector<OuterRoad>& roads, Countryside& country) {
  constexpr double town_reach = 650;
  constexpr double road_reach = 260;
  const City& city = country.world.city;
  // An orthophoto shows other woods than the land cover's.
  if (!city.imagery.empty()) return;
  const Box2 bounds = city.bounds();
  Box2 area = grown(bounds, town_reach);
  std::vector<Box2> beside_roads;
  beside_roads.reserve(roads.size());
  for (const OuterRoad& road : roads) {
    area.extend(bounds_of(road.line));
    beside_roads.push_back(grown(bounds_of(road.line), road_reach));
  }
  CountryPlanter planter(country);
  const Eigen::Array2i count = (area.sizes() / planted_square).array().ceil().cast<int>();
  for (int row = 0; row < count.y(); ++row) {
    for (int column = 0; column < count.x(); ++column) {
      const Vec2 corner = area.min() + planted_square * Vec2(column, row);
      const Box2 square(corner, corner + Vec2::Constant(planted_square));
      if (bounds.contains(square)) continue;
      double nearness = 1 - bounds.exteriorDistance(square.center()) / town_reach;
      for (std::size_t i = 0; i < roads.size(); ++i) {
        if (!beside_roads[i].contains(square.center())) continue;
        nearness = std::max(nearness, 1 - distance_to(roads[i].line, square.center()) / road_reach);
      }
      Random random(country.request.seed, "country trees", row * count.x() + column);
      if (nearness > 0) planter.plant(square, nearness, random);
    }
  }
}

}  // namespace spokecity
