#pragma once

#include "pipeline/cities/ground_options.h"

// The ground under a city, from the options that choose it.
namespace spokecity {

struct Ground {
  Terrain terrain;
  LatLon origin;
  Polygons water;  ///< What the sea level floods. The terrain there is the sea's surface.
  std::optional<double> sea_level;  ///< That, or the level in the raster's own SEA_LEVEL tag.
};

/// Ground under `city_bounds` and a margin: a raster's, seeded hills, or flat.
Ground make_ground(const GroundOptions& options, const Box2& city_bounds, std::uint64_t seed,
                   Warnings& warnings);

/// A city on the ground that the options choose, at its own origin unless they give another. What
/// a sea level floods is left out.
World drape_city(City city, const GroundOptions& ground, Warnings& warnings);

/// Reads a city. Where `ground` names a terrain, the city is draped over that instead of its own.
World load_world(const std::filesystem::path& city_file, const GroundOptions& ground,
                 Warnings& warnings);

}  // namespace spokecity
