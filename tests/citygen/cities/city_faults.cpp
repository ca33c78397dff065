#include "tests/citygen/cities/city_faults.h"

#include <fmt/format.h>

#include <set>

#include "citygen/hills.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"
#include "world/solids.h"
#include "world/street_network.h"
#include "world/validity.h"

namespace spokecity {
namespace {

using Faults = std::vector<std::string>;

class NamedShapes {
 public:
  void add(const Polygons& shapes, const std::string& name) {
    for (const Polygon& shape : shapes) {
      boxes_.add(bounds_of(shape));
      shapes_.emplace_back(shape, name);
    }
  }

  void add_ribbon(const Road& road, double half_width) {
    const double length = length_of(road.points);
    for (int from = 0; from < length; from += 50) {
      add(buffered_line(stretch_of(road.points, from, from + 50), half_width),
          fmt::format("road {}", road.id));
    }
  }

  void expect_clear(const Polygon& shape, const std::string& name, Faults& faults) const {
    for (const std::size_t near : boxes_.find(bounds_of(shape))) {
      if (intersection_of({shape}, {shapes_[near].first}).empty()) continue;
      faults.push_back(fmt::format("{} at {},{} meets {}", name, shape.outer[0].x(),
                                   shape.outer[0].y(), shapes_[near].second));
    }
  }

  void expect_clear(const Vec2& center, double radius, const std::string& name,
                    Faults& faults) const {
    for (const std::size_t near : boxes_.find(grown(Box2(center), radius))) {
      if (distance_to(shapes_[near].first, center) > radius) continue;
      faults.push_back(
          fmt::format("{} at {},{} meets {}", name, center.x(), center.y(), shapes_[near].second));
    }
  }

 private:
  BoxIndex boxes_;
  std::vector<std::pair<Polygon, std::string>> shapes_;
};

void check_building(const Building& building, const World& world, double max_height,
                    Faults& faults) {
  const auto note = [&](const std::optional<std::string>& fault) {
    if (fault) faults.push_back(fmt::format("{} {} {}", building.use, building.id, *fault));
  };
  const Polygon outline = outline_of(building.body.footprint);
  note(polygon_fault(outline));
  note(parts_fault(building));
  if (building.body.height > max_height) note("is too tall");
  if (!world.city.bounds().contains(bounds_of(outline))) note("is outside the city");
  const double rise = world.terrain.range_under(outline).high - base_of(building, world.terrain);
  for (const Volume& volume : volumes_of(building)) {
    note(volume_fault(volume));
    note(outline_fault(outline_of(volume.footprint)));
    if (volume.height - volume.roof_height < rise + 2.999) note("has eaves near the ground");
  }
}

void check_streets(const City& city, Faults& faults) {
  if (count_street_pieces(city.roads) > 1) faults.emplace_back("the streets are not connected");
  std::set<std::string> names{""};
  for (const Road& road : city.roads) {
    if (!names.insert(road.name).second)
      faults.push_back(fmt::format("road {} has no name of its own", road.id));
    if (!city.bounds().contains(grown(bounds_of(road.points), road.width / 2 + road.pavement))) {
      faults.push_back(fmt::format("road {} leaves the city", road.id));
    }
  }
}

}  // namespace

World generated_world(const CityOptions& options, const Terrain& terrain, const Polygons& water) {
  Warnings warnings;
  return generate_city(options, terrain, water, {}, warnings);
}

World generated_world(const CityOptions& options) {
  return generated_world(options, hills_terrain(options.bounds(), options.seed));
}

std::vector<std::string> city_faults(const World& world, double max_height) {
  const City& city = world.city;
  Faults faults;
  check_streets(city, faults);
  const auto note_outline = [&](const Polygon& outline, Id id) {
    if (const auto fault = polygon_fault(outline))
      faults.push_back(fmt::format("object {}: {}", id, *fault));
  };
  for (const Neighborhood& district : city.neighborhoods)
    note_outline(district.outline, district.id);
  for (const FlatBuilding& flat : city.flat_buildings)
    note_outline(outline_of(flat.footprint), flat.id);

  NamedShapes pavements;
  NamedShapes carriageways;
  for (const Road& road : city.roads) {
    pavements.add_ribbon(road, road.width / 2 + road.pavement + 0.1);
    carriageways.add_ribbon(road, road.width / 2);
  }
  NamedShapes solids;
  for (const Water& water : city.waters) {
    note_outline(water.outline, water.id);
    solids.add({water.outline}, "water");
  }
  for (const Wall& wall : city.walls) {
    if (wall.height > max_height) faults.push_back(fmt::format("wall {} is too tall", wall.id));
    for (const Solid& piece : solids_of(wall, world.terrain)) {
      carriageways.expect_clear(piece.footprint, "a wall", faults);
      solids.add({piece.footprint}, "a wall");
    }
  }
  for (const Building& building : city.buildings) {
    check_building(building, world, max_height, faults);
    const Polygon outline = outline_of(building.body.footprint);
    const std::string name = fmt::format("{} {}", building.use, building.id);
    pavements.expect_clear(outline, name, faults);
    solids.expect_clear(outline, name, faults);
    solids.add(buffered({outline}, 0.08, Corners::round), name);
  }
  for (const Tree& tree : city.trees) {
    if (tree.height > max_height) faults.push_back(fmt::format("tree {} is too tall", tree.id));
    solids.expect_clear(tree.position, tree.radius, "a crown", faults);
    carriageways.expect_clear(tree.position, 0.4, "a trunk", faults);
  }
  return faults;
}

}  // namespace spokecity
