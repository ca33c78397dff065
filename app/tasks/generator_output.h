#pragma once

#include <filesystem>

#include "app/cli/report.h"
#include "world/city.h"

namespace spokecity {

/// Names a new city after its file and writes it, with its ground and any copy of its orthophoto.
/// Returns the start of the command's report: the files that were written.
Report write_generated_world(World& world, const std::filesystem::path& file);

}  // namespace spokecity
