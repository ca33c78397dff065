#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/map_objects.h"
#include "formats/import/polygon_repair.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// The valid pieces of ground within the bounds; none, with the reason counted, if it is skipped.
Polygons ground_within(const Polygons& shapes, const FeatureTags& tags, const Box2& bounds,
                       ImportTally& tally) {
  const SoundPolygons sound = sound_polygons(shapes);
  Polygons kept = sound_polygons(intersection_of(sound.polygons, {{corners_of(bounds)}})).polygons;
  if (is_underground(tags)) {
    ++tally.skipped["underground"];
    return {};
  }
  if (kept.empty()) {
    ++tally.skipped[sound.polygons.empty() ? Message("no area, even after repair")
                                           : "outside the city"];
  } else if (sound.repaired) {
    ++tally.repaired;
  }
  return kept;
}

/// Its areas, or the banks of a river that is drawn as a line.
Polygons water_shapes_of(const MapFeature& feature) {
  constexpr double usual_width = 10;
  const double width = parse_length(feature.tags.text("width")).value_or(usual_width);
  Polygons shapes = feature.polygons;
  for (const Polyline& line : feature.lines) {
    if (line.size() < 2) continue;
    std::ranges::move(buffered_line(line, std::clamp(width, 1.0, 500.0) / 2),
                      std::back_inserter(shapes));
  }
  return shapes;
}

std::vector<Polyline> coastlines_of(const MapFeature& feature) {
  std::vector<Polyline> lines = feature.lines;
  for (const Polygon& island : feature.polygons) {
    // The source may have turned the ring round.
    if (!island.outer.empty()) lines.push_back(closed_line(oriented(island).outer));
  }
  std::erase_if(lines, [](const Polyline& line) { return line.size() < 2; });
  return lines;
}

Tree tree_from_tags(const FeatureTags& tags, const Vec2& position) {
  Tree tree{.position = to_millimetre(position)};
  const double height = parse_length(tags.text("height")).value_or(0);
  if (height >= 1 && height <= 120) tree.height = to_millimetre(height);
  const double crown = parse_length(tags.text("diameter_crown")).value_or(0);
  tree.radius =
      to_millimetre(crown >= 1 && crown <= 60 ? crown / 2 : std::min(tree.height / 3, 8.0));
  if (tags.is_any("leaf_type", {"needleleaved"})) tree.kind = TreeKind::conifer;
  return tree;
}

}  // namespace

void add_map_parks(const std::vector<MapFeature>& features, City& city, ImportTally& tally) {
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::park) continue;
    const std::string_view texture = ground_texture_of(feature.tags);
    for (Polygon& piece : ground_within(feature.polygons, feature.tags, city.bounds(), tally)) {
      city.flat_buildings.push_back({.footprint = std::move(piece),
                                     .texture = std::string(texture.empty() ? "park" : texture)});
    }
  }
  // Later ones are drawn on top, and a lawn should show on its square.
  std::ranges::stable_sort(city.flat_buildings, std::greater{}, [](const FlatBuilding& each) {
    return area_of(std::get<Polygon>(each.footprint));
  });
}

void pave_town_centres(City& city) {
  constexpr double large_building = 300;
  constexpr double least_centre = 30'000;
  constexpr double half_street = 18;
  constexpr double forecourt = 7;
  Polygons large;
  for (const Building& building : city.buildings) {
    const Polygon outline = outline_of(building.body.footprint);
    if (area_of(outline) >= large_building) large.push_back({convex_hull_of(outline.outer)});
  }
  Polygons centres = buffered(buffered(large, half_street), forecourt - half_street);
  std::erase_if(centres, [&](const Polygon& centre) { return area_of(centre) < least_centre; });
  std::vector<FlatBuilding> paving;
  for (Polygon& piece :
       sound_polygons(intersection_of(centres, {{corners_of(city.bounds())}})).polygons) {
    paving.push_back({.footprint = std::move(piece), .texture = "yard"});
  }
  city.flat_buildings.insert(city.flat_buildings.begin(), paving.begin(), paving.end());
}

void add_map_water(const std::vector<MapFeature>& features, City& city, ImportTally& tally) {
  std::vector<Polyline> coast;
  std::size_t coast_features = 0;
  for (const MapFeature& feature : features) {
    if (feature.kind == FeatureKind::coastline) {
      std::ranges::move(coastlines_of(feature), std::back_inserter(coast));
      ++coast_features;
    }
    if (feature.kind != FeatureKind::water) continue;
    for (Polygon& piece :
         ground_within(water_shapes_of(feature), feature.tags, city.bounds(), tally)) {
      city.waters.push_back(
          {.name = std::string(feature.tags.text("name")), .outline = std::move(piece)});
    }
  }
  if (coast_features == 0) return;
  Polygons sea = sound_polygons(sea_beside(coast, city.bounds())).polygons;
  if (sea.empty()) tally.skipped["a coastline that closes off no sea"] += coast_features;
  for (Polygon& piece : sea) city.waters.push_back({.outline = std::move(piece)});
}

void add_map_trees(const std::vector<MapFeature>& features, City& city, ImportTally& tally) {
  BoxIndex index;
  for (const Building& building : city.buildings) {
    index.add(bounds_of(outline_of(building.body.footprint)));
  }
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::tree) continue;
    const std::size_t before = city.trees.size();
    Message reason = "not a point";
    for (const Vec2& point : feature.points) {
      const bool housed = std::ranges::any_of(index.find(Box2(point)), [&](std::size_t i) {
        return contains(outline_of(city.buildings[i].body.footprint), point);
      });
      reason = housed ? Message("inside a building") : "outside the city";
      if (!housed && city.bounds().contains(point)) {
        city.trees.push_back(tree_from_tags(feature.tags, point));
      }
    }
    if (city.trees.size() == before) ++tally.skipped[reason];
  }
}

}  // namespace spokecity
