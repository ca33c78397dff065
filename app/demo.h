#pragma once

#include <filesystem>

#include "pipeline/reports/report.h"
#include "world/city.h"

namespace spokecity {

/// Throws InputError if a demo there would replace a file that no demo made.
void check_demo_folder(const std::filesystem::path& folder);

/// Runs a tour of the commands in the folder, showing each on stderr, and returns the files made.
Report make_demo(const std::filesystem::path& folder, std::uint64_t seed);

/// What shows the demo's city, from within its folder.
Settings demo_view_settings();

}  // namespace spokecity
