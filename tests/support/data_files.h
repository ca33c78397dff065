#pragma once

#include <filesystem>
#include <optional>

namespace spokecity {

/// A path within the checkout, such as "data/city.xsd".
std::filesystem::path source_path(const std::filesystem::path& relative);

/// A real file from ../shared/data, which is no part of the project. A test that gets nothing
/// skips itself.
std::optional<std::filesystem::path> shared_data(const std::filesystem::path& relative);

}  // namespace spokecity
