#pragma once

#include "formats/terrain/elevation_source.h"
#include "pipeline/options/option_table.h"

namespace spokecity {

enum class BuiltInTerrain { hills, flat };
inline constexpr Names<2> built_in_terrain_names{"hills", "flat"};

struct GroundOptions {
  /// The tiles of an elevation raster, or one built-in terrain. Without any, a city keeps its own.
  std::vector<OrFile<BuiltInTerrain>> terrain;
  std::optional<LatLon> origin;

  /// What a raster may leave unsaid.
  std::optional<HeightUnit> z_unit;
  std::optional<double> z_scale;
  std::string crs;
  std::optional<double> pixel_size;

  std::optional<double> sea_level;

  Paths rasters() const;
  ElevationOptions elevation() const {
    return {crs, z_unit, z_scale, pixel_size, origin.value_or(LatLon{})};
  }
};

OptionTable options_of(GroundOptions& options);

/// Throws InputError for a bad value. Like every job's `require_valid`, it needs no city.
void require_valid(const GroundOptions& options);

}  // namespace spokecity
