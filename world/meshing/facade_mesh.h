#pragma once

#include "world/base/random.h"
#include "world/meshing/mesh_builder.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// The textures of one volume's walls. All but `upper` and `plinth` may be null.
struct FacadeStyle {
  const TextureEntry* upper = nullptr;
  const TextureEntry* street = nullptr;
  const TextureEntry* blank = nullptr;
  const TextureEntry* plinth = nullptr;
  Color color;
  Label label;
};

/// The style whose upper floors are the named texture.
FacadeStyle facade_style(const TextureCatalogue& catalogue, std::string_view name, Color color,
                         const Label& label);

/// The elevations between which a volume's walls run.
struct WallSpan {
  double bottom = 0;
  double top = 0;
  bool on_ground = false;
  bool parapet = false;  ///< Whether to leave a band without windows at the top.
};

/// Adds the walls round an oriented outline, with whole floors and whole window bays on each, and
/// doors or shop fronts just above the ground.
void add_facades(const Polygon& outline, const WallSpan& span, const FacadeStyle& style,
                 const Terrain& terrain, Random& random, MeshBuilder& builder);

/// Adds an upright convex face with its texture at true scale. Its first edge is level.
void add_plain_wall(std::initializer_list<Vec3> corners, const TextureEntry& texture, Color color,
                    const Label& label, MeshBuilder& builder);

}  // namespace spokecity
