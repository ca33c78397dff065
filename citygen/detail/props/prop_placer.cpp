#include "citygen/detail/props/prop_placer.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <map>

#include "world/kerbside.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// What is this far above the ground may reach over traffic, or over people, in metres.
constexpr double headroom_of_traffic = 4.8;
constexpr double headroom_of_people = 2.1;

/// Nothing is parked or put down on ground that rises more for each metre.
constexpr double steepest_resting_ground = 0.25;

Vec2 middle_of_quad(const GroundQuad& quad) {
  return (quad[0] + quad[2]) / 2;
}

/// How far a bus on a road leans towards a place beside it, for each metre of its height.
double lean_towards(const Vec2& place, const GroundClaim& segment, const Terrain& terrain) {
  const Vec2& a = segment.shape[0];
  const Vec2 along = (segment.shape[1] - a).normalized();
  const Vec2 foot = a + along * along.dot(place - a);
  const Vec2 outward = (place - foot).normalized();
  const Vec2 lane = foot + outward * (traffic_reach(*segment.road) - widest_vehicle / 2);
  double lean = 0;
  // It is alongside while its middle is within 11 m, over any of several triangles of the ground.
  for (int steps = -22; steps <= 22; ++steps) {
    lean = std::max(lean, -terrain.gradient_at(lane + 0.5 * steps * along).dot(outward));
  }
  return lean;
}

/// Whether something `gap` metres from a segment of a centre line leaves the road to its users.
bool is_beside_traffic(const GroundClaim& wanted, const GroundClaim& segment, double gap,
                       bool at_kerb, const Terrain& terrain) {
  constexpr double bus_height = 3.3;
  const Road& road = *segment.road;
  if (gap < road.width / 2 + 0.1 && !(at_kerb && has_kerb_parking(road))) return false;
  if (road.type == RoadType::path) return gap >= walking_offset(road) + walking_clearance;
  const double spare = gap - traffic_reach(road) - segment.swing;
  if (spare < 0 || spare > bus_height / 2) return spare > 0;
  const Vec2 middle = middle_of_quad(wanted.shape);
  const double height = std::min(wanted.top - terrain.height_at(middle) + 0.3, bus_height);
  return spare >= height * lean_towards(middle, segment, terrain);
}

/// Whether a shape is wholly between a road's centre line and the people on its pavement.
bool is_short_of_walking_line(const GroundQuad& shape, const Road& road, double clearance,
                              const std::vector<const GroundClaim*>& segments) {
  const double most = walking_offset(road) - clearance - 0.01;
  const auto is_short = [&](const Vec2& point) {
    return std::ranges::any_of(segments, [&](const GroundClaim* segment) {
      return segment->road == &road &&
             distance_to_segment(point, segment->shape[0], segment->shape[1]) <= most;
    });
  };
  for (std::size_t i = 0; i < 4; ++i) {
    if (!is_short(shape[i]) || !is_short((shape[i] + shape[(i + 1) % 4]) / 2)) return false;
  }
  return true;
}

bool leaves_roads_open(const GroundClaim& wanted, double headroom, bool at_kerb,
                       const std::vector<const GroundClaim*>& segments, const Terrain& terrain) {
  return std::ranges::all_of(segments, [&](const GroundClaim* segment) {
    const Road& road = *segment->road;
    const double gap = gap_between(wanted.shape, segment->shape);
    if (!is_beside_traffic(wanted, *segment, gap, at_kerb, terrain)) return false;
    // People cut a bend too.
    const double clearance = walking_clearance + std::min(segment->swing / 2.0, 0.3);
    return headroom >= headroom_of_people || gap >= walking_offset(road) + clearance ||
           is_short_of_walking_line(wanted.shape, road, clearance, segments);
  });
}

}  // namespace

bool PropPlacer::has_room(const GroundClaim& wanted, const PropFit& fit, bool solids_alone) const {
  const Vec2 middle = middle_of_quad(wanted.shape);
  const double headroom = wanted.bottom - site.world.terrain.height_at(middle);
  const bool low = headroom < headroom_of_traffic && fit.deck == nullptr && !solids_alone;
  const Box2 box = grown(bounds_of_quad(wanted.shape), fit.margin);
  std::vector<const GroundClaim*> segments;
  for (const GroundClaims* claims : {&claims_, &site.claims}) {
    for (const std::size_t index : claims->near(box)) {
      const GroundClaim& claim = claims->all()[index];
      if (claim.kind == ClaimKind::road) {
        if (low) segments.push_back(&claim);
        continue;
      }
      const bool solid = claim.kind == ClaimKind::solid;
      const bool level =
          solid ? claim.bottom < wanted.top + fit.margin && wanted.bottom < claim.top + fit.margin
                : low;
      if (!level || (claim.road != nullptr && claim.road == fit.deck)) continue;
      if (gap_between(wanted.shape, claim.shape) <= claim.radius + (solid ? fit.margin : 0)) {
        return false;
      }
    }
  }
  return !low || (leaves_roads_open(wanted, headroom, fit.at_kerb, segments, site.world.terrain) &&
                  !site.is_water(middle));
}

bool PropPlacer::fits(const Prop& prop, const PropFit& fit) const {
  const Terrain& terrain = site.world.terrain;
  if (height_of(prop) + prop.lift > site.request.max_height) return false;
  if (model_of(prop).stance == PropStance::resting &&
      terrain.gradient_at(prop.points[0]).norm() > steepest_resting_ground) {
    return false;
  }
  return std::ranges::all_of(claims_of(prop, terrain),
                             [&](const GroundClaim& claim) { return has_room(claim, fit); });
}

GroundClaim PropPlacer::standing_on(const GroundQuad& shape, double height) const {
  Eigen::Array4d ground;
  for (int i = 0; i < 4; ++i) ground[i] = site.world.terrain.height_at(shape[i]);
  return {.shape = shape,
          .bottom = static_cast<float>(ground.minCoeff()),
          .top = static_cast<float>(ground.maxCoeff() + height)};
}

bool PropPlacer::is_free(const GroundQuad& shape, double height, double margin) const {
  return has_room(standing_on(shape, height), {margin});
}

bool PropPlacer::has_no_solid(const GroundQuad& shape, double height) const {
  return has_room(standing_on(shape, height), {0}, true);
}

void PropPlacer::add(Prop prop) {
  for (const GroundClaim& claim : claims_of(prop, site.world.terrain)) claims_.add(claim);
  props_.push_back(std::move(prop));
}

bool PropPlacer::place(Prop prop, const PropFit& fit) {
  if (!fits(prop, fit)) return false;
  add(std::move(prop));
  return true;
}

void PropPlacer::hand_over(PropSite& to) && {
  for (const GroundClaim& claim : claims_.all()) to.claims.add(claim);
  std::ranges::move(props_, std::back_inserter(to.props));
  std::ranges::move(flat_buildings_, std::back_inserter(to.flat_buildings));
}

void furnish_places(PropSite& site, const std::vector<Vec2>& places,
                    const std::function<void(PropPlacer&, std::size_t)>& furnish) {
  // Squares are taken in four turns, so that those of one turn are a whole square apart.
  constexpr double square = 500;
  std::array<std::map<std::pair<int, int>, std::vector<std::size_t>>, 4> turns;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Eigen::Array2i cell = (places[i] / square).array().floor().cast<int>();
    turns[(cell.x() & 1) + 2 * (cell.y() & 1)][{cell.y(), cell.x()}].push_back(i);
  }
  for (const auto& turn : turns) {
    std::vector<const std::vector<std::size_t>*> squares;
    squares.reserve(turn.size());
    for (const auto& each : turn) squares.push_back(&each.second);
    std::vector<PropPlacer> placers(squares.size(), PropPlacer(site));
    tbb::parallel_for(std::size_t{0}, squares.size(), [&](std::size_t k) {
      for (const std::size_t i : *squares[k]) furnish(placers[k], i);
    });
    for (PropPlacer& placer : placers) std::move(placer).hand_over(site);
  }
}

Prop standing_prop(std::string_view model, const Vec2& place, const Vec2& facing,
                   std::uint32_t variant) {
  return {.model = std::string(model),
          .points = {to_millimetre(place)},
          .rotation = radians(std::round(degrees(rotation_of(facing)) * 10) / 10 + 0.0),
          .variant = variant};
}

Prop parked_vehicle(TargetKind kind, const Vec2& place, const Vec2& facing, Random& random) {
  const VehicleLook look = draw_vehicle_look(kind, random);
  Prop prop = standing_prop(name_of(kind, target_kind_names), place, facing, look.variant);
  prop.color = look.color;
  return prop;
}

}  // namespace spokecity
