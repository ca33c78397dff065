#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "world/solids.h"

// The ground and the solids in the shapes that physics engines take.
namespace spokecity {

/// Where an export has ground: the terrain, and wherever the city reaches beyond it.
Box2 exported_ground_of(const World& world);

/// The terrain's posts, with as many more as cover that. The ground that they give is the same.
Grid posts_under(const World& world);

struct UprightBox {
  Vec3 center;
  Vec3 size;  ///< Whole lengths; the first lies along `rotation`.
  double rotation = 0;
};

/// The solid as a box, if it is one to within a few millimetres.
std::optional<UprightBox> box_of(const Solid& solid);

/// Counter-clockwise from outside.
using Triangle3 = std::array<Vec3, 3>;

/// Appends the solid's closed surface.
void append_surface(const Solid& solid, std::vector<Triangle3>& triangles);

/// The terrain's triangles in up to `cells` by `cells` squares, from a post north-eastwards.
std::vector<Triangle3> ground_triangles(const Grid& posts, int first_column, int first_row,
                                        int cells);

/// A binary STL file.
std::string stl_bytes(const std::vector<Triangle3>& triangles);

/// MuJoCo's binary height field, counted from `lowest`: rows and columns, then the rows from the
/// south. MuJoCo scales the values to run from 0 to 1, and splits each square from south-west to
/// north-east, as the terrain does.
std::string height_field_bytes(const Grid& posts, float lowest);

}  // namespace spokecity
