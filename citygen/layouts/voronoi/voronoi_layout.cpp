#include <algorithm>

#include "citygen/layouts/layout.h"
#include "citygen/layouts/voronoi/district_works.h"
#include "citygen/layouts/water_levels.h"

namespace spokecity {

StreetSketch lay_districts(World& world, const CityOptions& options) {
  City& city = world.city;
  city.neighborhoods = plan_districts(world, options);
  const DistrictBorders borders = district_borders(city);
  add_water(world, district_waters(world, borders));

  const Skyline skyline = options.skyline();
  StreetSketch sketch{.zoning = district_zoning(city, options)};
  KeepOuts junctions;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    for (std::size_t edge = 0; edge < borders[i].size(); ++edge) {
      if (borders[i][edge].value_or(i) < i) continue;
      std::optional<Road> road = border_road(city, borders, i, edge, skyline);
      if (!road) continue;
      for (const Vec2& end : road->points) junctions.add_point(end);
      sketch.roads.push_back(std::move(*road));
    }
  }
  sketch.tidy.trunk_roads = sketch.roads.size();
  for (std::size_t i = 0; i < borders.size(); ++i) {
    std::ranges::move(district_streets(city, borders, i, options, junctions),
                      std::back_inserter(sketch.roads));
    std::ranges::move(district_walls(city, borders, i, options), std::back_inserter(city.walls));
  }
  return sketch;
}

}  // namespace spokecity
