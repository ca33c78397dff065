#pragma once

#include <array>

#include "world/city.h"

// How each species of tree grows, and its colours through the year.
namespace spokecity {

/// The shape of a grown tree. Lengths are in metres, at the size that `height` and `radius` give.
struct TreeHabit {
  std::string_view name;  ///< Of its models.
  TreeKind kind = TreeKind::broadleaf;
  double height = 13;
  double radius = 4.5;
  double belly = 0.4;     ///< How far up the crown it is widest, from 0 to 1.
  double fullness = 2;    ///< Of the crown above that: 1 is a cone and 2 a dome.
  double ragged = 0.2;    ///< How far boughs fall short of that outline, as a share of its radius.
  double leader = 0.5;    ///< How far up the crown the trunk runs.
  int clumps = 50;        ///< Of leaves, each at the end of a branch.
  double clump_size = 1;  ///< Their radius.
  double clump_depth = 0.75;  ///< Their height over their width.
  double density = 2;         ///< The area of its leaves over that of the crown's surface.
  bool whorled = false;       ///< Whether its boughs run straight out from the trunk.
  Color bark;
  std::array<Color, 2> spring;  ///< Each tree's leaves are somewhere between the two.
  std::array<Color, 2> summer;
  std::array<Color, 2> autumn;
};

/// One for each species in the enumeration's order, with a shrub's in place of `unnamed`.
const std::array<TreeHabit, tree_species_names.size()>& tree_habits();

inline const TreeHabit& habit_of(TreeSpecies species) {
  return tree_habits()[static_cast<std::size_t>(species)];
}

/// A broadleaf that is lower than this, in metres, is drawn as a shrub.
inline constexpr double tallest_shrub = 3.5;

/// A tree that names no species, or one of another kind than its own, gets one by its id.
const TreeHabit& habit_of(const Tree& tree);

Color leaf_color_of(const Tree& tree, Season season);

}  // namespace spokecity
