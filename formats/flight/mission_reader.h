#pragma once

#include <filesystem>
#include <optional>

#include "world/city.h"

namespace spokecity {

/// Where a mission meets the ground, in the world frame.
struct MissionEnds {
  Vec3 home{0, 0, 0};
  double rotation = 0;  ///< From home towards the first item that is elsewhere; east if none is.
  bool fixed_wing = false;
  std::optional<Vec2> landing;
};

/// From a file in any of the formats that `write_mission` has, told by its ending. A waypoint list
/// is for a fixed-wing aircraft if its take-off has a pitch. Throws InputError.
MissionEnds read_mission_ends(const std::filesystem::path& path, const LatLon& origin);

}  // namespace spokecity
