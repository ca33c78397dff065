#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "formats/import/map_bridges.h"
#include "world/base/input_error.h"
#include "world/base/progress.h"
#include "world/city.h"
#include "world/city_limits.h"

// A city from map data in any vector format that GDAL reads, as docs/import.md describes it.
namespace spokecity {

/// Layers and fields match in any letter case, and are found by their names where they are empty.
struct MapDataOptions {
  std::string layer;  ///< Of the buildings.
  std::string height_field;
  std::string levels_field;
  std::optional<double> height_unit;  ///< The metres in a height that is a bare number.
  double level_height = 3;
  double default_height = 10;
  std::string crs;               ///< Replaces the source's, if not empty.
  std::optional<LatLon> origin;  ///< The middle of the buildings if absent.
  std::optional<Vec2> size;      ///< Keeps only this much, centred on the origin.
  /// Full detail reads bridges, one-way streets, pitched roofs, towers and power lines.
  CityDetail detail = CityDetail::plain;
};

inline constexpr Range level_height_range{1, 20, "m"};
inline constexpr Range default_height_range{0.5, 1000, "m"};
inline constexpr Range imported_side_range{10, widest_city, "m"};

/// What became of the source's features of one kind.
struct ImportTally {
  std::size_t read = 0;
  std::size_t repaired = 0;
  std::map<Message, std::size_t> skipped;  ///< By reason.

  // Of the buildings and parts that were kept, where the height came from.
  std::size_t height_given = 0;
  std::size_t height_from_levels = 0;
  std::map<Message, std::size_t> height_default;  ///< By reason.
};

struct ImportSummary {
  std::string layer;
  std::string height_field;  ///< Empty if there is none.
  std::string levels_field;
  std::string credit;  ///< Where the source is known to ask for one.
  ImportTally buildings;
  ImportTally parts;
  ImportTally roads;
  ImportTally parks;  ///< With every other kind of flat ground.
  ImportTally water;
  ImportTally trees;

  // A plain import reads these only to say that it leaves them out.
  ImportTally towers;  ///< Pylons, poles, masts, chimneys and cranes.
  ImportTally power_lines;
  ImportTally railways;     ///< They are not drawn, but bridges clear them.
  std::size_t bridges = 0;  ///< Roads that the map marks so.

  std::size_t pitched_roofs = 0;
  std::size_t roofs_left_flat = 0;  ///< Pitched ones on outlines that no rectangles fit.
};

struct ImportedCity {
  City city;  ///< Unnamed, with no ids and no building textures.
  ImportSummary summary;
  MapLevels levels;  ///< For `raise_map_bridges`, once there is ground.
};

/// Throws InputError for a value out of its range.
void check_map_data_options(const MapDataOptions& options);

ImportedCity import_city(const std::filesystem::path& source, const MapDataOptions& options,
                         Warnings& warnings, const Progress& progress = {});

/// Heights count from a building's lowest corner, so a low building can vanish into a slope. This
/// raises each roof that is less than a storey above the highest ground under it, and returns how
/// many buildings changed.
std::size_t raise_buried_roofs(City& city, const Terrain& terrain);

}  // namespace spokecity
