#pragma once

#include <string>
#include <vector>

namespace spokecity {

struct ProgramCost {
  double seconds = 0;  ///< Of processor time, summed over all cores.
  double wall_seconds = 0;
  double megabytes = 0;  ///< At the peak.
  std::string out;
};

/// Runs a program of this build, such as `spokecity`. Throws std::runtime_error if it fails.
ProgramCost cost_of_program(std::vector<std::string> words);

}  // namespace spokecity
