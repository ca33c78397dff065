#pragma once

#include <filesystem>

namespace spokecity {

/// A self-contained wheel has its own GDAL, PROJ and Fontconfig, and their data is in
/// `packages/spokecity/bundled`. If that folder exists, this points those libraries at it. Nobody
/// else in the process shares them. Call it before any job.
void use_bundled_data(const std::filesystem::path& packages);

}  // namespace spokecity
