#include "citygen/build_up.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "citygen/blocks/fill_block.h"
#include "citygen/streets/road_classes.h"

namespace spokecity {
namespace {

/// Adds the existing objects near the area to the site, and returns the streets there.
std::vector<Road> survey_site(Site& site, const City& city, const Polygon& area) {
  const Box2 near = grown(bounds_of(area), 50);
  site.area.add(area);
  site.barriers.add_edges(area, 0.5);
  std::vector<Road> streets;
  for (const Road& road : city.roads) {
    if (!near.intersects(bounds_of(road.points))) continue;
    if (road.type == RoadType::path) {
      site.barriers.add_line(road.points, half_span_of(road) + 0.5);
      continue;
    }
    // The margin leaves room for the pavement's curve at a corner.
    site.roads.add_line(road.points, half_span_of(road) + (road.pavement > 0 ? 0.2 : 1.5));
    site.kerbs.add_line(road.points, road.width / 2);
    streets.push_back(road);
  }
  for (const Water& water : city.waters) {
    if (!near.intersects(bounds_of(water.outline))) continue;
    site.water.add(water.outline);
    site.barriers.add_edges(water.outline, 12);
  }
  for (const Wall& wall : city.walls) {
    if (near.intersects(bounds_of(wall.points)))
      site.barriers.add_line(wall.points, 0.75 * wall.width + 1);
  }
  for (const Building& building : city.buildings) {
    Polygon outline = outline_of(building.body.footprint);
    if (near.intersects(bounds_of(outline))) site.barriers.add_shape(std::move(outline), 0.5);
  }
  return streets;
}

Vec2 place_of_object(const Road& path) {
  return path.points[path.points.size() / 2];
}
Vec2 place_of_object(const Building& building) {
  return outline_of(building.body.footprint).outer[0];
}
Vec2 place_of_object(const FlatBuilding& flat) {
  return centroid_of(outline_of(flat.footprint).outer);
}
Vec2 place_of_object(const Tree& tree) {
  return tree.position;
}

}  // namespace

void build_up(City& city, const Terrain& terrain, const Polygon& area, const Zoning& zoning,
              const BuildOptions& options, const Progress& progress) {
  Site site{terrain, zoning, options, city.center};
  const std::vector<Road> streets = survey_site(site, city, area);
  const std::vector<Block> blocks = find_blocks(streets);
  PolygonLookup districts;
  std::vector<Id> district_ids;
  for (const Neighborhood& district : city.neighborhoods) {
    if (district.outline.outer.empty()) continue;
    districts.add(district.outline);
    district_ids.push_back(district.id);
  }

  const auto for_each_list = [&](City& built, auto visit) {
    visit(built.roads, city.roads);
    visit(built.buildings, city.buildings);
    visit(built.flat_buildings, city.flat_buildings);
    visit(built.trees, city.trees);
  };
  const auto build = [&](const Block& block) {
    const auto in_area = [&](const Vec2& point) { return distance_to(area, point) < 0.5; };
    const bool whole = !block.outline.empty() && std::ranges::all_of(block.outline, in_area);
    City built = fill_block(block, whole, site);
    for_each_list(built, [&](auto& objects, auto& /*all*/) {
      for (auto& object : objects) {
        const auto found = districts.find(place_of_object(object));
        object.neighborhood = found ? district_ids[*found] : 0;
      }
    });
    return built;
  };

  // Batching lets progress be reported, and bounds the memory held by unmerged results.
  constexpr std::size_t batch = 2048;
  for (std::size_t first = 0; first < blocks.size(); first += batch) {
    std::vector<City> built(std::min(batch, blocks.size() - first));
    tbb::parallel_for(std::size_t{0}, built.size(),
                      [&](std::size_t i) { built[i] = build(blocks[first + i]); });
    for (City& one : built) {
      for_each_list(one, [](auto& objects, auto& all) {
        std::ranges::move(objects, std::back_inserter(all));
      });
    }
    if (progress) progress(static_cast<double>(first + built.size()) / blocks.size());
  }
}

}  // namespace spokecity
