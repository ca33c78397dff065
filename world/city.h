#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "world/base/color.h"
#include "world/base/text_values.h"
#include "world/geometry/polygon.h"
#include "world/signal_timing.h"
#include "world/terrain.h"

// A city as plain data. Every coordinate here is in the world frame: the city file's east and north
// offset is added on reading and taken off on writing. An object's `neighborhood` is the id of the
// one it belongs to, or 0. An empty texture name means "choose one".
namespace spokecity {

/// Unique among all of a city's objects; 0 is none.
using Id = std::uint32_t;

/// Instance images hold 24 bits, and the ids above this one are the targets'.
inline constexpr Id greatest_id = 15'000'000;

/// WGS84, in degrees: these are only ever read, written and handed to GDAL.
struct LatLon {
  double latitude = 0;
  double longitude = 0;

  bool operator==(const LatLon&) const = default;
};

/// Rounded to about a decimetre, for an origin that is short in a file. Never -0.
LatLon to_microdegrees(const LatLon& place);

/// A path is for pedestrians alone.
enum class RoadType { major, minor, path };
inline constexpr Names<3> road_type_names{"major", "minor", "path"};

struct RoadWidths {
  double width;
  double pavement;
};

/// For a road that gives none of its own.
constexpr RoadWidths usual_widths(RoadType type) {
  if (type == RoadType::path) return {3, 0};
  return {type == RoadType::major ? 14.0 : 8.0, 3};
}

struct Road {
  Id id = 0;
  Id neighborhood = 0;
  RoadType type = RoadType::minor;
  double width = 8;     ///< From kerb to kerb.
  double pavement = 3;  ///< The width of the footway on each side, outside `width`; may be 0.
  std::string name;
  Polyline points;  ///< The centre line. Roads join wherever their centre lines meet at one level.
  /// Empty, or for each point how far the road is above the ground there. A segment with an end
  /// above the ground is a deck, and is straight.
  std::vector<double> rise;
  bool one_way = false;  ///< Driven from the first point to the last alone.

  bool operator==(const Road&) const = default;
};

/// From the centre line to the outer edge of the pavement.
inline double half_span_of(const Road& road) {
  return road.width / 2 + road.pavement;
}

enum class RoofShape { flat, gable, hip };
inline constexpr Names<3> roof_shape_names{"flat", "gable", "hip"};

/// One upright volume of a building. Heights are above the building's base.
struct Volume {
  Footprint footprint;
  double height = 0;      ///< To its highest point.
  double min_height = 0;  ///< Where its walls start: above 0 for one that stands on another.
  RoofShape roof = RoofShape::flat;  ///< Only a rectangle's may be pitched: along its width.
  double roof_height = 0;            ///< From eaves to ridge; part of `height`.
  std::string texture;
  std::string roof_texture;
  Color color;  ///< Multiplies the walls' texture.

  bool operator==(const Volume&) const = default;
};

/// Without parts, a building is its `body`. With parts it is those alone, and `body` is their
/// envelope: a footprint that holds them all, the height of the tallest, and the textures and
/// colour for parts that name no texture.
struct Building {
  Id id = 0;
  Id neighborhood = 0;
  std::string name;
  std::string use;  ///< Free text, such as "house" or "office".
  Volume body;
  std::vector<Volume> parts;

  bool operator==(const Building&) const = default;
};

/// A textured piece of ground: a park, plaza, garden, field or car park. Roads and water cover it,
/// and a later one covers an earlier.
struct FlatBuilding {
  Id id = 0;
  Id neighborhood = 0;
  Footprint footprint;
  std::string texture;

  bool operator==(const FlatBuilding&) const = default;
};

/// One that names no texture is a park.
inline std::string_view texture_of(const FlatBuilding& flat) {
  return flat.texture.empty() ? "park" : std::string_view(flat.texture);
}

enum class TreeKind { broadleaf, conifer };
inline constexpr Names<2> tree_kind_names{"broadleaf", "conifer"};

/// Only a city of full detail draws species. One that is `unnamed` follows from the kind and the
/// id.
enum class TreeSpecies { unnamed, oak, lime, plane, maple, birch, poplar, cherry, spruce, pine };
inline constexpr Names<10> tree_species_names{"unnamed", "oak",    "lime",   "plane",  "maple",
                                              "birch",   "poplar", "cherry", "spruce", "pine"};

struct Tree {
  Id id = 0;
  Id neighborhood = 0;
  Vec2 position{0, 0};
  double height = 9;  ///< Above the ground at `position`.
  double radius = 3;  ///< Of the crown.
  TreeKind kind = TreeKind::broadleaf;
  TreeSpecies species = TreeSpecies::unnamed;

  bool operator==(const Tree&) const = default;
};

/// Ground that is water. The terrain there is the water's surface; a road across it is a bridge.
struct Water {
  Id id = 0;
  Id neighborhood = 0;
  std::string name;
  Polygon outline;

  bool operator==(const Water&) const = default;
};

/// A free-standing wall that follows the ground.
struct Wall {
  Id id = 0;
  Id neighborhood = 0;
  Polyline points;
  double width = 3;
  double height = 8;
  std::string texture;

  bool operator==(const Wall&) const = default;
};

/// Any other thing that stands in the world: a parked car, a lamp, a fence, a wire, a crane. Its
/// model, one of `prop_models`, gives its class, its solids and its looks.
struct Prop {
  Id id = 0;
  Id neighborhood = 0;
  std::string model;
  Polyline points;      ///< One where it stands, or the line that it runs or hangs along.
  double rotation = 0;  ///< Where the front of a standing one faces.
  double height = 0;    ///< 0 for its model's own.
  double lift = 0;      ///< Of its foot above the ground, as on a deck, a roof or a wall.
  std::optional<Color> color;
  std::uint32_t variant = 0;           ///< Chooses among its model's shapes.
  std::optional<SignalTiming> timing;  ///< A traffic signal's.

  bool operator==(const Prop&) const = default;
};

/// A named point for maps, such as a town.
struct Place {
  Id id = 0;
  Id neighborhood = 0;
  std::string name;
  Vec2 position{0, 0};

  bool operator==(const Place&) const = default;
};

inline constexpr const char* territory_type = "territory";

struct Neighborhood {
  /// What a district's layer counts as where it has none.
  static constexpr double middling = 0.5;

  Id id = 0;
  std::string name;
  std::string type;  ///< A district's type or `territory_type`; empty for a plain neighborhood.
  Polygon outline;   ///< May be empty.
  std::optional<double> elevation;  ///< A district's layers, each from 0 to 1.
  std::optional<double> affluence;
  std::optional<double> desirability;
  bool walled = false;  ///< Whether a district lies within the city walls.

  bool operator==(const Neighborhood&) const = default;
};

/// Options by their flags' names without the dashes, in order.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// How a city is drawn: as in release 1, or with worn roads, raised kerbs and trees with leaves.
enum class CityDetail { plain, full };
inline constexpr Names<2> city_detail_names{"plain", "full"};

enum class DrivingSide { right, left };
inline constexpr Names<2> driving_side_names{"right", "left"};

enum class Season { spring, summer, autumn, winter };
inline constexpr Names<4> season_names{"spring", "summer", "autumn", "winter"};

struct City {
  std::string name;
  Vec2 size{2000, 2000};
  Vec2 center{0, 0};  ///< The file's `east` and `north`.
  LatLon origin;      ///< Of the world frame.
  Settings generator;

  /// A texture catalogue and an orthophoto, as paths that open from the working folder; or empty.
  std::filesystem::path textures;
  std::filesystem::path imagery;

  std::vector<Neighborhood> neighborhoods;
  std::vector<Road> roads;
  std::vector<Building> buildings;
  std::vector<FlatBuilding> flat_buildings;
  std::vector<Tree> trees;
  std::vector<Water> waters;
  std::vector<Wall> walls;
  std::vector<Place> places;
  std::vector<Prop> props;

  CityDetail detail = CityDetail::plain;
  DrivingSide driving_side = DrivingSide::right;
  Season season = Season::summer;  ///< Shows with full detail alone.

  Box2 bounds() const { return {center - size / 2, center + size / 2}; }

  bool operator==(const City&) const = default;
};

struct World {
  City city;
  Terrain terrain;
};

/// Calls `visit(member)` with a pointer to each of City's lists.
template <typename Visit>
void for_each_list_member(Visit&& visit) {
  visit(&City::neighborhoods);
  visit(&City::roads);
  visit(&City::buildings);
  visit(&City::flat_buildings);
  visit(&City::trees);
  visit(&City::waters);
  visit(&City::walls);
  visit(&City::places);
  visit(&City::props);
}

/// Calls `visit(list)` for each of a city's lists of objects, neighborhoods aside.
template <typename AnyCity, typename Visit>
void for_each_object_list(AnyCity& city, Visit&& visit) {
  for_each_list_member([&]<typename Object>(std::vector<Object> City::* list) {
    if constexpr (!std::is_same_v<Object, Neighborhood>) visit(city.*list);
  });
}

void sort_by_ids(City& city);

/// One more than the greatest id in use.
Id next_free_id(const City& city);

/// Gives fresh ids to the objects and neighborhoods that have none, list by list.
void assign_missing_ids(City& city);

/// The city's bounds, and whatever its objects reach beyond them.
Box2 extent_of(const City& city);

/// Its height, or 0 where there are none.
double tallest_building(const City& city);

}  // namespace spokecity
