#include "world/meshing/streets/street_plan.h"

#include <algorithm>
#include <limits>

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// The ground within `reach(road)` of each road for which that is above 0. Roads end square, so
/// that a wide one does not poke through a narrow one; a disc fills each bend and dead end.
template <typename Reach>
Polygons strips_of(const std::vector<RoadPiece>& near, const LocalStreets& local, const Box2& box,
                   Reach reach) {
  Polygons strips;
  for (const RoadPiece& piece : near) {
    if (reach(*piece.road) <= 0) continue;
    for (Polygon& strip : buffered_line(piece.points, reach(*piece.road), Corners::mitred)) {
      strips.push_back(std::move(strip));
    }
  }
  for (const StreetNode& node : local.network.nodes) {
    double radius = std::numeric_limits<double>::infinity();
    std::vector<Vec2> directions;
    for (const StreetArm& arm : node.arms) {
      const double own = reach(local.road_of(local.network.streets[arm.street]));
      if (own <= 0) continue;
      radius = std::min(radius, own);
      directions.push_back(station_at(local.network.outward(arm), 0).direction);
    }
    const bool runs_through = std::ranges::any_of(directions, [&](const Vec2& one) {
      return std::ranges::any_of(directions,
                                 [&](const Vec2& other) { return one.dot(other) < -0.999999; });
    });
    if (directions.empty() || (runs_through && directions.size() > 2) ||
        !grown(box, radius).contains(node.position)) {
      continue;
    }
    Ring disc;
    disc.reserve(16);
    for (int side = 0; side < 16; ++side) {
      disc.emplace_back(node.position +
                        radius * rotation_vector(rotation_of(directions[0]) + side * pi / 8));
    }
    strips.push_back({std::move(disc)});
  }
  return union_of(strips);
}

}  // namespace

LocalStreets network_of_pieces(std::vector<RoadPiece> pieces) {
  LocalStreets local{std::move(pieces)};
  std::vector<Road> roads;
  roads.reserve(local.pieces.size());
  for (const auto& [road, points, start] : local.pieces) {
    roads.push_back({road->id, 0, road->type, road->width, road->pavement, "", points});
  }
  local.network = build_street_network(roads);
  return local;
}

StreetPlan street_plan(const TileContent& content, const Box2& box, bool fine) {
  // Rounded kerbs reach this far from the roads that make them.
  const Box2 near_box = grown(box, 5 * kerb_radius);
  const std::vector<RoadPiece> near = road_pieces_in(content, near_box);
  if (near.empty()) return {};
  StreetPlan plan{network_of_pieces(road_pieces_in(content, grown(box, junction_reach)))};
  const auto strips = [&](auto reach) { return strips_of(near, plan.local, near_box, reach); };
  const auto is_path = [](const Road& road) { return road.type == RoadType::path; };
  plan.paths = strips([&](const Road& road) { return is_path(road) ? road.width / 2 : 0; });
  plan.pavements = strips([&](const Road& road) {
    return !is_path(road) && road.pavement > 0 ? half_span_of(road) : 0;
  });
  plan.carriageway = strips([&](const Road& road) { return is_path(road) ? 0 : road.width / 2; });
  if (fine) {
    // Growing and shrinking again rounds every inside corner.
    const Polygons swollen = buffered(plan.carriageway, kerb_radius, Corners::mitred);
    plan.kerbs = buffered(swollen, kerb_width - kerb_radius, Corners::round);
    plan.carriageway = buffered(swollen, -kerb_radius, Corners::round);
  }
  return plan;
}

std::vector<GroundPatch> paving_patches(const StreetPlan& plan, const TextureCatalogue& catalogue,
                                        std::string_view asphalt) {
  std::vector<GroundPatch> patches;
  const auto add = [&](const Polygons& shapes, std::string_view name, SemanticClass semantic,
                       std::string_view only_on = {}) {
    if (shapes.empty()) return;
    const TextureEntry& texture = texture_named(catalogue, name);
    patches.push_back(
        {shapes, texture.name, semantic, true_scale_frame(texture, {0, 0}, {1, 0}), only_on});
  };
  add(plan.paths, "path", SemanticClass::pavement);
  add(plan.pavements, "pavement", SemanticClass::pavement);
  add(plan.kerbs, "kerb", SemanticClass::pavement, "pavement");
  add(plan.carriageway, asphalt, SemanticClass::road);
  return patches;
}

}  // namespace spokecity
