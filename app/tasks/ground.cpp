#include "app/tasks/ground.h"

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

enum class GroundKind { hills, flat, raster };
constexpr Names<2> built_in_terrains{"hills", "flat"};

GroundKind ground_kind(const OptionValues& options) {
  const std::vector<std::string> sources = options.all("terrain");
  for (const std::string& source : sources) {
    if (source.empty()) throw InputError("--terrain is empty; give a raster file, hills or flat");
    if (const auto kind = find_name(source, built_in_terrains)) {
      if (sources.size() == 1) return static_cast<GroundKind>(*kind);
      throw InputError("--terrain {} cannot be joined with other terrain; keep one", source);
    }
  }
  return sources.empty() ? GroundKind::flat : GroundKind::raster;
}

std::optional<LatLon> given_origin(const OptionValues& options) {
  if (!options.has("origin")) return std::nullopt;
  return parse_origin(options.get<std::string>("origin"));
}

std::optional<double> sea_level_of(const OptionValues& options) {
  if (options.has("sea-level")) return options.get<double>("sea-level");
  if (ground_kind(options) != GroundKind::raster) return std::nullopt;
  return read_sea_level_tag(options.get<std::filesystem::path>("terrain"));
}

Ground raster_ground(const OptionValues& options, const Box2& city_bounds,
                     std::optional<double> sea_level, Warnings& warnings) {
  const std::vector<std::string> names = options.all("terrain");
  const ElevationOptions reading = elevation_options(options);
  const ElevationSource source({names.begin(), names.end()}, reading, warnings);
  const bool choose = !options.has("origin") && !reading.pixel_size;
  const LatLon origin = choose ? choose_origin(source, city_bounds, sea_level) : reading.anchor;
  if (choose) {
    warnings.push_back(fmt::format("chose --origin {},{} as buildable land on {}", origin.latitude,
                                   origin.longitude, source.name()));
  }
  return {raster_terrain(source, origin, city_bounds, sea_level, warnings), origin};
}

Polygons flood_ground(Terrain& terrain, std::optional<double> level, const OptionValues& options,
                      const Box2& city_bounds, Warnings& warnings) {
  if (!level) return {};
  const HeightRange range = terrain.range_under({corners_of(city_bounds)});
  if (range.high <= *level) {
    throw InputError(
        "--sea-level {} floods the whole city, whose ground is from {:.1f} to {:.1f} m; "
        "lower it, or move the city with --origin",
        *level, range.low, range.high);
  }
  Polygons water = flood(terrain, *level);
  if (water.empty() && options.has("sea-level")) {
    warnings.push_back(fmt::format(
        "--sea-level {} floods nothing: the city's lowest ground is {:.1f} m", *level, range.low));
  }
  return water;
}

void flood_city(City& city, const Polygons& water, Warnings& warnings) {
  if (water.empty()) return;
  // The water's ids come after those of the buildings that go, so that none changes its meaning.
  Id id = next_free_id(city);
  if (const std::size_t gone = add_sea(city, water); gone > 0) {
    warnings.push_back(fmt::format("left out {} buildings that --sea-level floods", gone));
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
      fmt::format("on this terrain the ground rises above the roof of {} buildings; "
                  "generate or import the city on it to avoid that",
                  buried));
}

}  // namespace

OptionSpecs ground_options(const std::string& default_terrain) {
  return {
      {"terrain",
       "FILE|hills|flat",
       "The ground: an elevation raster that GDAL reads (repeat the flag for more tiles), seeded "
       "hills, or flat at 0",
       default_terrain,
       {},
       true},
      {"origin", "LAT,LON",
       "Where east 0, north 0 lies, in WGS84 degrees. Without it an existing city keeps its own, "
       "and a new one goes on buildable land of the raster, or at 0,0"},
      {"z-unit",
       "m|ft|us-ft",
       "The unit of the raster's heights, where it declares none",
       "",
       {height_unit_names.begin(), height_unit_names.end()}},
      {"z-scale", "FACTOR", "The height of one step of the raster's values, in metres or --z-unit"},
      {"crs", "CRS", "The raster's coordinate reference system, as in EPSG:4326, if it lacks one"},
      {"pixel-size", "METRES",
       "The side of a pixel, for a raster with no place: it is centred on the origin"},
      {"sea-level", "METRES",
       "Ground at or below this elevation is water; `spokecity terrain` files say so themselves"}};
}

LatLon parse_origin(std::string_view typed) {
  const auto numbers = parse_numbers(typed);
  if (!numbers || numbers->size() != 2) {
    throw InputError(
        "--origin is \"{}\"; give latitude and longitude in decimal degrees, negative "
        "to the south and west, as in 46.872,-113.994",
        typed);
  }
  const LatLon origin{numbers->at(0), numbers->at(1)};
  if (std::abs(origin.latitude) > 90 && std::abs(origin.latitude) <= 180 &&
      std::abs(origin.longitude) <= 90) {
    throw InputError(
        "--origin is {}, and no latitude is past 90; latitude and longitude look "
        "swapped: give --origin {},{}",
        typed, origin.longitude, origin.latitude);
  }
  require_within("the latitude of --origin", origin.latitude, -90, 90, "degrees");
  require_within("the longitude of --origin", origin.longitude, -180, 180, "degrees");
  return origin;
}

bool is_built_in_terrain(std::string_view terrain) {
  return find_name(terrain, built_in_terrains).has_value();
}

bool has_real_ground(const OptionValues& options) {
  return ground_kind(options) == GroundKind::raster;
}

ElevationOptions elevation_options(const OptionValues& options) {
  ElevationOptions reading{.z_scale = options.find<double>("z-scale"),
                           .pixel_size = options.find<double>("pixel-size"),
                           .anchor = given_origin(options).value_or(LatLon{})};
  if (options.has("crs")) reading.crs = options.get<std::string>("crs");
  if (options.has("z-unit")) {
    reading.z_unit = options.choice<HeightUnit>("z-unit", height_unit_names);
  }
  return reading;
}

void check_ground_options(const OptionValues& options) {
  elevation_options(options);
  if (const auto level = options.find<double>("sea-level")) {
    require_within("--sea-level", *level, lowest_elevation, highest_elevation, "m");
  }
  if (ground_kind(options) == GroundKind::raster) return;
  for (const std::string_view name : {"z-unit", "z-scale", "crs", "pixel-size"}) {
    if (options.has(name)) {
      throw InputError("--{} describes a raster; give one with --terrain, or leave it out", name);
    }
  }
}

Ground make_ground(const OptionValues& options, const Box2& city_bounds, std::uint64_t seed,
                   Warnings& warnings) {
  check_ground_options(options);
  const GroundKind kind = ground_kind(options);
  const std::optional<double> sea_level = sea_level_of(options);
  Ground ground = kind == GroundKind::raster
                      ? raster_ground(options, city_bounds, sea_level, warnings)
                      : Ground{kind == GroundKind::hills ? hills_terrain(city_bounds, seed)
                                                         : flat_terrain(city_bounds),
                               given_origin(options).value_or(LatLon{})};
  ground.water = flood_ground(ground.terrain, sea_level, options, city_bounds, warnings);
  ground.sea_level = sea_level;
  return ground;
}

World drape_city(City city, const Settings& ground, Warnings& warnings) {
  Settings placed = ground;
  // A city at 0,0 was never given a place.
  if (!OptionValues(ground_options("flat"), ground).has("origin") && city.origin != LatLon{}) {
    placed.emplace_back("origin",
                        fmt::format("{},{}", city.origin.latitude, city.origin.longitude));
  }
  Ground made =
      make_ground({ground_options("flat"), placed}, city.bounds(), seed_of_city(city), warnings);
  city.origin = made.origin;
  flood_city(city, made.water, warnings);
  World world{std::move(city), std::move(made.terrain)};
  note_buried_buildings(world, warnings);
  return world;
}

World load_world(const std::filesystem::path& city_file, const Settings& ground,
                 Warnings& warnings) {
  const OptionValues given(ground_options(""), ground);
  check_ground_options(given);
  if (given.has("terrain")) return drape_city(read_city(city_file).city, ground, warnings);
  World world = read_world(city_file);
  world.city.origin = given_origin(given).value_or(world.city.origin);
  const Polygons water =
      flood_ground(world.terrain, sea_level_of(given), given, world.city.bounds(), warnings);
  flood_city(world.city, water, warnings);
  return world;
}

}  // namespace spokecity
