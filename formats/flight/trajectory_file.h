#pragma once

#include <filesystem>
#include <optional>

#include "world/base/progress.h"
#include "world/city.h"
#include "world/trajectory.h"

namespace spokecity {

/// A path file, with its `time` column if it has one, and then with any velocities and
/// accelerations. Those columns are no part of a path, so a fault in them is only a warning, and
/// leaves them out.
Trajectory read_trajectory(const std::filesystem::path& file, Warnings& warnings);

/// Of a trajectory with all its columns. Reading gives the same back. With the frame's origin,
/// `latitude` and `longitude` follow.
void write_trajectory(const Trajectory& trajectory, const std::filesystem::path& file,
                      const std::optional<LatLon>& origin = {});

}  // namespace spokecity
