#include <algorithm>
#include <functional>
#include <unordered_map>

#include "formats/city/city_file.h"
#include "formats/files/text_file.h"
#include "formats/text/xml_writer.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// Writes the elements inside <city>.
class CityWriter {
 public:
  CityWriter(const City& city, XmlWriter& xml)
      : city_(city), xml_(xml), tolerance_(city.center.isZero(0) ? 0 : 1e-9) {}

  void write_contents() {
    write_generator();
    // Each object is written inside its neighborhood, or at the top if that does not exist.
    using Members = std::vector<std::function<void()>>;
    std::unordered_map<Id, Members> members;
    for (const Neighborhood& neighborhood : city_.neighborhoods) members[neighborhood.id];
    for_each_object_list(city_, [&](const auto& objects) {
      for (const auto& object : objects) {
        const auto home = members.find(object.neighborhood);
        if (object.neighborhood == 0 || home == members.end()) {
          write(object);
        } else {
          home->second.emplace_back([this, &object] { write(object); });
        }
      }
    });
    for (const Neighborhood& neighborhood : city_.neighborhoods) {
      open_neighborhood(neighborhood);
      for (const auto& write_member : members[neighborhood.id]) write_member();
      xml_.close();
    }
  }

 private:
  /// Settings are attributes up to the first that cannot be one, and <option> elements from there.
  void write_generator() {
    const Settings& settings = city_.generator;
    if (settings.empty()) return;
    const auto is_attribute = [&](Settings::const_iterator setting) {
      const std::string& name = setting->first;
      return !name.empty() && name[0] >= 'a' && !name.starts_with("xml") &&
             name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string::npos &&
             std::ranges::find(settings, name, &Settings::value_type::first) == setting;
    };
    xml_.open("generator");
    auto setting = settings.begin();
    for (; setting != settings.end() && is_attribute(setting); ++setting) {
      xml_.attribute(setting->first, setting->second);
    }
    for (; setting != settings.end(); ++setting) {
      xml_.open("option").attribute("name", setting->first);
      xml_.attribute("value", setting->second).close();
    }
    xml_.close();
  }

  void open(std::string_view element, Id id) {
    xml_.open(element);
    if (id != 0) xml_.attribute("id", id);
  }

  void text_if_any(std::string_view name, const std::string& value) {
    if (!value.empty()) xml_.attribute(name, value);
  }

  void point(std::string_view east, std::string_view north, const Vec2& place) {
    const Vec2 local = place - city_.center;
    xml_.attribute(east, local.x(), tolerance_).attribute(north, local.y(), tolerance_);
  }

  void points(Polyline line) {
    for (Vec2& place : line) place -= city_.center;
    xml_.attribute("points", line, tolerance_);
  }

  void holes(const Polygon* polygon) {
    if (polygon == nullptr) return;
    for (const Ring& hole : polygon->holes) {
      xml_.open("hole");
      points(hole);
      xml_.close();
    }
  }

  void footprint(const Footprint& shape) {
    const auto* box = std::get_if<Rectangle>(&shape);
    if (box == nullptr) return points(std::get<Polygon>(shape).outer);
    point("center-east", "center-north", box->center);
    xml_.attribute("width", box->width).attribute("depth", box->depth);
    xml_.angle("rotation", box->rotation);
  }

  void volume(const Volume& shape) {
    footprint(shape.footprint);
    xml_.attribute("height", shape.height);
    if (shape.min_height != 0) xml_.attribute("min-height", shape.min_height);
    if (shape.roof != RoofShape::flat) {
      xml_.attribute("roof", name_of(shape.roof, roof_shape_names));
      xml_.attribute("roof-height", shape.roof_height);
    }
    text_if_any("texture", shape.texture);
    text_if_any("roof-texture", shape.roof_texture);
    if (shape.color != Color{}) xml_.attribute("color", color_text(shape.color));
    holes(std::get_if<Polygon>(&shape.footprint));
  }

  void open_neighborhood(const Neighborhood& neighborhood) {
    open("neighborhood", neighborhood.id);
    text_if_any("name", neighborhood.name);
    text_if_any("type", neighborhood.type);
    if (neighborhood.elevation) xml_.attribute("elevation", *neighborhood.elevation);
    if (neighborhood.affluence) xml_.attribute("affluence", *neighborhood.affluence);
    if (neighborhood.desirability) xml_.attribute("desirability", *neighborhood.desirability);
    if (neighborhood.walled) xml_.attribute("walled", "true");
    if (!neighborhood.outline.outer.empty()) points(neighborhood.outline.outer);
    holes(&neighborhood.outline);
  }

  void write(const Road& road) {
    open("road", road.id);
    xml_.attribute("type", name_of(road.type, road_type_names));
    xml_.attribute("width", road.width).attribute("pavement", road.pavement);
    text_if_any("name", road.name);
    if (road.one_way) xml_.attribute("one-way", "true");
    points(road.points);
    std::string rise;
    for (const double each : road.rise) rise += (rise.empty() ? "" : " ") + number_text(each);
    text_if_any("rise", rise);
    xml_.close();
  }

  void write(const Building& building) {
    open("building", building.id);
    text_if_any("name", building.name);
    text_if_any("use", building.use);
    volume(building.body);
    for (const Volume& part : building.parts) {
      xml_.open("part");
      volume(part);
      xml_.close();
    }
    xml_.close();
  }

  void write(const FlatBuilding& flat) {
    open("flat-building", flat.id);
    footprint(flat.footprint);
    text_if_any("texture", flat.texture);
    holes(std::get_if<Polygon>(&flat.footprint));
    xml_.close();
  }

  void write(const Tree& tree) {
    open("tree", tree.id);
    point("east", "north", tree.position);
    xml_.attribute("height", tree.height).attribute("radius", tree.radius);
    xml_.attribute("kind", name_of(tree.kind, tree_kind_names));
    if (tree.species != TreeSpecies::unnamed) {
      xml_.attribute("species", name_of(tree.species, tree_species_names));
    }
    xml_.close();
  }

  void write(const Water& water) {
    open("water", water.id);
    text_if_any("name", water.name);
    points(water.outline.outer);
    holes(&water.outline);
    xml_.close();
  }

  void write(const Wall& wall) {
    open("wall", wall.id);
    points(wall.points);
    xml_.attribute("width", wall.width).attribute("height", wall.height);
    text_if_any("texture", wall.texture);
    xml_.close();
  }

  void write(const Prop& prop) {
    open("prop", prop.id);
    xml_.attribute("model", prop.model);
    if (prop.points.size() == 1) {
      point("east", "north", prop.points[0]);
    } else {
      points(prop.points);
    }
    if (prop.rotation != 0) xml_.angle("rotation", prop.rotation);
    if (prop.height != 0) xml_.attribute("height", prop.height);
    if (prop.lift != 0) xml_.attribute("lift", prop.lift);
    if (prop.color) xml_.attribute("color", color_text(*prop.color));
    if (prop.variant != 0) xml_.attribute("variant", prop.variant);
    if (prop.timing) {
      xml_.attribute("cycle", prop.timing->cycle).attribute("green-at", prop.timing->start);
      xml_.attribute("green-for", prop.timing->green);
    }
    xml_.close();
  }

  void write(const Place& place) {
    open("place", place.id);
    text_if_any("name", place.name);
    point("east", "north", place.position);
    xml_.close();
  }

  const City& city_;
  XmlWriter& xml_;
  double tolerance_;  ///< Takes off the rounding that adding and removing the offset left.
};

/// The oldest that can hold the city, so that older programs open all that they can.
int version_needed_by(const City& city) {
  const City usual;
  const bool newer =
      city.detail != usual.detail || city.driving_side != usual.driving_side ||
      city.season != usual.season || !city.props.empty() ||
      std::ranges::any_of(city.roads,
                          [](const Road& road) { return road.one_way || !road.rise.empty(); }) ||
      std::ranges::any_of(city.trees,
                          [](const Tree& tree) { return tree.species != TreeSpecies::unnamed; });
  return newer ? 2 : 1;
}

}  // namespace

std::string city_text(const City& city, const std::filesystem::path& terrain,
                      const std::filesystem::path& path) {
  XmlWriter xml;
  xml.open("city").attribute("version", version_needed_by(city)).attribute("name", city.name);
  xml.attribute("size-east", city.size.x()).attribute("size-north", city.size.y());
  xml.attribute("east", city.center.x()).attribute("north", city.center.y());
  xml.attribute("latitude", city.origin.latitude).attribute("longitude", city.origin.longitude);
  const auto name_file = [&](std::string_view attribute, const std::filesystem::path& file) {
    if (file.empty()) return;
    const auto folder_of = [](const auto& any) { return absolute(any).parent_path(); };
    const auto way = proximate(folder_of(file), folder_of(path));
    const std::string named = (way / file.filename()).lexically_normal().string();
    if (trimmed(printable_text(named)) != named) {
      throw InputError(
          "{}: a city file cannot name \"{}\"; use a name in UTF-8, with no space at either end",
          path.string(), printable_text(named));
    }
    xml.attribute(attribute, named);
  };
  name_file("terrain", terrain);
  name_file("textures", city.textures);
  name_file("imagery", city.imagery);
  const auto name_choice = [&](std::string_view attribute, auto member, const auto& names) {
    if (city.*member != City().*member) xml.attribute(attribute, name_of(city.*member, names));
  };
  name_choice("detail", &City::detail, city_detail_names);
  name_choice("drive", &City::driving_side, driving_side_names);
  name_choice("season", &City::season, season_names);
  CityWriter(city, xml).write_contents();
  return std::string(xml.close().document());
}

}  // namespace spokecity
