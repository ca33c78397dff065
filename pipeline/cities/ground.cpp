#include "pipeline/cities/ground.h"

#include <fmt/format.h>

#include <algorithm>

#include "citygen/hills.h"
#include "citygen/sea.h"
#include "formats/city/city_file.h"
#include "formats/terrain/raster_terrain.h"
#include "formats/terrain/sea_level_tag.h"
#include "formats/terrain/site_choice.h"
#include "world/solids.h"

namespace spokecity {
namespace {

Ground raster_ground(const GroundOptions& options, const Box2& city_bounds,
                     std::optional<double> sea_level, Warnings& warnings) {
  const ElevationOptions reading = options.elevation();
  const ElevationSource source(options.rasters(), reading, warnings);
  const bool choose = !options.origin && !options.pixel_size;
  const LatLon origin = choose ? choose_origin(source, city_bounds, sea_level) : reading.anchor;
  if (choose) {
    warnings.push_back(Message("chose @origin {},{} as buildable land on {}", origin.latitude,
                               origin.longitude, source.name()));
  }
  return {raster_terrain(source, origin, city_bounds, sea_level, warnings), origin};
}

Ground built_in_ground(const GroundOptions& options, const Box2& city_bounds, std::uint64_t seed) {
  const bool hills =
      !options.terrain.empty() && std::get<0>(options.terrain[0]) == BuiltInTerrain::hills;
  return {hills ? hills_terrain(city_bounds, seed) : flat_terrain(city_bounds),
          options.origin.value_or(LatLon{})};
}

Polygons flood_ground(Terrain& terrain, std::optional<double> level, const GroundOptions& options,
                      const Box2& city_bounds, Warnings& warnings) {
  if (!level) return {};
  const HeightRange range = terrain.range_under({corners_of(city_bounds)});
  if (range.high <= *level) {
    throw InputError(
        "@sea_level {} floods the whole city, whose ground is from {:.1f} to {:.1f} m; "
        "lower it, or move the city with @origin",
        *level, range.low, range.high);
  }
  Polygons water = flood(terrain, *level);
  if (water.empty() && terrain.far_ground().water_levels.empty() && options.sea_level) {
    warnings.push_back(Message("@sea_level {} floods nothing: the city's lowest ground is {:.1f} m",
                               *level, range.low));
  }
  return water;
}

void flood_city(City& city, const Polygons& water, Warnings& warnings) {
  if (water.empty()) return;
  // The water's ids come after those of the buildings that go, so that none changes its meaning.
  Id id = next_free_id(city);
  if (const std::size_t gone = add_sea(city, water); gone > 0) {
    warnings.push_back(Message("left out {} buildings that @sea_level floods", gone));
  }
  for (Water& each : city.waters) {
    if (each.id == 0) each.id = id++;
  }
}

std::uint64_t seed_of_city(const City& city) {
  for (const auto& [name, value] : city.generator) {
    if (name == "seed") return parse_whole_number(value).value_or(1);
  }
  return 1;
}

void note_buried_buildings(const World& world, Warnings& warnings) {
  const auto buried = std::ranges::count_if(world.city.buildings, [&](const Building& building) {
    return world.terrain.range_under(outline_of(building.body.footprint)).high >
           base_of(building, world.terrain) + building.body.height;
  });
  if (buried == 0) return;
  warnings.push_back(
      Message("on this terrain the ground rises above the roof of {} buildings; "
              "generate or import the city on it to avoid that",
              buried));
}

}  // namespace

Ground make_ground(const GroundOptions& options, const Box2& city_bounds, std::uint64_t seed,
                   Warnings& warnings) {
  require_valid(options);
  const Paths rasters = options.rasters();
  const std::optional<double> sea_level =
      options.sea_level || rasters.empty() ? options.sea_level : read_sea_level_tag(rasters[0]);
  Ground ground = rasters.empty() ? built_in_ground(options, city_bounds, seed)
                                  : raster_ground(options, city_bounds, sea_level, warnings);
  ground.water = flood_ground(ground.terrain, sea_level, options, city_bounds, warnings);
  ground.sea_level = sea_level;
  return ground;
}

World drape_city(City city, const GroundOptions& ground, Warnings& warnings) {
  GroundOptions placed = ground;
  // A city at 0,0 was never given a place.
  if (!ground.origin && city.origin != LatLon{}) placed.origin = city.origin;
  Ground made = make_ground(placed, city.bounds(), seed_of_city(city), warnings);
  city.origin = made.origin;
  flood_city(city, made.water, warnings);
  World world{std::move(city), std::move(made.terrain)};
  note_buried_buildings(world, warnings);
  return world;
}

World load_world(const std::filesystem::path& city_file, const GroundOptions& ground,
                 Warnings& warnings) {
  require_valid(ground);
  if (!ground.terrain.empty()) return drape_city(read_city(city_file).city, ground, warnings);
  World world = read_world(city_file, warnings);
  world.city.origin = ground.origin.value_or(world.city.origin);
  const Polygons water =
      flood_ground(world.terrain, ground.sea_level, ground, world.city.bounds(), warnings);
  flood_city(world.city, water, warnings);
  return world;
}

}  // namespace spokecity
