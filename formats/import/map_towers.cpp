#include <algorithm>
#include <map>

#include "formats/import/lengths.h"
#include "formats/import/map_objects.h"
#include "world/geometry/box_index.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/stretch.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// The variant of a mast that is a single tube.
constexpr std::uint32_t monopole_variant = 1;

double within_model_heights(const Prop& prop, double height) {
  const PropModel& model = model_of(prop);
  return to_millimetre(std::clamp(height, model.least_height, model.most_height));
}

/// A point, or the middle of an outline.
Vec2 place_of_tower(const MapFeature& feature) {
  Box2 box;
  for_each_point_list(feature, [&](const Polyline& points) { box.extend(bounds_of(points)); });
  return to_millimetre(Vec2(box.center()));
}

/// Its height is 0 where the map gives none.
Prop tower_from_tags(const FeatureTags& tags, const Vec2& place) {
  Prop tower{.model = std::string(tower_model_of(tags)), .points = {place}};
  if (tags.is_any("man_made", {"antenna", "tower"}) && tower.model == "mast") {
    tower.variant = monopole_variant;
  }
  if (const auto height = plausible_height(parse_length(tags.text("height")))) {
    tower.height = within_model_heights(tower, *height);
  }
  return tower;
}

/// A mast or a chimney within a building, and no taller, stands on the roof. It is stretched from
/// the ground, so that it never floats.
void raise_above_roof(Prop& tower, const City& city, const BoxIndex& buildings) {
  constexpr double usual_on_roof = 6;
  if (tower.model != "mast" && tower.model != "chimney") return;
  for (const std::size_t found : buildings.find(Box2(tower.points[0]))) {
    const Volume& body = city.buildings[found].body;
    if (height_of(tower) > body.height || !contains(outline_of(body.footprint), tower.points[0]))
      continue;
    tower.height = within_model_heights(
        tower, body.height + (tower.height > 0 ? tower.height : usual_on_roof));
  }
}

/// Strings wires from support to support, and puts a support at each point that has none.
class PowerLineBuilder {
 public:
  explicit PowerLineBuilder(City& city) : city_(city) {
    for (std::size_t i = 0; i < city.props.size(); ++i) {
      const Prop& prop = city.props[i];
      if (prop.model != "pylon" && prop.model != "pole") continue;
      supports_[{prop.points[0].x(), prop.points[0].y()}] = {i, false};
    }
  }

  /// Takes the spans that reach into the city. False if there are none.
  bool add(const Polyline& line, std::string_view usual_model) {
    constexpr double shortest_span = 1;
    constexpr double longest_span = 2900;
    const Prop usual = usual_support(line, usual_model);
    bool added = false;
    for (std::size_t i = 1; i < line.size(); ++i) {
      const double length = (line[i] - line[i - 1]).norm();
      if (length < shortest_span || length > longest_span ||
          stretch_in_box(city_.bounds(), line[i - 1], line[i]).empty()) {
        continue;
      }
      std::array ends{support_at(line, i - 1, usual), support_at(line, i, usual)};
      // The wires of a span have one height, which is that of the lower support's arms.
      const Prop lower = std::ranges::min(ends, {}, height_of);
      for (Prop& end : ends) {
        const bool backwards = rotation_vector(end.rotation).dot(line[i] - line[i - 1]) < 0;
        end = {.model = lower.model,
               .points = end.points,
               .rotation = end.rotation + (backwards ? pi : 0),
               .height = lower.height};
      }
      for (Prop& wire : wires_along(ends)) {
        if (!prop_fault(wire)) city_.props.push_back(std::move(wire));
      }
      added = true;
    }
    return added;
  }

 private:
  struct Support {
    std::size_t prop;
    bool is_turned;  ///< Along a line.
  };

  /// With the median of the heights that the map gives for such supports on this line.
  Prop usual_support(const Polyline& line, std::string_view model) const {
    Prop usual{.model = std::string(model)};
    std::vector<double> heights;
    for (const Vec2& point : line) {
      const auto found = supports_.find({point.x(), point.y()});
      if (found == supports_.end()) continue;
      const Prop& prop = city_.props[found->second.prop];
      if (prop.model == model && prop.height > 0) heights.push_back(prop.height);
    }
    std::ranges::sort(heights);
    if (!heights.empty()) usual.height = heights[heights.size() / 2];
    return usual;
  }

  Prop support_at(const Polyline& line, std::size_t i, const Prop& usual) {
    const auto [found, fresh] =
        supports_.try_emplace({line[i].x(), line[i].y()}, Support{city_.props.size(), false});
    if (fresh) city_.props.push_back({.model = usual.model, .points = {line[i]}});
    Prop& support = city_.props[found->second.prop];
    if (!std::exchange(found->second.is_turned, true)) {
      const Vec2 along = (line[std::min(i + 1, line.size() - 1)] - line[i]).normalized() +
                         (line[i] - line[i == 0 ? 0 : i - 1]).normalized();
      support.rotation = radians(std::round(degrees(rotation_of(along)) * 10) / 10);
      if (support.height == 0 && support.model == usual.model) support.height = usual.height;
    }
    return support;
  }

  City& city_;
  std::map<std::pair<double, double>, Support> supports_;
};

}  // namespace

void add_map_towers(const std::vector<MapFeature>& features, City& city, ImportTally& tally) {
  BoxIndex buildings;
  for (const Building& building : city.buildings) {
    buildings.add(bounds_of(outline_of(building.body.footprint)));
  }
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::tower) continue;
    Prop tower = tower_from_tags(feature.tags, place_of_tower(feature));
    if (!city.bounds().contains(tower.points[0])) {
      ++tally.skipped["outside the city"];
      continue;
    }
    ++(tower.height > 0 ? tally.height_given : tally.height_default["no height that can be used"]);
    raise_above_roof(tower, city, buildings);
    city.props.push_back(std::move(tower));
  }
}

void add_map_power_lines(const std::vector<MapFeature>& features, City& city, ImportTally& tally) {
  PowerLineBuilder builder(city);
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::power_line) continue;
    if (is_underground(feature.tags) || feature.tags.is_any("line", {"busbar", "bay"})) {
      ++tally.skipped["underground, or within a substation"];
      continue;
    }
    const char* model = feature.tags.is_any("power", {"line"}) ? "pylon" : "pole";
    bool added = false;
    for (const Polyline& line : feature.lines)
      added = builder.add(rounded_points(line), model) || added;
    if (!added) ++tally.skipped["outside the city"];
  }
}

}  // namespace spokecity
