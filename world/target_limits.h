#pragma once

#include "world/geometry/bounds.h"
#include "world/target.h"

// The bounds on a target's values, in metres, seconds and degrees. data/targets.xsd and
// docs/targets.md give the same.
namespace spokecity {

/// In one file.
inline constexpr std::size_t most_targets = 100'000;

inline constexpr Bounds target_places{-1e6, 1e6};
inline constexpr Bounds target_heights{0, 1e5};
inline constexpr Bounds target_headings{-360, 360};
inline constexpr Bounds target_lengths{0.01, 1e5};
inline constexpr Bounds target_speeds{0, 1000};
inline constexpr Bounds target_velocities{-1000, 1000};
inline constexpr Bounds target_hold_times{0.05, 86'400};

constexpr Bounds road_speeds(TargetKind kind) {
  return {0.1, kind == TargetKind::pedestrian ? 5.0 : 40.0};
}

}  // namespace spokecity
