#pragma once

#include "pipeline/options/option_table.h"
#include "sim/target_motion.h"

namespace spokecity::python {

struct MotionOptions {
  std::uint64_t seed = default_motion_seed;
};

inline OptionTable motion_table(MotionOptions& options) {
  return {{"seed", options.seed, unsigned_form(), "Chooses the targets' random turns and routes"}};
}

/// Targets on their way, with the world that they move through.
struct Motion {
  std::shared_ptr<const World> world;
  std::shared_ptr<const TargetMotion> targets;
};

}  // namespace spokecity::python
