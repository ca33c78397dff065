#pragma once

#include "pipeline/cities/ground_options.h"

// Elevation rasters with no city on them, as a world that a map can draw.
namespace spokecity {

/// Whether a file is there and is no city: it neither ends in .cit nor is XML, a VRT aside.
bool is_terrain_file(const std::filesystem::path& file);

struct BareTerrain {
  World world;                         ///< Its city holds only the sea, and its voids are filled.
  std::shared_ptr<const Grid> survey;  ///< As MapView's.
};

/// All that the options' rasters hold, or what lies within `window`, sampled as finely as a figure
/// needs. Without an origin, the world frame's is their middle.
BareTerrain read_bare_terrain(const GroundOptions& ground, const std::optional<Box2>& window,
                              Warnings& warnings);

}  // namespace spokecity
