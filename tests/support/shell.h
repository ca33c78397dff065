#pragma once

#include <string>

#include "pipeline/process/child_process.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {

/// Runs a line of shell in the folder, with the programs of this build first on the PATH.
ChildOutcome run_in(const ScratchFolder& folder, const std::string& line);

}  // namespace spokecity
