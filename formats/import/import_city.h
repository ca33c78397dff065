#pragma once

#include <filesystem>
#include <functional>

#include "formats/import/import_summary.h"
#include "formats/import/map_bridges.h"
#include "world/base/progress.h"

// A city from map data, as docs/import.md describes it.
namespace spokecity {

/// Measures buildings that the map gives no height. It is called once, with a city that has only
/// its origin and bounds, and answers for each footprint or leaves it empty.
using RoofSurvey = std::function<std::vector<std::optional<double>>(
    const City& city, const std::vector<Polygons>& footprints)>;

struct ImportedCity {
  City city;  ///< Unnamed, with no ids and no building textures.
  ImportSummary summary;
  MapLevels levels;  ///< For `raise_map_bridges`, once there is ground.
};

/// Throws InputError for a value out of its range.
void check_map_data_options(const MapDataOptions& options);

ImportedCity import_city(const std::filesystem::path& source, const MapDataOptions& options,
                         Warnings& warnings, const Progress& progress = {},
                         const RoofSurvey& survey = {});

/// Heights count from a building's lowest corner, so a low building can vanish into a slope. This
/// raises each roof that is less than a storey above the highest ground under it, and returns how
/// many buildings changed.
std::size_t raise_buried_roofs(City& city, const Terrain& terrain);

}  // namespace spokecity
