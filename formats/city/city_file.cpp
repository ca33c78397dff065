#include "formats/city/city_file.h"

#include <algorithm>

#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "formats/gdal/side_files.h"
#include "formats/terrain/grid_file.h"
#include "formats/text/xml_screen.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// Maps can hold an outline that the reader would refuse.
void require_few_corners(const Volume& volume, const std::filesystem::path& path) {
  const auto* outline = std::get_if<Polygon>(&volume.footprint);
  if (outline == nullptr) return;
  if (const auto fault = corner_count_fault(*outline)) {
    throw InputError("{}: the building at east {:.0f}, north {:.0f} {}", path.string(),
                     outline->outer[0].x(), outline->outer[0].y(), *fault);
  }
}

/// The writer escapes these signs wherever they are not markup.
void require_readable_size(std::string_view text, const std::filesystem::path& path) {
  const std::size_t nodes = std::ranges::count(text, '<') + std::ranges::count(text, '"') / 2;
  if (nodes <= most_xml_nodes && text.size() <= largest_city_file) return;
  throw InputError(
      "{}: it would have {} tags and attributes in {} MiB, and the limits are {} and {} MiB; make "
      "a smaller or plainer city",
      path.string(), nodes, text.size() >> 20, most_xml_nodes, largest_city_file >> 20);
}

std::filesystem::path path_beside_city(std::filesystem::path city_path, std::string_view ending) {
  if (ending_of(city_path) == ".cit") city_path.replace_extension();
  city_path += ending;
  return city_path;
}

void note_unread_side_file(const std::filesystem::path& raster, Warnings& warnings) {
  if (raster.empty()) return;
  const std::filesystem::path side_file = significant_side_file(raster);
  if (side_file.empty()) return;
  warnings.push_back(Message(
      "{} is not read, as a city's rasters are opened without their side files; to apply it, copy "
      "{} with gdal_translate",
      side_file.string(), raster.string()));
}

}  // namespace

World read_world(const std::filesystem::path& path, Warnings& warnings) {
  auto [city, terrain_file, checksum] = read_city(path);
  std::error_code unreadable;
  if (!terrain_file.empty() && !exists(terrain_file, unreadable)) {
    throw InputError(
        "{}: its terrain file {} is missing; keep the two together, or give other ground with "
        "@terrain",
        path.string(), terrain_file.string());
  }
  Terrain terrain =
      terrain_file.empty() ? flat_terrain(extent_of(city)) : read_city_terrain(terrain_file, city);
  if (!terrain_file.empty() && !checksum.empty() && checksum != terrain_checksum(terrain)) {
    warnings.push_back(Message(
        "{}: its ground, {}, has been replaced or changed since the city was written, so its "
        "elevations and the paths planned over it may no longer hold; restore that file or make "
        "the city again, or to accept this ground delete the city's line \"terrain checksum\"",
        path.string(), terrain_file.string()));
  }
  note_unread_side_file(terrain_file, warnings);
  note_unread_side_file(city.imagery, warnings);
  return {std::move(city), std::move(terrain)};
}

World read_world(const std::filesystem::path& path) {
  Warnings unheard;
  return read_world(path, unheard);
}

std::filesystem::path terrain_path_for(const std::filesystem::path& city_path) {
  return path_beside_city(city_path, ".terrain.tif");
}

std::filesystem::path imagery_path_for(const std::filesystem::path& city_path) {
  return path_beside_city(city_path, ".imagery.tif");
}

void write_world(const World& world, const std::filesystem::path& path) {
  for (const Building& building : world.city.buildings) {
    require_few_corners(building.body, path);
    for (const Volume& part : building.parts) require_few_corners(part, path);
  }
  StagedFile city_file(path);
  StagedFile terrain_file(terrain_path_for(path));
  std::string text = city_text(world.city, terrain_path_for(path), path);
  text += fmt::format("{}{} -->\n", terrain_checksum_mark, terrain_checksum(world.terrain));
  require_readable_size(text, path);
  city_file.write(text);
  write_terrain(world.terrain, world.city.origin, terrain_file);
  StagedSet files;
  terrain_file.commit();
  city_file.commit();
  files.commit();
}

}  // namespace spokecity
