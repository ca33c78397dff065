#pragma once

#include "world/meshing/ground_patches.h"
#include "world/meshing/road_pieces.h"
#include "world/street_network.h"

namespace spokecity {

/// Of the kerbstones, in metres.
inline constexpr double kerb_width = 0.25;

/// The streets round a tile, as a network of their own.
struct LocalStreets {
  std::vector<RoadPiece> pieces;
  StreetNetwork network;

  const Road& road_of(const Street& street) const { return *pieces[street.road].road; }
};

LocalStreets network_of_pieces(std::vector<RoadPiece> pieces);

/// The streets from above, each shape covering those before it.
struct StreetPlan {
  LocalStreets local;
  Polygons paths;
  Polygons pavements;
  Polygons kerbs;  ///< The carriageway and a kerb's width round it.
  Polygons carriageway;
};

/// Right within the box. Kerbs and rounded corners come only with `fine`.
StreetPlan street_plan(const TileContent& content, const Box2& box, bool fine);

/// The plan's shapes, unmarked. `asphalt` names the carriageway's texture.
std::vector<GroundPatch> paving_patches(const StreetPlan& plan, const TextureCatalogue& catalogue,
                                        std::string_view asphalt);

}  // namespace spokecity
