#pragma once

#include <filesystem>
#include <optional>

namespace spokecity {

/// A path within the checkout, such as "data/city.xsd".
std::filesystem::path source_path(const std::filesystem::path& relative);

/// A third-party file or folder within $SPOKECITY_TEST_DATA, or by default ../shared/data. A test
/// that gets nothing skips itself with `no_shared_data`.
std::optional<std::filesystem::path> shared_data(const std::filesystem::path& relative);

inline constexpr const char* no_shared_data =
    "needs a third-party file: see \"Real data for tests\" in CONTRIBUTING.md";

}  // namespace spokecity
