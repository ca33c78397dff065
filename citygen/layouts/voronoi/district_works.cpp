#include "citygen/layouts/voronoi/district_works.h"

#include <algorithm>

#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "citygen/streets/road_classes.h"
#include "citygen/streets/waterside.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// From a shore road's centre line to the water, in metres.
constexpr double district_quay = 24;

/// A block's area as a multiple of the usual, for each type; 0 for those that are not split.
constexpr std::array<double, 13> district_block_areas{1.25, 1.05, 0.8, 2.2, 0,   0, 0,
                                                      1.6,  0,    0,   0,   1.5, 0};

/// The countryside beyond the rim is treated as water, since neither needs a road.
DistrictType type_across(const City& city, const std::optional<std::size_t>& other) {
  return other ? *district_type_of(city.neighborhoods[*other]) : DistrictType::water;
}

/// The shortest cut across an edge that leaves 38% or more of the area on each side, with a heavy
/// penalty for ending near a junction.
Polyline best_street_across(const Ring& ring, const KeepOuts& junctions) {
  Polyline best;
  double least = INFINITY;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    const Vec2 direction = left_of((b - a).normalized());
    for (const double share : {0.5, 0.44, 0.56, 0.38, 0.62}) {
      const Polyline cut = chord_through(ring, balanced_cut(ring, direction, share), direction);
      if (cut.empty()) continue;
      double cost = length_of(cut) * (1 + 2 * std::abs(share - 0.5));
      for (const Vec2& end : cut) cost *= junctions.is_clear(end, 24) ? 1 : 3;
      if (cost >= least) continue;
      least = cost;
      best = cut;
    }
  });
  return best;
}

void split_into_blocks(const Ring& ring, double block_area, KeepOuts& junctions,
                       std::vector<Polyline>& streets) {
  if (signed_area(ring) < 1.45 * block_area) return;
  const Polyline street = best_street_across(ring, junctions);
  if (street.empty()) return;
  for (const Vec2& end : street) junctions.add_point(end);
  streets.push_back(street);
  split_into_blocks(clip_left_of(ring, street[0], street[1] - street[0]), block_area, junctions,
                    streets);
  split_into_blocks(clip_left_of(ring, street[0], street[0] - street[1]), block_area, junctions,
                    streets);
}

/// Piers off one edge of a harbor, but none that would reach nearer to another shore.
void add_piers(std::vector<Wall>& walls, const City& city, const DistrictBorders& borders,
               std::size_t index, std::size_t edge, Random& random) {
  const Neighborhood& harbor = city.neighborhoods[index];
  const Vec2& a = harbor.outline.outer[edge];
  const Vec2& b = harbor.outline.outer[(edge + 1) % harbor.outline.outer.size()];
  const GroundFrame frame{b, (a - b).normalized()};
  const double length = (b - a).norm();
  const int count = static_cast<int>((length - 20) / 32);
  for (int i = 0; i < count; ++i) {
    const double x = length / 2 + 32 * (i - (count - 1) / 2.0);
    const double reach = district_quay + random.uniform(32, 58);
    const Polyline line = frame.to_world(Polyline{{x, district_quay - 6}, {x, reach}});
    const auto is_in_the_way = [&](const std::optional<std::size_t>& other) {
      return other != index && type_across(city, other) != DistrictType::water &&
             distance_to(city.neighborhoods[*other].outline, line[1]) < reach + 8;
    };
    if (std::ranges::any_of(borders[*borders[index][edge]], is_in_the_way)) continue;
    walls.push_back({0, harbor.id, rounded_points(line), 8, bank_height, "pier"});
  }
}

/// The edges of a district along which the city wall runs.
std::vector<Polyline> walled_edges(const City& city, const DistrictBorders& borders,
                                   std::size_t index) {
  const Neighborhood& district = city.neighborhoods[index];
  if (!district.walled || district_type_of(district) == DistrictType::water) return {};
  const Ring& ring = district.outline.outer;
  std::vector<Polyline> edges;
  for (std::size_t edge = 0; edge < ring.size(); ++edge) {
    const auto& other = borders[index][edge];
    if (type_across(city, other) != DistrictType::water && city.neighborhoods[*other].walled)
      continue;
    edges.push_back({ring[edge], ring[(edge + 1) % ring.size()]});
  }
  return edges;
}

/// Adds a street along the inside of the wall, and returns the land within it.
Ring within_wall_street(Ring ring, const std::vector<Polyline>& edges,
                        std::vector<Polyline>& streets) {
  constexpr double inset = 31;
  for (const Polyline& edge : edges)
    ring = clip_left_of(ring, offset_line(edge, inset)[0], edge[1] - edge[0]);
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    const auto follows = [&](const Polyline& edge) {
      const Vec2 way = (edge[1] - edge[0]).normalized();
      return std::abs(cross(way, a - edge[0]) - inset) + std::abs(cross(way, b - edge[0]) - inset) <
             0.01;
    };
    if (std::ranges::none_of(edges, follows)) return;
    if (streets.empty() || streets.back().back() != a) streets.push_back({a});
    streets.back().push_back(b);
  });
  return ring;
}

}  // namespace

std::optional<Road> border_road(const City& city, const DistrictBorders& borders, std::size_t index,
                                std::size_t edge, const Skyline& skyline) {
  const DistrictType here = *district_type_of(city.neighborhoods[index]);
  const DistrictType there = type_across(city, borders[index][edge]);
  if (here == DistrictType::water && there == DistrictType::water) return std::nullopt;
  const Ring& ring = city.neighborhoods[index].outline.outer;
  const Polyline line{ring[edge], ring[(edge + 1) % ring.size()]};
  if (is_countryside(here) && is_countryside(there)) return road_of_class(RoadClass::lane, line);
  const bool central = skyline.intensity_at((line[0] + line[1]) / 2) > 0.4;
  return road_of_class(central ? RoadClass::main : RoadClass::major, line);
}

std::vector<Road> district_streets(const City& city, const DistrictBorders& borders,
                                   std::size_t index, const CityOptions& options,
                                   KeepOuts& junctions) {
  const Neighborhood& district = city.neighborhoods[index];
  const DistrictType type = *district_type_of(district);
  std::vector<Polyline> lines;
  if (type == DistrictType::plaza || type == DistrictType::religious) {
    const Ring square = district_square(district);
    lines.push_back(closed_line(square));
    for (std::size_t i = 0; i < square.size(); i += 2) {
      const std::size_t next = (i + 1) % square.size();
      lines.push_back({(square[i] + square[next]) / 2,
                       (district.outline.outer[i] + district.outline.outer[next]) / 2});
    }
  } else if (const double area = district_block_areas[static_cast<std::size_t>(type)]; area > 0) {
    const Ring ring =
        within_wall_street(district.outline.outer, walled_edges(city, borders, index), lines);
    for (const Polyline& line : lines) {
      for (const Vec2& corner : line) junctions.add_point(corner);
    }
    split_into_blocks(ring, area * std::pow(options.street_pitch(), 2), junctions, lines);
  }
  std::vector<Road> streets;
  streets.reserve(lines.size());
  for (Polyline& line : lines) {
    streets.push_back(road_of_class(RoadClass::minor, std::move(line)));
    streets.back().neighborhood = district.id;
  }
  return streets;
}

std::vector<Wall> district_walls(const City& city, const DistrictBorders& borders,
                                 std::size_t index, const CityOptions& options) {
  // Far enough in for a tower, turned any way, to clear the widest road.
  constexpr double inset = 16.5;
  constexpr double tower = 7;
  const Neighborhood& district = city.neighborhoods[index];
  const Ring& ring = district.outline.outer;
  const DistrictType type = *district_type_of(district);
  std::vector<Wall> walls;
  Random random(options.seed, "piers", district.id);
  for (std::size_t edge = 0; edge < ring.size() && type == DistrictType::harbor; ++edge) {
    if (!borders[index][edge] || type_across(city, borders[index][edge]) != DistrictType::water)
      continue;
    add_piers(walls, city, borders, index, edge, random);
  }
  const std::vector<Polyline> edges = walled_edges(city, borders, index);
  if (edges.empty()) return walls;

  const auto faces_out = [&](const Vec2& point) {
    return std::ranges::any_of(
        edges, [&](const Polyline& edge) { return distance_to(edge, point) < inset + 1; });
  };
  const double height = std::min(9.0, options.max_height);
  const double tower_height = std::min(15.0, options.max_height);
  std::vector<Vec2> towers;
  for (const Polygon& inner : buffered({district.outline}, -inset)) {
    for_each_edge(inner.outer, [&](const Vec2& a, const Vec2& b) {
      if ((b - a).norm() < 1 || !faces_out((a + b) / 2)) return;
      walls.push_back({0, district.id, rounded_points({a, b}), 3, height, "city-wall"});
      const Vec2 half = (b - a).normalized() * (tower / 2);
      for (const Vec2& end : {a, b}) {
        if (std::ranges::any_of(towers,
                                [&](const Vec2& other) { return (other - end).norm() < 10; }))
          continue;
        towers.push_back(end);
        walls.push_back({0, district.id, rounded_points({end - half, end + half}), tower,
                         tower_height, "city-wall"});
      }
    });
  }
  return walls;
}

std::vector<Water> district_waters(const World& world, const DistrictBorders& borders) {
  const City& city = world.city;
  const Waterside already(city.waters);
  const double beyond = 2 * world.terrain.bounds().diagonal().norm() / city.size.minCoeff();
  Polygons cells;
  std::vector<const Neighborhood*> flooded;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    const Neighborhood& district = city.neighborhoods[i];
    const Ring& ring = district.outline.outer;
    if (district_type_of(district) != DistrictType::water || !already.is_dry(centroid_of(ring)))
      continue;
    flooded.push_back(&district);
    cells.push_back(district.outline);
    for (std::size_t edge = 0; edge < ring.size(); ++edge) {
      if (borders[i][edge]) continue;
      const Vec2& a = ring[edge];
      const Vec2& b = ring[(edge + 1) % ring.size()];
      cells.push_back({{b, a, a + beyond * (a - city.center), b + beyond * (b - city.center)}});
    }
  }
  if (cells.empty()) return {};

  constexpr double rounding = 30;
  const Polygons shapes = buffered(buffered(cells, -district_quay - rounding, Corners::round),
                                   rounding, Corners::round);
  std::vector<Water> waters;
  for (const Polygon& shape : intersection_of(shapes, {{corners_of(world.terrain.bounds())}})) {
    const auto distance = [&](const Neighborhood* district) {
      return distance_to(shape, centroid_of(district->outline.outer));
    };
    const auto within = std::ranges::find(flooded, 0.0, distance);
    const Neighborhood* owner =
        within != flooded.end() ? *within : std::ranges::min(flooded, {}, distance);
    waters.push_back({0, owner->id, "", rounded_polygon(simplified(shape, 0.1))});
  }
  return waters;
}

}  // namespace spokecity
