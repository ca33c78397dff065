#pragma once

#include "world/base/color.h"
#include "world/terrain.h"

// How the ground is shaded at a vertex.
namespace spokecity {

/// Averaged over about one post each way, so that hills shade smoothly.
Vec3 smooth_ground_normal(const Terrain& terrain, const Vec2& point);

/// Meadow on gentle ground, dry grass on hillsides and rock on cliffs, in uneven patches.
Color bare_ground_color(const Vec2& point, const Vec3& normal);

/// A faint large mottle that hides the repeat of a lawn's or a field's texture.
Color mottle_color(const Vec2& point);

}  // namespace spokecity
