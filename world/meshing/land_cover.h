#pragma once

#include "world/meshing/ground_look.h"
#include "world/meshing/ground_patches.h"
#include "world/meshing/lattice_cut.h"

namespace spokecity {

/// What shows where a city has nothing: grass within the town, and round it fields, hedgerows,
/// heath, forest, rock and the far ground's water. An orthophoto covers all that where it lies.
/// It keeps both references.
class LandCover {
 public:
  LandCover(const World& world, const TextureCatalogue& catalogue);

  /// What lies under all patches in a box.
  GroundPatch bare_ground(const Box2& box) const;

  /// Each covers those before it. They are right within the box.
  std::vector<GroundPatch> patches_in(const Box2& box) const;

  /// Without shapes. From afar heath takes a texture of a larger scale.
  GroundPatch wild_patch(WildCover cover, bool from_afar) const;

  /// Without shapes: all fields and hedgerows in one texture.
  GroundPatch patchwork() const;

  const LandLook& look() const { return look_; }

 private:
  GroundPatch ground_patch(std::string_view texture, const Vec2& origin, const Vec2& along) const;
  GroundPatch imagery_patch() const;
  Polygons towns_in(const Box2& box) const;
  void add_fields(const Box2& box, std::vector<GroundPatch>& patches) const;
  void add_wild_land(const Box2& box, std::vector<GroundPatch>& patches) const;

  const World& world_;
  const TextureCatalogue& catalogue_;
  LandLook look_;
  bool is_region_;
};

/// The coarsest lattice on which the ground in a box is exact.
Lattice exact_lattice_in(const Terrain& terrain, const Box2& box);

}  // namespace spokecity
