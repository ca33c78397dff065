#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "world/base/progress.h"
#include "world/meshing/instance.h"
#include "world/meshing/mesh.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// A square of the world, a few hundred metres a side. A building, tree or wall belongs to the tile
/// under its middle and may overhang; the ground is cut at the tile's edges.
struct Tile {
  int column = 0;
  int row = 0;

  auto operator<=>(const Tile&) const = default;
};

enum class Detail {
  full,     ///< Exact: the ground is `Terrain::height_at` and buildings are their solids.
  reduced,  ///< For display from about a kilometre: no small parts, simple trees.
  far       ///< For display from several kilometres: few triangles, no materials, colours only.
};

/// Builds the meshes that the viewer, the renderer and the exports all use. Roads, pavements,
/// lawns and water are pieces of the ground's own surface, side by side: nothing lies over
/// anything else, so nothing flickers. The const functions are thread-safe.
class CityMesher {
 public:
  /// Keeps both references. Throws InputError if the city names a texture that the catalogue lacks.
  CityMesher(const World& world, const TextureCatalogue& catalogue);
  ~CityMesher();
  CityMesher(const CityMesher&) = delete;
  CityMesher& operator=(const CityMesher&) = delete;

  /// Those that cover the terrain and every object, row by row from the south-west.
  std::vector<Tile> tiles() const;
  Box2 bounds_of(const Tile& tile) const;

  Meshes build(const Tile& tile, Detail detail = Detail::full) const;

  /// What stands in the tile besides those meshes: props, and the trees of a city of full detail.
  Instances instances(const Tile& tile) const;

  /// The ground from the tiles' outer edge to the horizon, for pictures.
  Meshes build_surroundings() const;

  /// Takes in an edit that was just made to the world's city, and returns the tiles to build again.
  /// `before` and `after` hold just the objects that changed, as they were and as they are: an
  /// added one is only in `after` and a deleted one only in `before`. The cost does not depend on
  /// the size of the city.
  std::vector<Tile> update(const City& before, const City& after);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Every tile at full detail, in the order of `tiles`, built on all cores.
std::vector<Meshes> build_all_tiles(const CityMesher& mesher, const Progress& progress = {});

}  // namespace spokecity
