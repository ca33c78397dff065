#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/map_objects.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

struct HighwayClass {
  std::string_view name;
  RoadType type;
  double width;  ///< With traffic both ways.
  double pavement;
};

constexpr HighwayClass own_road_class(RoadType type) {
  const RoadWidths usual = usual_widths(type);
  return {name_of(type, road_type_names), type, usual.width, usual.pavement};
}

/// OpenStreetMap's classes, and a city file's own.
constexpr std::array<HighwayClass, 20> road_classes{{
    {"motorway", RoadType::major, 15, 0},
    {"trunk", RoadType::major, 14, 0},
    {"primary", RoadType::major, 11, 2.5},
    {"secondary", RoadType::major, 9, 2.5},
    {"tertiary", RoadType::minor, 8, 2.5},
    {"unclassified", RoadType::minor, 7, 2.5},
    {"residential", RoadType::minor, 7, 2.5},
    {"road", RoadType::minor, 7, 2.5},
    {"living_street", RoadType::minor, 5.5, 0},
    {"busway", RoadType::minor, 7, 0},
    {"service", RoadType::minor, 4, 0},
    {"track", RoadType::path, 3, 0},
    {"pedestrian", RoadType::path, 6, 0},
    {"footway", RoadType::path, 2, 0},
    {"cycleway", RoadType::path, 2, 0},
    {"path", RoadType::path, 2, 0},
    {"steps", RoadType::path, 2, 0},
    {"bridleway", RoadType::path, 2, 0},
    own_road_class(RoadType::major),
    own_road_class(RoadType::minor),
}};

const HighwayClass* road_class_named(std::string name) {
  if (name.ends_with("_link")) name.resize(name.size() - 5);
  const auto* found = std::ranges::find(road_classes, name, &HighwayClass::name);
  return found == road_classes.end() ? nullptr : found;
}

/// Null for a `highway` that is no way to travel, such as a platform or one that is only planned.
const HighwayClass* road_class_of(const FeatureTags& tags) {
  if (tags.has("highway")) return road_class_named(tags.word("highway"));
  for (const char* key : {"fclass", "class", "type"}) {
    if (const HighwayClass* found = road_class_named(tags.word(key))) return found;
  }
  return road_class_named("road");
}

Road road_from_tags(const FeatureTags& tags, const HighwayClass& road_class) {
  constexpr double lane_width = 3.25;
  constexpr double widest = 60;
  Road road{.type = road_class.type,
            .width = road_class.width,
            .pavement = road_class.pavement,
            .name = std::string(tags.text("name"))};
  const double width = parse_length(tags.text("width")).value_or(0);
  const double lanes = parse_map_number(tags.text("lanes")).value_or(0);
  if (width >= 1 && width <= widest) {
    road.width = to_millimetre(width);
  } else if (road.type != RoadType::path && lanes >= 1 && lanes * lane_width <= widest) {
    road.width = to_millimetre(std::max(lanes * lane_width, 4.5));
  } else if (road.type != RoadType::path && tags.is_any("oneway", {"yes", "-1"})) {
    road.width = std::min(road.width, std::max(road.width / 2, 5.5));
  }
  if (tags.is_any("sidewalk", {"no", "none"})) road.pavement = 0;
  return road;
}

/// 1 for traffic along the way alone, -1 for against it, and 0 for both.
int one_way_direction_of(const FeatureTags& tags) {
  if (tags.is_any("oneway", {"-1", "reverse"})) return -1;
  const bool implied =
      tags.text("oneway").empty() && (tags.is_any("junction", {"roundabout", "circular"}) ||
                                      tags.is_any("highway", {"motorway", "motorway_link"}));
  return implied || tags.is_any("oneway", {"yes", "true", "1"}) ? 1 : 0;
}

MapRoadLevel level_from_tags(const FeatureTags& tags) {
  const bool bridge = tags.has("bridge");
  const double layer = parse_number(tags.text("layer")).value_or(bridge ? 1 : 0);
  // A bridge is above whatever shares its layer, unless that is a bridge too.
  return {bridge, tags.is_any("highway", {"steps"}),
          2 * static_cast<int>(std::clamp(layer, -10.0, 10.0)) + (bridge ? 1 : 0)};
}

std::vector<Polyline> lines_within(const std::vector<Polyline>& lines, const Box2& bounds) {
  std::vector<Polyline> kept;
  for (const Polyline& line : lines) {
    if (line.size() < 2) continue;
    const bool whole = bounds.contains(bounds_of(line));
    for (Polyline& piece :
         whole ? std::vector<Polyline>{line} : line_inside(line, {{corners_of(bounds)}})) {
      piece = rounded_points(std::move(piece));
      if (piece.size() >= 2) kept.push_back(std::move(piece));
    }
  }
  return kept;
}

}  // namespace

MapLevels add_map_roads(const std::vector<MapFeature>& features, CityDetail detail, City& city,
                        ImportSummary& summary) {
  ImportTally& tally = summary.roads;
  MapLevels levels;
  for (const MapFeature& feature : features) {
    if (feature.kind == FeatureKind::railway) {
      std::ranges::move(lines_within(feature.lines, city.bounds()),
                        std::back_inserter(levels.railways));
    }
    if (feature.kind != FeatureKind::road) continue;
    const FeatureTags& tags = feature.tags;
    const HighwayClass* road_class = road_class_of(tags);
    std::vector<Polyline> lines = lines_within(feature.lines, city.bounds());
    if (road_class == nullptr) {
      ++tally.skipped["not a class of road or path"];
    } else if (is_underground(tags) || tags.has("indoor")) {
      ++tally.skipped["underground or indoors"];
    } else if (tags.is_any("footway", {"sidewalk", "crossing"}) ||
               tags.is_any("cycleway", {"sidewalk", "crossing"})) {
      ++tally.skipped["a pavement or crossing, which its road draws"];
    } else if (lines.empty()) {
      ++tally.skipped[feature.lines.empty() ? Message("not a line") : Message("outside the city")];
    } else {
      const bool driven = detail == CityDetail::full && road_class->type != RoadType::path;
      const int direction = driven ? one_way_direction_of(tags) : 0;
      const MapRoadLevel level = level_from_tags(tags);
      if (level.bridge) ++summary.bridges;
      for (Polyline& line : lines) {
        if (direction < 0) std::ranges::reverse(line);
        city.roads.push_back(road_from_tags(tags, *road_class));
        city.roads.back().points = std::move(line);
        city.roads.back().one_way = direction != 0;
        levels.roads.push_back(level);
      }
    }
  }
  return levels;
}

}  // namespace spokecity
