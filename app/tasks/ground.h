#pragma once

#include "app/tasks/options.h"
#include "formats/terrain/elevation_source.h"
#include "world/base/progress.h"

// The ground under a city, from the options that choose it.
namespace spokecity {

struct Ground {
  Terrain terrain;
  LatLon origin;
  Polygons water;  ///< What `--sea-level` floods. The terrain there is the sea's surface.
  std::optional<double> sea_level;  ///< That, or the level in the raster's own SEA_LEVEL tag.
};

/// `--terrain`, `--origin`, `--z-unit` and the others that describe a terrain source.
OptionSpecs ground_options(const std::string& default_terrain);

/// The value of `--origin`. Throws InputError for a bad one.
LatLon parse_origin(std::string_view typed);

/// Whether a value of `--terrain` is `hills` or `flat`, and so names no file.
bool is_built_in_terrain(std::string_view terrain);

/// Whether `--terrain` is a raster, and not `hills` or `flat`.
bool has_real_ground(const OptionValues& options);

/// `--crs`, `--z-unit`, `--z-scale` and `--pixel-size` of those options.
ElevationOptions elevation_options(const OptionValues& options);

/// Throws the InputError that `make_ground` would for a bad value, without opening any file.
void check_ground_options(const OptionValues& options);

/// Ground under `city_bounds` and a margin: a raster's, seeded hills, or flat.
Ground make_ground(const OptionValues& options, const Box2& city_bounds, std::uint64_t seed,
                   Warnings& warnings);

/// A city on the ground that the settings choose, at its own origin unless they give another. What
/// a sea level floods is left out.
World drape_city(City city, const Settings& ground, Warnings& warnings);

/// Reads a city. Where `ground` names a terrain, the city is draped over that instead of its own.
World load_world(const std::filesystem::path& city_file, const Settings& ground,
                 Warnings& warnings);

}  // namespace spokecity
