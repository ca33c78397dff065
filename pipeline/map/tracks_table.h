#pragma once

#include <filesystem>

#include "figures/map/map_view.h"

namespace spokecity {

/// The columns `time`, `id`, `kind`, `east` and `north` of a table of targets' poses, whose rows
/// may be in any order.
std::vector<MapTrack> read_map_tracks(const std::filesystem::path& file);

}  // namespace spokecity
