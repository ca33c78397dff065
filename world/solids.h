#pragma once

#include <span>
#include <string>
#include <vector>

#include "world/city.h"

// What can be hit. The height map, the exports' collision shapes and the meshes all start here.
namespace spokecity {

enum class SolidKind { building, tree, wall, deck, prop };
inline constexpr Names<5> solid_kind_names{"building", "tree", "wall", "deck", "prop"};

/// A plane that is nowhere vertical.
struct TopPlane {
  Vec2 anchor{0, 0};
  double height = 0;    ///< At the anchor.
  Vec2 gradient{0, 0};  ///< The rise per metre east and north.

  double at(const Vec2& point) const { return height + gradient.dot(point - anchor); }
};

/// An upright prism with a level bottom and a plane top. An object is the union of its solids.
struct Solid {
  Id id = 0;  ///< The object's.
  SolidKind kind = SolidKind::building;
  Polygon footprint;  ///< Oriented.
  double bottom = 0;
  TopPlane top;

  double highest() const;
};

/// The lowest ground under the corners of the building's footprint. Its heights count from here.
double base_of(const Building& building, const Terrain& terrain);

/// The parts of a building, or its body if it has none.
std::span<const Volume> volumes_of(const Building& building);

/// One solid for a flat roof, and one under each slope of a pitched roof. A volume that starts on
/// the ground reaches below all the ground under it.
std::vector<Solid> solids_of(const Volume& volume, Id id, double base, const Terrain& terrain);
std::vector<Solid> solids_of(const Building& building, const Terrain& terrain);

/// The trunk, then the crown: an eight-sided prism of the tree's radius that holds all its foliage.
std::vector<Solid> solids_of(const Tree& tree, const Terrain& terrain);

/// A run of short convex pieces, each with a level top `height` above the ground at its middle.
std::vector<Solid> solids_of(const Wall& wall, const Terrain& terrain);

/// The decks, parapets and piers of a road that rises above the ground; none for any other.
std::vector<Solid> solids_of(const Road& road, const Terrain& terrain);

/// Convex pieces that together hold all that is drawn of it.
std::vector<Solid> solids_of(const Prop& prop, const Terrain& terrain);

/// Those of every building, tree, wall, road and prop, in that order.
std::vector<Solid> solids_of(const World& world);

/// For messages: `building 12`, or `building 12 "Town Hall"` where it has a name.
std::string describe_solid(const Solid& solid, const City& city);

}  // namespace spokecity
