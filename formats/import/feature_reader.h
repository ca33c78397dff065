#pragma once

#include <filesystem>

#include "formats/import/map_feature.h"

namespace spokecity {

/// The features that a city has a use for, with longitude and latitude as coordinates. Longitudes
/// run on past 180 degrees rather than jump. Fills in the summary's names and how many were read;
/// those with no usable shape, or far outside the options' size, are counted as skipped.
std::vector<MapFeature> read_map_features(const std::filesystem::path& source,
                                          const MapDataOptions& options, ImportSummary& summary,
                                          Warnings& warnings);

}  // namespace spokecity
