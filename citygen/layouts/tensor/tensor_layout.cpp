#include <algorithm>

#include "citygen/blocks/blocks.h"
#include "citygen/layouts/layout.h"
#include "citygen/layouts/seeded_water.h"
#include "citygen/layouts/tensor/streamlines.h"
#include "citygen/layouts/water_levels.h"
#include "citygen/streets/road_classes.h"
#include "citygen/streets/tidy_streets.h"
#include "citygen/streets/waterside.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// A grid for each square kilometre, each turned a little from `rotation`, a radial field inland of
/// the centre, and in a large city a few more.
std::vector<BasisField> seeded_fields(const CityOptions& options, double rotation) {
  Random random(options.seed, "fields");
  const Eigen::Array2i counts = (options.size / 1000).array().round().cast<int>().max(1);
  const Vec2 cell = options.size.array() / counts.cast<double>();
  const double scale = std::min(options.size.minCoeff(), 2000.0);
  const Vec2 hub = options.center - 0.1 * scale * rotation_vector(rotation + random.uniform(-1, 1));
  std::vector<BasisField> fields{{FieldKind::radial, hub, 0.15 * scale}};
  for (int row = 0; row < counts.y(); ++row) {
    for (int column = 0; column < counts.x(); ++column) {
      const Vec2 middle = options.bounds().min() + cell.cwiseProduct(Vec2(column + 0.5, row + 0.5));
      fields.push_back(
          {FieldKind::grid, middle, 0.5 * cell.maxCoeff(), rotation + random.uniform(-0.55, 0.55)});
      if (random.chance(0.12) && (middle - hub).norm() > 1500) {
        fields.push_back({FieldKind::radial, middle, 260});
      }
    }
  }
  return fields;
}

/// Adds the lines' stretches within the rim as roads, with fewer points.
void add_roads_within(std::vector<Road>& roads, const std::vector<Polyline>& lines, RoadClass kind,
                      const Box2& rim) {
  for (const Polyline& line : lines) {
    for (Polyline& piece : line_inside(simplified_line(line, 0.35), {{corners_of(rim)}})) {
      if (length_of(piece) > 20) roads.push_back(road_of_class(kind, std::move(piece)));
    }
  }
}

/// Smooth lines a quay's width back from all water.
std::vector<Polyline> waterfront_lines(const std::vector<Water>& waters) {
  constexpr double smoothing = 40;
  constexpr double quay = 25;
  const Polygons outlines = outlines_of(waters);
  std::vector<Polyline> lines;
  for (const Polygon& shape :
       buffered(buffered(outlines, quay + smoothing, Corners::round), -smoothing, Corners::round)) {
    lines.push_back(closed_line(shape.outer));
    for (const Ring& island : shape.holes) lines.push_back(closed_line(island));
  }
  return lines;
}

std::vector<Polyline> lines_of_roads(const std::vector<Road>& roads) {
  std::vector<Polyline> lines;
  lines.reserve(roads.size());
  for (const Road& road : roads) lines.push_back(road.points);
  return lines;
}

/// Makes a neighborhood of each face of the major roads, and returns those chosen as parks.
PolygonLookup divide_into_quarters(City& city, const std::vector<Road>& majors,
                                   const Waterside& waterside, const CityOptions& options) {
  const double block_area = std::pow(options.street_pitch(), 2);
  const Skyline skyline = options.skyline();
  Random random(options.seed, "parks");
  std::vector<std::pair<double, std::size_t>> candidates;
  for (const Block& block : find_blocks(majors)) {
    const Polygon outline = rounded_polygon({block.outline});
    const double area = signed_area(outline.outer);
    if (area < block_area || outline_fault(outline)) continue;
    const Vec2 middle = centroid_of(outline.outer);
    if (!waterside.is_dry(middle, 0.2 * std::sqrt(area))) continue;
    if (area > 4 * block_area && area < 16 * block_area) {
      // Parks lie between downtown and the suburbs.
      const double misfit = std::abs(skyline.intensity_at(middle) - 0.15);
      candidates.emplace_back(misfit + random.uniform(0, 0.3), city.neighborhoods.size());
    }
    city.neighborhoods.push_back({static_cast<Id>(city.neighborhoods.size() + 1), "", "", outline});
  }
  std::ranges::sort(candidates);
  candidates.resize(std::min(candidates.size(), candidates.size() / 8 + 1));
  PolygonLookup parks;
  for (const auto& candidate : candidates) parks.add(city.neighborhoods[candidate.second].outline);
  return parks;
}

}  // namespace

StreetSketch lay_streamlines(World& world, const CityOptions& options) {
  City& city = world.city;
  const Box2 rim = rim_of(options.bounds());
  const double seaward = rotation_of(seaward_direction(world.terrain, options));
  add_water(world, coast_and_river(world.terrain, options));
  const Waterside waterside(city.waters);

  std::vector<Road> roads;
  add_roads_within(roads, waterfront_lines(city.waters), RoadClass::major, rim);
  TensorField field(options.bounds(), options.fields.empty() ? seaward : 0);
  for (const BasisField& basis :
       options.fields.empty() ? seeded_fields(options, seaward) : options.fields) {
    field.add(basis, world.terrain);
  }
  for (const Road& road : roads) field.align_with(road.points);

  const double pitch = options.street_pitch();
  PolygonLookup parks;
  const auto trace_level = [&](RoadClass kind, double blocks_apart) {
    const StreamlineOptions level{
        rim,
        {0.92 * pitch * blocks_apart, 1.35 * pitch * blocks_apart},
        std::max(0.42 * pitch, 26.0),
        [&](const Vec2& point) { return !waterside.is_dry(point) || parks.holds(point); },
        kind == RoadClass::minor ? 0.0 : 250.0};
    add_roads_within(roads, trace_streamlines(field, lines_of_roads(roads), level), kind, rim);
  };
  trace_level(RoadClass::main, 6);
  trace_level(RoadClass::major, 3);

  // The rim road is left out of the separation test: streets meet it at any angle.
  const Road rim_road = road_of_class(RoadClass::major, closed_line(corners_of(rim)));
  roads.insert(roads.begin(), rim_road);
  // Slopes are checked later, once minor streets have split these roads into short segments.
  const std::vector<Road> majors = tidy_streets(roads, city, Terrain(), {.trunk_roads = 1}).roads;
  parks = divide_into_quarters(city, majors, waterside, options);
  roads = majors;
  std::erase_if(roads, [&](const Road& road) {
    return std::ranges::all_of(
               road.points,
               [&](const Vec2& point) { return distance_to(rim_road.points, point) < 1; }) &&
           distance_to(rim_road.points, station_at(road.points, length_of(road.points) / 2).point) <
               1;
  });
  const auto inner_majors = static_cast<std::ptrdiff_t>(roads.size());
  trace_level(RoadClass::minor, 1);
  roads.erase(roads.begin(), roads.begin() + inner_majors);
  roads.insert(roads.begin(), majors.begin(), majors.end());

  return {std::move(roads),
          {.trunk_roads = majors.size()},
          [parks = std::move(parks), skyline = options.skyline(),
           seed = options.seed](const Vec2& point) {
            return parks.holds(point) ? Zone{LandUse::park} : zone_under(skyline, point, seed);
          }};
}

}  // namespace spokecity
