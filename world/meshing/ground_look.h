#pragma once

#include "world/base/color.h"
#include "world/city.h"

// How the ground is shaded at a vertex, and what grows on bare land.
namespace spokecity {

/// Averaged over about one post each way, so that hills shade smoothly.
Vec3 smooth_ground_normal(const Terrain& terrain, const Vec2& point);

/// A faint large mottle that hides the repeat of a lawn's or a field's texture.
Color mottle_color(const Vec2& point);

/// What covers land that is not farmed, each over those before it.
enum class WildCover { heath, rock, forest };
inline constexpr std::array wild_covers{WildCover::heath, WildCover::rock, WildCover::forest};

/// For each of those, a value that is above 0 where it lies and varies smoothly.
using WildShares = Eigen::Array3d;

/// Colours multiply pale textures. It keeps a reference to the world's terrain.
class LandLook {
 public:
  explicit LandLook(const World& world);

  /// Summer, unless the city has full detail.
  Season season() const { return season_; }

  /// By slope, aspect and height: heath where it is too steep or high to farm, forest on much of
  /// that below the tree line, and rock on cliffs and summits.
  WildShares shares_at(const Vec2& point) const;

  /// Heath is meadow on gentle ground and dry grass on hillsides. High ground has snow.
  Color color_of(WildCover cover, const Vec2& point, const Vec3& normal) const;

  /// Varies a crop's colour with the soil.
  static Color field_color(Color crop, const Vec2& point);

 private:
  const Terrain* terrain_;
  Season season_;
  double tree_line_;
};

}  // namespace spokecity
