#pragma once

#include <array>
#include <functional>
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

/// The terrain's triangles in up to `cells` by `cells` squares, from a post north-eastwards.
std::vector<Triangle3> ground_triangles(const Grid& posts, int first_column, int first_row,
                                        int cells);

/// The ground and the world's solids, each shape with a name. An engine's step costs more with each
/// shape, so only buildings that are boxes get their own, and the rest share a few meshes.
void for_each_collision_shape(
    const World& world, const std::vector<Solid>& solids,
    const std::function<void(const std::string& name, const UprightBox&)>& visit_box,
    const std::function<void(const std::string& name, const std::vector<Triangle3>&)>& visit_mesh);

/// A binary STL file.
std::string stl_bytes(const std::vector<Triangle3>& triangles);

/// MuJoCo's binary height field, counted from `lowest`: rows and columns, then the rows from the
/// south. MuJoCo scales the values to run from 0 to 1, and splits each square from south-west to
/// north-east, as the terrain does.
std::string height_field_bytes(const Grid& posts, float lowest);

}  // namespace spokecity
