#pragma once

#include <filesystem>
#include <optional>

#include "world/city.h"
#include "world/path.h"

namespace spokecity {

/// The columns `east`, `north` and `up` of a table with at least two rows.
Path read_path(const std::filesystem::path& file);

/// Reading gives the same path back. With the frame's origin, `latitude` and `longitude` follow.
void write_path(const Path& path, const std::filesystem::path& file,
                const std::optional<LatLon>& origin = {});

}  // namespace spokecity
