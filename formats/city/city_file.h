#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "world/base/progress.h"
#include "world/city.h"

// The `.cit` format, as docs/city-file.md describes it.
namespace spokecity {

/// The newest. A city that needs nothing of it is written as version 1.
inline constexpr int city_format_version = 2;

/// Starts the comment that holds the checksum. An attribute would make the file version 2, and
/// whatever rewrites a city without knowing of the comment rightly drops it.
inline constexpr std::string_view terrain_checksum_mark = "<!-- terrain checksum ";

/// What a `.cit` holds. Paths that it names are joined to its folder.
struct CityDocument {
  City city;
  std::filesystem::path terrain;  ///< Empty for ground that is flat at 0.
  std::string terrain_checksum;   ///< Of the ground that it was written with; may be empty.
};

/// Checks every value and footprint, assigns missing ids and sorts each list by id. `text` is
/// UTF-8; `path` is where it came from, and is not opened.
CityDocument parse_city(std::string_view text, const std::filesystem::path& path);
CityDocument read_city(const std::filesystem::path& path);

/// The text of a `.cit` that will be stored at `path`. Parsing it gives the document back.
std::string city_text(const City& city, const std::filesystem::path& terrain,
                      const std::filesystem::path& path);

/// A city with the ground that it names. It notes ground that has changed since the city was
/// written, and side files of its rasters that are not read.
World read_world(const std::filesystem::path& path, Warnings& warnings);

/// For a caller with nobody to tell.
World read_world(const std::filesystem::path& path);

/// The files that belong to `town.cit`: `town.terrain.tif` and `town.imagery.tif`. An ending
/// other than `.cit` stays in the name, so that `run-0.1` and `run-0.2` share no file.
std::filesystem::path terrain_path_for(const std::filesystem::path& city_path);
std::filesystem::path imagery_path_for(const std::filesystem::path& city_path);

/// Writes the city and its terrain file; a failure leaves the old pair as it was.
void write_world(const World& world, const std::filesystem::path& path);

}  // namespace spokecity
