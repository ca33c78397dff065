#pragma once

#include "citygen/land/eroded_land.h"
#include "citygen/land/rivers.h"
#include "pipeline/options/option_table.h"

// Seeded, eroded land, with no city on it.
namespace spokecity {

struct TerrainOptions {
  LandOptions land;
  LatLon origin;  ///< Of its middle.
};

OptionTable options_of(TerrainOptions& options);
void require_valid(const TerrainOptions& options);

struct MadeLand {
  Grid heights;
  Grid drained_areas;  ///< The square metres that drain through each cell.
  std::vector<River> rivers;
};

MadeLand make_land(const TerrainOptions& options, const Progress& progress = {});

/// Throws InputError unless `write_land` could write these. `name` is the first one's option.
void require_land_files(const std::filesystem::path& file, const std::filesystem::path& flow_file,
                        const Message& name);

/// As GeoTIFFs. `flow_file`, for the drained areas, may be empty.
void write_land(const MadeLand& land, const TerrainOptions& options,
                const std::filesystem::path& file, const std::filesystem::path& flow_file = {});

}  // namespace spokecity
