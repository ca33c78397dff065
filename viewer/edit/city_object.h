#pragma once

#include <optional>
#include <variant>

#include "world/city.h"
#include "world/target.h"

// One thing that can be selected, and the ways in which it changes as a whole.
namespace spokecity {

using CityObject = std::variant<Building, FlatBuilding, Road, Tree, Wall, Water, Prop>;

/// The city's lists are in order of id.
std::optional<CityObject> find_object(const City& city, Id id);

/// A city of that object alone, for a CityChange.
City city_of(const CityObject& object);

Id& id_of(CityObject& object);

/// "building", "flat block" and so on, or a prop's model.
std::string_view kind_of(const CityObject& object);

/// The box round an object in its own axes. Those of a polygon or a line follow its first edge.
Rectangle frame_of(const CityObject& object);

/// A slide and a turn.
struct Shift {
  Vec2 step{0, 0};
  double angle = 0;  ///< Counter-clockwise, about the middle of the thing that is moved.
};

/// Coordinates come out as whole millimetres.
CityObject shifted(CityObject object, const Shift& shift);

/// A target takes its circle, rectangle or waypoints with it; only its heading turns.
Target shifted(Target target, const Shift& shift);

/// Stretched about its middle to this width and depth of its frame. A building's parts keep their
/// places within it.
CityObject resized(CityObject object, const Vec2& size);

/// Every part and roof in proportion.
void set_height(Building& building, double height);

}  // namespace spokecity
