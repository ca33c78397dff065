#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "world/base/input_error.h"
#include "world/base/progress.h"
#include "world/city.h"
#include "world/city_limits.h"

// What an import is told, and what it tells.
namespace spokecity {

/// Layers and fields match in any letter case, and are found by their names where they are empty.
struct MapDataOptions {
  std::string layer;  ///< Of the buildings.
  std::string height_field;
  std::string ground_field;  ///< An elevation that is subtracted from the height field.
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

  // Of the buildings and parts that were kept.
  std::size_t cut_off = 0;  ///< The source lacks some of the outline.
  std::size_t height_given = 0;
  std::size_t height_guessed = 0;  ///< From a field that may mean something else.
  std::size_t height_from_shape = 0;
  std::size_t height_from_levels = 0;
  std::size_t height_from_surface = 0;
  std::size_t height_from_building = 0;
  std::map<Message, std::size_t> height_default;  ///< By reason.
};

/// Where a layer keeps its heights. Names are as the source spells them, or empty.
struct HeightFields {
  std::string height;
  std::string ground;  ///< If there is one, both it and `height` are elevations.
  std::string levels;
  double unit = 1;  ///< The metres in a height that is a bare number.
  bool unit_is_known = false;
  bool is_chosen = false;  ///< By the user.
  bool is_guess = false;
  std::vector<std::string> others;  ///< Where there is no `height`, those that might be it.
};

struct ImportSummary {
  std::string layer;
  HeightFields fields;
  std::string credit;  ///< Where the source is known to ask for one.
  ImportTally buildings;
  ImportTally parts;
  ImportTally roads;
  ImportTally parks;  ///< With every other kind of flat ground.
  ImportTally water;
  ImportTally trees;

  // The city's buildings are those that were read and not skipped, and these.
  std::size_t extra_pieces = 0;  ///< A building's polygons after its first.
  std::size_t lone_parts = 0;    ///< The polygons of parts that no building holds.

  std::size_t parts_raised = 0;  ///< To the height of their building, which none reached.

  // A plain import reads these only to say that it leaves them out.
  ImportTally towers;  ///< Pylons, poles, masts, chimneys and cranes.
  ImportTally power_lines;
  ImportTally railways;     ///< They are not drawn, but bridges clear them.
  std::size_t bridges = 0;  ///< Roads that the map marks so.

  std::size_t pitched_roofs = 0;
  std::size_t roofs_left_flat = 0;  ///< Pitched ones on outlines that no rectangles fit.
};

}  // namespace spokecity
