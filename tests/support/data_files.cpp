#include "tests/support/data_files.h"

#include <cstdlib>

namespace spokecity {

namespace fs = std::filesystem;

fs::path source_path(const fs::path& relative) {
  return SOURCE_FOLDER / relative;
}

std::optional<fs::path> shared_data(const fs::path& relative) {
  const char* named = std::getenv("SPOKECITY_TEST_DATA");
  const fs::path folder =
      named != nullptr && *named != '\0' ? fs::absolute(named) : source_path("../shared/data");
  const fs::path path = folder / relative;
  return fs::exists(path) ? std::optional(path) : std::nullopt;
}

}  // namespace spokecity
