#pragma once

#include "world/geometry/vectors.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// Where a texture lies: uv is `(point - origin)` projected on each axis.
struct TextureFrame {
  Vec2 origin{0, 0};
  Vec2 u_axis{1, 0};
  Vec2 v_axis{0, -1};

  Vec2 uv_at(const Vec2& point) const {
    return {u_axis.dot(point - origin), v_axis.dot(point - origin)};
  }
};

/// The texture at true scale with u along `direction`, a unit vector, and seen from above.
inline TextureFrame true_scale_frame(const TextureEntry& texture, const Vec2& origin,
                                     const Vec2& direction) {
  return {origin, direction / texture.width, -left_of(direction) / texture.height};
}

}  // namespace spokecity
