#pragma once

#include <functional>
#include <string_view>

#include "world/meshing/mesh.h"
#include "world/meshing/texture_frame.h"
#include "world/meshing/tile_content.h"

// What covers the ground, in plan.
namespace spokecity {

struct GroundPatch {
  Polygons shapes;
  std::string_view material;
  SemanticClass semantic = SemanticClass::ground;
  TextureFrame frame;
  /// If not empty, the patch shows only where it would cover this material.
  std::string_view only_on;
  /// If set, it gives the colour of a vertex.
  std::function<Color(const Vec2& point, const Vec3& normal)> color;
};

GroundPatch water_patch(Polygons shapes, const TextureCatalogue& catalogue);

/// Flat buildings and water that reach into the box, each covering those before it.
std::vector<GroundPatch> land_patches(const TileContent& content, const Box2& box,
                                      const TextureCatalogue& catalogue);

/// Paths, pavements, carriageways and what is painted on them, each covering those before it.
/// They are right within the box. Kerbs and stop lines come only with `fine`.
std::vector<GroundPatch> street_patches(const TileContent& content, const Box2& box,
                                        const TextureCatalogue& catalogue, bool fine);

}  // namespace spokecity
