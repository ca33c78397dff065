#include "citygen/detail/props/prop_site.h"

#include <algorithm>
#include <ranges>

#include "world/geometry/convex_pieces.h"
#include "world/kerbside.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// From the middle of a bus to just beyond its front, in metres.
constexpr double bus_overhang = 7;

GroundClaim claim_of_solid(const GroundQuad& shape, double radius, const Solid& solid) {
  return {shape, radius, ClaimKind::solid, static_cast<float>(solid.bottom),
          static_cast<float>(solid.highest())};
}

/// The ring itself if it has four corners, or else its box in axes that are turned.
GroundQuad quad_round(const Ring& ring, double rotation) {
  if (ring.size() == 4) return {ring[0], ring[1], ring[2], ring[3]};
  const Vec2 along = rotation_vector(rotation);
  Box2 box;
  for (const Vec2& corner : ring) box.extend(Vec2(along.dot(corner), cross(along, corner)));
  const Vec2 line = box.center().y() * left_of(along);
  return quad_along(line + box.min().x() * along, line + box.max().x() * along,
                    box.sizes().y() / 2);
}

}  // namespace

KerbFront frontage_of(const Building& building) {
  const auto is_any = [&](std::initializer_list<std::string_view> uses) {
    return std::ranges::find(uses, building.use) != uses.end();
  };
  if (is_any({"house", "detached", "semidetached_house", "bungalow", "farmhouse"})) {
    return KerbFront::houses;
  }
  if (is_any({"terrace"})) return KerbFront::terraces;
  if (is_any({"warehouse", "industrial", "barn"})) return KerbFront::works;
  if (!is_any({"", "yes", "residential"}) || building.body.height > 11) return KerbFront::town;
  const double area = area_of(outline_of(building.body.footprint));
  return area > 50 && area < 250 ? KerbFront::houses : KerbFront::town;
}

double turning_reach(const Road& road, const StreetEnd& end) {
  return std::max(end.setback + 2, road.width / 2 + 1) + bus_overhang;
}

std::vector<GroundClaim> claims_of(const Prop& prop, const Terrain& terrain) {
  const std::vector<Solid> solids = solids_of(prop, terrain);
  std::vector<GroundClaim> claims;
  claims.reserve(solids.size());
  for (const Solid& solid : solids) {
    claims.push_back(claim_of_solid(quad_round(solid.footprint.outer, prop.rotation), 0, solid));
  }
  return claims;
}

PropSite::PropSite(const World& world, const DetailRequest& request)
    : world(world), request(request), network(build_street_network(world.city.roads)) {
  const City& city = world.city;
  for (const Building& building : city.buildings) claim_building(building);
  for (const Road& road : city.roads) claim_road(road);
  claim_junctions();
  for (const Tree& tree : city.trees) {
    for (const Solid& solid : solids_of(tree, world.terrain)) {
      const double radius = (solid.footprint.outer[0] - tree.position).norm();
      claims.add(claim_of_solid(quad_of_segment(tree.position, tree.position), radius, solid));
    }
  }
  for (const Wall& wall : city.walls) {
    for (const Solid& solid : solids_of(wall, world.terrain)) {
      claims.add(claim_of_solid(quad_round(solid.footprint.outer, 0), 0, solid));
    }
  }
  for (const Prop& prop : city.props) {
    for (const GroundClaim& claim : claims_of(prop, world.terrain)) claims.add(claim);
  }
  for (const Water& water : city.waters) {
    water_.add(water.outline);
    for_each_edge(water.outline, [&](const Vec2& a, const Vec2& b) {
      claims.add_segment(a, b, {.radius = 0.5, .kind = ClaimKind::clear});
    });
  }
  for (const FlatBuilding& flat : city.flat_buildings) {
    flats_.add(bounds_of(flat_outlines_.emplace_back(outline_of(flat.footprint))));
  }
}

void PropSite::claim_building(const Building& building) {
  const Polygon& outline = outlines_.emplace_back(outline_of(building.body.footprint));
  buildings_.add(bounds_of(outline));
  const auto top = static_cast<float>(base_of(building, world.terrain) + building.body.height);
  const bool convex = outline.holes.empty() && is_convex(outline.outer);
  for (const Ring& ring : convex ? std::vector<Ring>{outline.outer} : convex_pieces_of(outline)) {
    for (std::size_t i = 2; i < ring.size(); i += 2) {
      claims.add({.shape = {ring[0], ring[i - 1], ring[i], ring[std::min(i + 1, ring.size() - 1)]},
                  .top = top});
    }
  }
}

void PropSite::claim_road(const Road& road) {
  const Polyline& points = road.points;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec2& a = points[i - 1];
    const Vec2& b = points[i];
    if (!road.rise.empty() && std::max(road.rise[i - 1], road.rise[i]) > 0) {
      // Nothing stands under a deck, or hangs among its traffic.
      const double deck = std::max(world.terrain.height_at(a) + road.rise[i - 1],
                                   world.terrain.height_at(b) + road.rise[i]);
      claims.add_segment(
          a, b,
          {.radius = half_span_of(road) + 1.5, .top = static_cast<float>(deck + 6), .road = &road});
    } else {
      claims.add_segment(
          a, b, {.radius = half_span_of(road) + 1.5, .kind = ClaimKind::road, .road = &road});
    }
  }
  if (road.type != RoadType::path) claim_bends(road);
}

/// Traffic rounds a corner by an arc. A bus's middle then cuts inside its lane, and its ends swing
/// outside.
void PropSite::claim_bends(const Road& road) {
  constexpr double longest_tangent = 13;
  const Polyline& points = road.points;
  double distance = 0;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Vec2 before = points[i] - points[i - 1];
    const Vec2 after = points[i + 1] - points[i];
    distance += before.norm();
    const double turn = std::abs(std::atan2(cross(before, after), before.dot(after)));
    if (turn < 0.002 || (!road.rise.empty() && road.rise[i] > 0)) continue;
    const double tangent = std::min({before.norm(), after.norm(), longest_tangent});
    const double curvature = turn / std::max(tangent, 1.0);
    const double inside = std::min(tangent * turn / 4, 1.6);
    const double outside = bus_overhang * std::min(bus_overhang * curvature / 2, turn);
    const double swing = std::min(std::max(inside, outside) + bus_overhang * curvature / 2, 4.0);
    const GroundClaim bend{.radius = half_span_of(road) + 1.5 + swing,
                           .kind = ClaimKind::road,
                           .road = &road,
                           .swing = static_cast<float>(swing)};
    // Along the arc, and on until the bus has left it.
    const double reach = tangent + bus_overhang;
    const Polyline line = stretch_of(points, std::max(distance - reach, 0.0), distance + reach);
    for (std::size_t k = 1; k < line.size(); ++k) claims.add_segment(line[k - 1], line[k], bend);
  }
}

/// Turning buses swing over the kerbs, and people cross there and cut the corners.
void PropSite::claim_junctions() {
  for (const StreetNode& node : network.nodes) {
    for (const StreetArm& arm : node.arms) {
      const Street& street = network.streets[arm.street];
      const Road& road = world.city.roads[street.road];
      if (road.type == RoadType::path || street.length <= 0) continue;
      const double reach = turning_reach(road, street.ends[arm.end]);
      const Polyline line = stretch_of(network.outward(arm), 0, std::min(reach, street.length));
      for (std::size_t i = 1; i < line.size(); ++i) {
        if (line[i - 1] == line[i]) continue;
        claims.add({quad_along(line[i - 1], line[i], walking_offset(road) + 2 * walking_clearance),
                    0, ClaimKind::clear});
      }
    }
  }
}

const FlatBuilding* PropSite::flat_at(const Vec2& point) const {
  const std::vector<std::size_t> found = flats_.find(Box2(point));
  for (const std::size_t index : found | std::views::reverse) {
    if (contains(flat_outlines_[index], point)) return &world.city.flat_buildings[index];
  }
  return nullptr;
}

const Building* PropSite::nearest_building(const Vec2& point, double range) const {
  const Building* nearest = nullptr;
  for (const std::size_t index : buildings_.find(grown(Box2(point), range))) {
    const double distance = distance_to(outlines_[index], point);
    if (distance >= range) continue;
    range = distance;
    nearest = &world.city.buildings[index];
  }
  return nearest;
}

KerbFront PropSite::frontage_at(const Vec2& point) const {
  const Building* building = nearest_building(point, 20);
  if (building == nullptr) building = nearest_building(point, 55);
  return building != nullptr ? frontage_of(*building) : KerbFront::none;
}

std::optional<NearestRoad> PropSite::nearest_road(const Vec2& point, double range) const {
  std::optional<NearestRoad> nearest;
  for (const std::size_t index : claims.near(grown(Box2(point), range))) {
    const GroundClaim& claim = claims.all()[index];
    if (claim.kind != ClaimKind::road || claim.road->type == RoadType::path) continue;
    const Vec2& a = claim.shape[0];
    const Vec2 along = claim.shape[1] - a;
    const Vec2 foot = a + along * nearest_fraction(point, a, claim.shape[1]);
    if (along.isZero() || (foot - point).norm() >= range) continue;
    range = (foot - point).norm();
    nearest = {claim.road, {foot, along.normalized()}};
  }
  return nearest;
}

}  // namespace spokecity
