#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "formats/city/city_file.h"
#include "formats/files/text_file.h"
#include "formats/text/xml_reader.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"
#include "world/props/prop_models.h"
#include "world/validity.h"

namespace spokecity {
namespace {

constexpr Bounds coordinate_bounds{-farthest_coordinate, farthest_coordinate};
constexpr Bounds length_bounds{shortest_length, widest_city};
constexpr Bounds height_bounds{shortest_length, tallest_object};
constexpr Bounds width_bounds{shortest_length, widest_line};

/// Reads the elements inside <city> into it.
class CityReader {
 public:
  explicit CityReader(City& city) : city_(city) {}

  void read_contents(const XmlElement& top) {
    const auto children = top.children({"generator", "neighborhood", "road", "building",
                                        "flat-building", "tree", "water", "wall", "place", "prop"});
    // Neighborhoods need their ids at once, and a later element may claim any free one.
    for (const XmlElement& child : children) note_greatest_id(child);
    for (const XmlElement& child : children) {
      if (child.name() == "generator") {
        read_generator(child);
      } else if (child.name() == "neighborhood") {
        read_neighborhood(child);
      } else {
        read_object(child, 0);
      }
    }
  }

 private:
  static std::vector<XmlElement> members_of(const XmlElement& neighborhood) {
    return neighborhood.children(
        {"hole", "road", "building", "flat-building", "tree", "water", "wall", "place", "prop"});
  }

  static Id given_id(const XmlElement& element) {
    return static_cast<Id>(element.whole_number("id", {1, greatest_id}).value_or(0));
  }

  void note_greatest_id(const XmlElement& element) {
    if (element.name() == "generator") return;
    greatest_ = std::max(greatest_, given_id(element));
    if (element.name() != "neighborhood") return;
    for (const XmlElement& member : members_of(element)) note_greatest_id(member);
  }

  Id read_id(const XmlElement& element) {
    const Id id = given_id(element);
    if (id == 0) {
      if (greatest_ == greatest_id) element.fail("has no id, and none is left above the greatest");
      return ++greatest_;
    }
    const auto [first, fresh] = line_of_id_.emplace(id, element.line());
    if (!fresh) {
      element.fail(fmt::format("has id=\"{}\", as line {} does; change or remove one of them", id,
                               first->second));
    }
    return id;
  }

  Vec2 read_point(const XmlElement& element, std::string_view east, std::string_view north) const {
    return element.pair(east, north, coordinate_bounds) + city_.center;
  }

  Polyline read_points(const XmlElement& element, std::size_t fewest) const {
    Polyline points = element.points("points", coordinate_bounds, fewest);
    for (Vec2& point : points) point += city_.center;
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.size() < 2) element.fail("has all its points in one place; give it some length");
    return points;
  }

  Ring read_ring(const XmlElement& element) const {
    Ring ring = read_points(element, 3);
    if (ring.front() == ring.back()) ring.pop_back();
    return ring;
  }

  Polygon read_polygon(const XmlElement& element, const std::vector<XmlElement>& children) const {
    Polygon polygon{read_ring(element)};
    for (const XmlElement& child : children) {
      if (child.name() != "hole") continue;
      child.allow_attributes({"points"});
      child.children({});
      polygon.holes.push_back(read_ring(child));
    }
    if (element.name() == "building" || element.name() == "part") {
      if (const auto fault = corner_count_fault(polygon)) element.fail(*fault);
    }
    if (const auto fault = outline_fault(polygon)) element.fail(*fault);
    return polygon;
  }

  static void refuse_holes(const std::vector<XmlElement>& children) {
    for (const XmlElement& child : children) {
      if (child.name() == "hole") child.fail("needs an outline given by \"points\" round it");
    }
  }

  Footprint read_footprint(const XmlElement& element,
                           const std::vector<XmlElement>& children) const {
    if (element.has("points")) {
      for (const char* name : {"center-east", "center-north", "width", "depth", "rotation"}) {
        if (element.has(name))
          element.fail(fmt::format(R"(has both "points" and "{}"; keep one)", name));
      }
      return read_polygon(element, children);
    }
    refuse_holes(children);
    return Rectangle{read_point(element, "center-east", "center-north"),
                     element.number("width", length_bounds), element.number("depth", length_bounds),
                     radians(element.number("rotation", {-3600, 3600}, 0))};
  }

  Volume read_volume(const XmlElement& element, const std::vector<XmlElement>& children) const {
    Volume volume{read_footprint(element, children), element.number("height", height_bounds),
                  element.number("min-height", {0, tallest_object}, 0),
                  static_cast<RoofShape>(element.choice("roof", roof_shape_names, 0))};
    const bool pitched = volume.roof != RoofShape::flat;
    volume.roof_height = element.number("roof-height", {0, tallest_object},
                                        pitched ? (volume.height - volume.min_height) / 3 : 0);
    volume.texture = trimmed(element.text("texture"));
    volume.roof_texture = trimmed(element.text("roof-texture"));
    volume.color = element.color("color").value_or(Color{});
    if (const auto fault = volume_fault(volume)) element.fail(*fault);
    return volume;
  }

  Building read_building(const XmlElement& element) const {
    static constexpr Names<16> names{"id",           "name",    "use",          "center-east",
                                     "center-north", "width",   "depth",        "rotation",
                                     "points",       "height",  "min-height",   "roof",
                                     "roof-height",  "texture", "roof-texture", "color"};
    element.allow_attributes(names);
    const auto children = element.children({"hole", "part"});
    Building building{.name = element.text("name"),
                      .use = element.text("use"),
                      .body = read_volume(element, children)};
    for (const XmlElement& child : children) {
      if (child.name() != "part") continue;
      child.allow_attributes(NameList(names).subspan(3));
      building.parts.push_back(read_volume(child, child.children({"hole"})));
    }
    if (const auto fault = parts_fault(building)) element.fail(*fault);
    return building;
  }

  /// One for each point that `read_points` keeps; none if the road never leaves the ground.
  std::vector<double> read_rise(const XmlElement& element) const {
    const Polyline points = element.points("points", coordinate_bounds, 2);
    const std::vector<double> given = element.numbers("rise", {0, tallest_object});
    if (given.size() != points.size()) {
      element.fail(fmt::format(R"(has {} values of "rise" for {} points; give one for each point)",
                               given.size(), points.size()));
    }
    std::vector<double> rise{given[0]};
    for (std::size_t i = 1; i < points.size(); ++i) {
      const double run = ((points[i] + city_.center) - (points[i - 1] + city_.center)).norm();
      if (run > 0) {
        rise.push_back(given[i]);
      } else if (given[i] != given[i - 1]) {
        element.fail(
            fmt::format("has rise {} and then {} at one place, its point {}; move the points apart",
                        given[i - 1], given[i], i + 1));
      }
    }
    if (std::ranges::max(rise) == 0) rise.clear();
    return rise;
  }

  Road read_road(const XmlElement& element) const {
    element.allow_attributes(
        {"id", "type", "width", "pavement", "name", "points", "rise", "one-way"});
    Road road;
    road.type = static_cast<RoadType>(element.choice("type", road_type_names, 1));
    const RoadWidths usual = usual_widths(road.type);
    road.width = element.number("width", width_bounds, usual.width);
    road.pavement = element.number("pavement", {0, widest_line}, usual.pavement);
    road.name = element.text("name");
    road.points = read_points(element, 2);
    if (element.has("rise")) road.rise = read_rise(element);
    road.one_way = element.truth("one-way");
    return road;
  }

  FlatBuilding read_flat_building(const XmlElement& element) const {
    element.allow_attributes(
        {"id", "center-east", "center-north", "width", "depth", "rotation", "points", "texture"});
    return {.footprint = read_footprint(element, element.children({"hole"})),
            .texture = std::string(trimmed(element.text("texture")))};
  }

  Tree read_tree(const XmlElement& element) const {
    element.allow_attributes({"id", "east", "north", "height", "radius", "kind", "species"});
    Tree tree{.position = read_point(element, "east", "north")};
    tree.height = element.number("height", height_bounds, tree.height);
    tree.radius = element.number("radius", width_bounds, tree.radius);
    tree.kind = static_cast<TreeKind>(element.choice("kind", tree_kind_names, 0));
    tree.species = static_cast<TreeSpecies>(element.choice("species", tree_species_names, 0));
    return tree;
  }

  Water read_water(const XmlElement& element) const {
    element.allow_attributes({"id", "name", "points"});
    return {.name = element.text("name"),
            .outline = read_polygon(element, element.children({"hole"}))};
  }

  Wall read_wall(const XmlElement& element) const {
    element.allow_attributes({"id", "points", "width", "height", "texture"});
    Wall wall{.points = read_points(element, 2)};
    wall.width = element.number("width", width_bounds, wall.width);
    wall.height = element.number("height", height_bounds, wall.height);
    wall.texture = trimmed(element.text("texture"));
    return wall;
  }

  Prop read_prop(const XmlElement& element) const {
    element.allow_attributes({"id", "model", "east", "north", "points", "rotation", "height",
                              "lift", "color", "variant", "cycle", "green-at", "green-for"});
    Prop prop{.model = lower_case(trimmed(element.text("model")))};
    if (element.has("points") && (element.has("east") || element.has("north"))) {
      element.fail(R"(has both "points" and "east" or "north"; keep one)");
    }
    prop.points = element.has("points") ? read_points(element, 2)
                                        : Polyline{read_point(element, "east", "north")};
    prop.rotation = radians(element.number("rotation", {-3600, 3600}, 0));
    prop.height = element.number("height", {0, tallest_object}, 0);
    prop.lift = element.number("lift", {0, tallest_object}, 0);
    prop.color = element.color("color");
    prop.variant = element.whole_number("variant", {0, 1e9}).value_or(0);
    if (element.has("cycle") || element.has("green-at") || element.has("green-for")) {
      const double cycle = element.number("cycle", {10, 600});
      prop.timing = {cycle, element.number("green-at", {0, cycle}, 0),
                     element.number("green-for", {3, cycle - SignalTiming::amber})};
    }
    if (const auto fault = prop_fault(prop)) element.fail(*fault);
    return prop;
  }

  Place read_place(const XmlElement& element) const {
    element.allow_attributes({"id", "name", "east", "north"});
    return {.name = element.text("name"), .position = read_point(element, "east", "north")};
  }

  void read_object(const XmlElement& element, Id neighborhood) {
    const auto add = [&](auto& list, auto object) {
      object.id = read_id(element);
      object.neighborhood = neighborhood;
      list.push_back(std::move(object));
    };
    const std::string name = element.name();
    if (name == "building") return add(city_.buildings, read_building(element));
    if (name == "flat-building") return add(city_.flat_buildings, read_flat_building(element));
    if (name == "water") return add(city_.waters, read_water(element));
    element.children({});
    if (name == "road") add(city_.roads, read_road(element));
    if (name == "tree") add(city_.trees, read_tree(element));
    if (name == "wall") add(city_.walls, read_wall(element));
    if (name == "place") add(city_.places, read_place(element));
    if (name == "prop") add(city_.props, read_prop(element));
  }

  void read_neighborhood(const XmlElement& element) {
    element.allow_attributes(
        {"id", "name", "type", "points", "elevation", "affluence", "desirability", "walled"});
    const auto members = members_of(element);
    const auto layer = [&](std::string_view name) {
      return element.has(name) ? std::optional(element.number(name, {0, 1})) : std::nullopt;
    };
    if (!element.has("points")) refuse_holes(members);
    const Id id = read_id(element);
    city_.neighborhoods.push_back(
        {id, element.text("name"), element.text("type"),
         element.has("points") ? read_polygon(element, members) : Polygon{}, layer("elevation"),
         layer("affluence"), layer("desirability"), element.truth("walled")});
    for (const XmlElement& member : members) {
      if (member.name() != "hole") read_object(member, id);
    }
  }

  void read_generator(const XmlElement& element) {
    for (auto& setting : element.attributes()) city_.generator.push_back(std::move(setting));
    for (const XmlElement& option : element.children({"option"})) {
      option.allow_attributes({"name", "value"});
      option.children({});
      if (!option.has("name")) option.fail("needs the attribute \"name\"; add it");
      city_.generator.emplace_back(option.text("name"), option.text("value"));
    }
  }

  City& city_;
  Id greatest_ = 0;
  std::unordered_map<Id, int> line_of_id_;
};

}  // namespace

CityDocument parse_city(std::string_view text, const std::filesystem::path& path) {
  const XmlDocument xml(text, path.string());
  const XmlElement top = xml.root("city", city_format_version);
  top.allow_attributes({"version", "name", "size-east", "size-north", "east", "north", "latitude",
                        "longitude", "terrain", "textures", "imagery", "detail", "drive",
                        "season"});
  const auto beside_file = [&](std::string_view attribute) {
    const std::filesystem::path named = std::string(trimmed(top.text(attribute)));
    return named.empty() ? named : path.parent_path() / named;
  };

  CityDocument document{.terrain = beside_file("terrain")};
  if (const std::size_t mark = text.rfind(terrain_checksum_mark); mark != std::string_view::npos) {
    document.terrain_checksum = text.substr(mark + terrain_checksum_mark.size(), 8);
  }
  City& city = document.city;
  city.name = top.text("name");
  city.size = top.pair("size-east", "size-north", {1, widest_city});
  city.center = top.pair("east", "north", coordinate_bounds, 0);
  city.origin = {top.number("latitude", {-90, 90}, 0), top.number("longitude", {-180, 180}, 0)};
  city.textures = beside_file("textures");
  city.imagery = beside_file("imagery");
  city.detail = static_cast<CityDetail>(top.choice("detail", city_detail_names, 0));
  city.driving_side = static_cast<DrivingSide>(top.choice("drive", driving_side_names, 0));
  city.season = static_cast<Season>(
      top.choice("season", season_names, static_cast<std::size_t>(city.season)));
  CityReader(city).read_contents(top);

  sort_by_ids(city);
  if (const double span = extent_of(city).sizes().maxCoeff(); span > widest_extent) {
    top.fail(
        fmt::format("has objects {:.0f} m apart, and the limit is {} m; look for a coordinate "
                    "that is far too large",
                    span, widest_extent));
  }
  return document;
}

CityDocument read_city(const std::filesystem::path& path) {
  return parse_city(read_text(path, largest_city_file), path);
}

}  // namespace spokecity
