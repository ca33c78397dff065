#pragma once

#include <filesystem>
#include <optional>

#include "formats/files/file_io.h"

// The metadata item SEA_LEVEL, by which a raster says that its ground at or below so many metres is
// sea. It stands in for `sea_level`.
namespace spokecity {

/// To a GeoTIFF that is written but not yet committed.
void add_sea_level_tag(StagedFile& file, double level);

std::optional<double> read_sea_level_tag(const std::filesystem::path& raster);

}  // namespace spokecity
