#pragma once

#include "formats/export/collision_shapes.h"
#include "formats/export/usd_writer.h"
#include "world/meshing/mesh.h"

// Our meshes and materials as USD prims.
namespace spokecity {

/// A UsdPreviewSurface, which cannot multiply a texture by vertex colours.
struct UsdLook {
  Eigen::Vector3f color{1, 1, 1};  ///< In linear light. It multiplies the texture.
  double roughness = 0.7;
  double metallic = 0;
  bool glows = false;
  std::string texture;  ///< A relative path, or empty.
};

/// `parent` is the path of the open prim.
void write_usd_material(UsdWriter& usd, std::string_view parent, std::string_view name,
                        const UsdLook& look);

/// Gives a referenced material without a texture another colour and glow.
void override_usd_material(UsdWriter& usd, std::string_view name, const UsdLook& look);

/// `material` is a path. The vertices' colours are left out.
void write_usd_mesh(UsdWriter& usd, std::string_view name, const Mesh& mesh,
                    std::string_view material);

/// Shapes that collide and are not drawn.
void write_usd_collider(UsdWriter& usd, std::string_view name,
                        const std::vector<Triangle3>& triangles);
void write_usd_collider(UsdWriter& usd, std::string_view name, const UprightBox& box);
void write_usd_collider(UsdWriter& usd, std::string_view name, double radius);

/// The attributes of an open Cube.
void write_usd_box(UsdWriter& usd, const UprightBox& box);

}  // namespace spokecity
