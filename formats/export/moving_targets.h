#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/export/scene.h"
#include "world/geometry/pose.h"
#include "world/target.h"

namespace spokecity {

struct MovingTarget {
  Target target;
  Track track;  ///< At least two poses, at the same times as every other target's.
};

/// In the order of their file, so a target's id is its index plus one.
using MovingTargets = std::vector<MovingTarget>;

/// As in "target_3_bus".
std::string target_key(const MovingTargets& targets, std::size_t index);

struct TargetModels {
  std::vector<SceneNode> models;      ///< Each different one, in its body's axes, colours folded.
  std::vector<std::size_t> model_of;  ///< For each target.
};
TargetModels models_of(const MovingTargets& targets);

/// The rotation of `world_from_body` at each pose, each on the same side as the one before, so that
/// a program that blends them turns the short way.
std::vector<Eigen::Quaterniond> rotations_along(const Track& track);

/// The columns of `spokecity targets`, then the body's rotation as `qw,qx,qy,qz`.
void write_track_table(const MovingTargets& targets, const std::filesystem::path& path);

}  // namespace spokecity
