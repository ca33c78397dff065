#include "tests/support/overpass_world.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/city/city_file.h"
#include "world/deck_solids.h"
#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {

World overpass_world(Terrain terrain) {
  World world{{.size = {500, 500}}, std::move(terrain)};
  world.city.roads = {{.type = RoadType::major,
                       .width = 14,
                       .points = {{-200, 0}, {-100, 0}, {-20, 0}, {20, 0}, {100, 0}, {200, 0}},
                       .rise = {0, 0, 7, 7, 0, 0}},
                      {.points = {{0, -200}, {0, 200}}},
                      {.points = closed_line(corners_of(Box2(Vec2(-200, -200), Vec2(200, 200))))}};
  assign_missing_ids(world.city);
  return world;
}

std::vector<std::string> deck_faults(const World& world, double steepest) {
  std::vector<std::string> faults;
  const std::vector<Road>& roads = world.city.roads;
  Polygons paved;
  for (const Road& road : roads) {
    for (const Polyline& stretch : ground_stretches_of(road)) {
      std::ranges::move(buffered_line(stretch, half_span_of(road)), std::back_inserter(paved));
    }
    for (std::size_t i = 0; i + 1 < road.rise.size(); ++i) {
      const double climb = world.terrain.height_at(road.points[i + 1]) + road.rise[i + 1] -
                           world.terrain.height_at(road.points[i]) - road.rise[i];
      const double run = (road.points[i + 1] - road.points[i]).norm();
      if (road.type != RoadType::path && is_deck(road, i) &&
          std::abs(climb) > steepest * run + 0.04) {
        faults.push_back(fmt::format("road {} climbs {:.2f} m in {:.2f} m", road.id, climb, run));
      }
    }
  }
  paved = union_of(paved);
  const Decks decks(world);
  const DeckStructure structure(decks);
  for (std::size_t piece = 0; piece < decks.pieces().size(); ++piece) {
    for (const DeckSolid& each : structure.solids_of(piece)) {
      if (each.part == DeckPart::pier && !intersection_of({each.solid.footprint}, paved).empty()) {
        faults.push_back(fmt::format("a pier of road {} is in a road", each.solid.id));
      }
    }
  }
  for (const StreetNode& node : build_street_network(roads).nodes) {
    if (node.arms.size() == 1 && node.rise > 0.3) {
      faults.push_back(fmt::format("a deck ends at {},{}", node.position.x(), node.position.y()));
    }
  }
  const City read = parse_city(city_text(world.city, {}, "a.cit"), "a.cit").city;
  if (!std::ranges::equal(read.roads, roads, {}, &Road::rise, &Road::rise)) {
    faults.emplace_back("the file has other decks");
  }
  return faults;
}

double headroom_at(const World& world, const Vec3& point) {
  double least = INFINITY;
  const Decks decks(world);
  for (const Solid& solid : DeckStructure(decks).all_solids()) {
    if (contains(solid.footprint, plan_of(point)) && solid.top.at(plan_of(point)) > point.z()) {
      least = std::min(least, solid.bottom - point.z());
    }
  }
  return least;
}

}  // namespace spokecity
