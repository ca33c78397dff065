#pragma once

#include "pipeline/options/option_table.h"

namespace spokecity {

struct HeightMapOptions {
  double resolution = 1;
};

OptionTable options_of(HeightMapOptions& options);
void require_valid(const HeightMapOptions& options);

/// No cell is lower than anything that touches it.
Grid make_height_map(const World& world, const HeightMapOptions& options);

/// As a GeoTIFF in the world frame at `origin`.
void write_height_map(const Grid& map, const LatLon& origin, const std::filesystem::path& file);

}  // namespace spokecity
