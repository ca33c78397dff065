#include "tests/support/data_files.h"

namespace spokecity {

namespace fs = std::filesystem;

fs::path source_path(const fs::path& relative) {
  return SOURCE_FOLDER / relative;
}

std::optional<fs::path> shared_data(const fs::path& relative) {
  const fs::path path = source_path("../shared/data") / relative;
  return fs::exists(path) ? std::optional(path) : std::nullopt;
}

}  // namespace spokecity
