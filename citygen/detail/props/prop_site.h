#pragma once

#include <optional>

#include "citygen/detail/add_detail.h"
#include "citygen/detail/props/ground_claims.h"
#include "citygen/geometry/polygon_lookup.h"
#include "world/base/random.h"
#include "world/street_network.h"

namespace spokecity {

/// The kind of building that a place is among.
enum class KerbFront { none, houses, terraces, town, works };

KerbFront frontage_of(const Building& building);

/// The nearest point of a road on the ground that vehicles use.
struct NearestRoad {
  const Road* road = nullptr;
  Station station;
};

/// A world as the placing of props sees it. It keeps references to the world's buildings, roads and
/// terrain, and its queries are thread-safe.
class PropSite {
 public:
  PropSite(const World& world, const DetailRequest& request);

  const World& world;
  const DetailRequest& request;
  const StreetNetwork network;

  GroundClaims claims;
  std::vector<Prop> props;  ///< Those that have been added, as are the flat buildings.
  std::vector<FlatBuilding> flat_buildings;

  Random random_for(std::string_view purpose, std::uint64_t object) const {
    return {request.seed, purpose, object};
  }

  bool is_water(const Vec2& point) const { return water_.holds(point); }

  /// The world's flat building that shows at a point, if any.
  const FlatBuilding* flat_at(const Vec2& point) const;

  /// By its outline, within `range` metres.
  const Building* nearest_building(const Vec2& point, double range) const;
  KerbFront frontage_at(const Vec2& point) const;

  std::optional<NearestRoad> nearest_road(const Vec2& point, double range) const;

 private:
  void claim_building(const Building& building);
  void claim_road(const Road& road);
  void claim_bends(const Road& road);
  void claim_junctions();

  Polygons outlines_;  ///< Of the buildings.
  BoxIndex buildings_{32};
  Polygons flat_outlines_;
  BoxIndex flats_{128};
  PolygonLookup water_;
};

/// How far along a street from one of its ends a turning bus may reach over the kerb.
double turning_reach(const Road& road, const StreetEnd& end);

/// The room that a prop's solids take.
std::vector<GroundClaim> claims_of(const Prop& prop, const Terrain& terrain);

}  // namespace spokecity
