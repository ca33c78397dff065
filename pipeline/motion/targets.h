#pragma once

#include "pipeline/options/option_table.h"
#include "sim/target_motion.h"
#include "sim/traffic/populate.h"

// Filling streets with targets, and sampling their motion.
namespace spokecity {

OptionTable options_of(TrafficOptions& options);
void require_valid(const TrafficOptions& options);

inline constexpr Range sample_rate_range{0.001, 1000, "Hz"};

struct TrackOptions {
  double duration = 60;  ///< The time of the last sample.
  double rate = 10;      ///< Samples a second.
  std::uint64_t seed = default_motion_seed;
};

OptionTable options_of(TrackOptions& options);

/// Writes a row for each target at each time, and returns how many times. Targets that need no
/// city may have no world.
std::size_t write_tracks(std::vector<Target> targets, const World* world,
                         const std::filesystem::path& file, const TrackOptions& options,
                         Warnings& warnings, const Progress& progress = {});

/// The poses at a time that a user gave. All before it must be simulated, which can be cancelled.
std::vector<Pose> poses_at(const TargetMotion& motion, double time, const Progress& progress = {});

/// Moves the targets, and passes on the motion's warnings. It keeps the pointer.
std::unique_ptr<TargetMotion> start_targets(std::vector<Target> targets, const World* world,
                                            std::uint64_t seed, Warnings& warnings);

}  // namespace spokecity
