#include "citygen/generate_city.h"

#include <fmt/core.h>
#include <tbb/parallel_for_each.h>

#include "citygen/land/far_join.h"
#include "citygen/layouts/layout.h"
#include "citygen/streets/bridges.h"
#include "citygen/streets/street_names.h"
#include "citygen/streets/tidy_streets.h"
#include "world/meshing/texture_choice.h"

namespace spokecity {
namespace {

StreetSketch lay_out_streets(World& world, const CityOptions& options) {
  if (options.layout == CityLayout::tensor) return lay_streamlines(world, options);
  if (options.layout == CityLayout::voronoi) return lay_districts(world, options);
  return lay_spokes(world, options);
}

void warn_of_unbuilt_land(const City& city, double lost_share, Warnings& warnings) {
  if (city.buildings.empty()) {
    warnings.emplace_back(
        "the city has no buildings: its ground is too steep or wet, its blocks are too large for "
        "it, or its skyline is too low");
  } else if (lost_share > 0.25) {
    warnings.push_back(
        fmt::format("{:.0f}% of the streets were left out, on ground too steep for them or cut off "
                    "from the rest",
                    100 * lost_share));
  }
}

}  // namespace

World generate_city(const CityOptions& options, const Terrain& terrain, const Polygons& water,
                    const TextureCatalogue& catalogue, Warnings& warnings,
                    const Progress& progress) {
  check_city_options(options);
  // A seed's city does not depend on the far ground, which is put round it at the end.
  World world{{.size = options.size, .center = options.center}, Terrain(terrain.posts())};
  City& city = world.city;
  for (const Polygon& outline : water) city.waters.push_back({.outline = outline});

  const StreetSketch sketch = lay_out_streets(world, options);
  TidyStreets streets = tidy_streets(sketch.roads, city, world.terrain, sketch.tidy);
  city.roads = std::move(streets.roads);
  build_bridges(world);
  build_in_style(world, {corners_of(city.bounds())}, sketch.zoning, options, progress);
  finish_city(city, catalogue, options.seed);
  join_far_ground(world, terrain, EdgeWater::flows_on);

  warn_of_unbuilt_land(city, streets.lost_share, warnings);
  return world;
}

void build_in_style(World& world, const Polygon& area, const Zoning& zoning,
                    const CityOptions& options, const Progress& progress) {
  const Zoning boxes = [&zoning, skyline = options.skyline()](const Vec2& point) {
    const Zone zone = zoning(point);
    if (zone.use == LandUse::unbuilt) return zone;
    const bool open =
        zone.use == LandUse::park || zone.use == LandUse::plaza || zone.use == LandUse::farm;
    return Zone{LandUse::box, open ? 0 : skyline.height_at(point), 0, zone.grid_rotation};
  };
  build_up(world.city, world.terrain, area, options.style == CityStyle::classic ? boxes : zoning,
           {options.seed, options.max_height, options.block_size}, progress);
}

void finish_city(City& city, const TextureCatalogue& catalogue, std::uint64_t seed) {
  tbb::parallel_for_each(city.buildings, [&](Building& building) {
    if (building.id == 0) choose_textures(building, catalogue, seed);
  });
  assign_missing_ids(city);
  name_streets(city, seed);
}

}  // namespace spokecity
