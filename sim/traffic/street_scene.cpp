#include "sim/traffic/street_scene.h"

#include <algorithm>

#include "world/deck_solids.h"

namespace spokecity {
namespace {

Solid solid_of_still_target(const Target& target, const Terrain& terrain) {
  Rectangle outline{target.position, 2 * target.radius, 2 * target.radius, pi / 2 - target.heading};
  if (target.kind != TargetKind::sphere) {
    outline.width = 2 * mover_sizes[mover_of(target)].half_length;
    outline.depth = 2 * mover_sizes[mover_of(target)].half_width;
  }
  const double foot = terrain.height_at(target.position) + target.height;
  const double tall =
      target.kind == TargetKind::sphere ? target.radius : mover_sizes[mover_of(target)].height;
  return {.footprint = {corners_of(outline)},
          .bottom = foot - target.radius,
          .top = {target.position, foot + tall}};
}

/// Widened to hold the top of a body that leans with the ground.
GroundBox leaning_box(GroundBox box, const Vec2& gradient, double height) {
  const Vec2 half_lean = -gradient * (height / 2 / std::sqrt(1 + gradient.squaredNorm()));
  box.center += half_lean;
  box.half_length += std::abs(box.axis.dot(half_lean));
  box.half_width += std::abs(cross(box.axis, half_lean));
  return box;
}

/// Whether a solid, such as a tree's crown, is `height` above the ground wherever it is over the
/// box.
bool passes_under(const GroundBox& box, double height, const Solid& solid, const Terrain& terrain) {
  Ring shared = solid.footprint.outer;
  Vec2 outward = box.axis;
  for (int side = 0; side < 4 && !shared.empty(); ++side, outward = left_of(outward)) {
    shared =
        clip_left_of(shared, box.center + outward * box.reach_along(outward), left_of(outward));
  }
  return std::ranges::all_of(shared, [&](const Vec2& corner) {
    return terrain.height_at(corner) + height <= solid.bottom;
  });
}

/// Whether a solid is the floor under a body, or lower, or is over its head.
bool passes_at_its_level(const GroundBox& box, double height, const Solid& solid) {
  constexpr double steepest_grade = 0.15;
  const double elevation = box.footing.elevation;
  const double slack = steepest_grade * distance_to(solid.footprint, box.center);
  const double step = solid.kind == SolidKind::deck ? 0.5 + slack : 0;
  return std::min(solid.top.at(box.center), solid.highest()) <= elevation + step ||
         solid.bottom >= elevation + height + (box.footing.on_deck ? slack : 0);
}

bool has_drop_between(const WayCell& one, const WayCell& next) {
  return (one.footing.on_deck || next.footing.on_deck) &&
         std::abs(one.footing.elevation - next.footing.elevation) > 1;
}

}  // namespace

StreetScene::StreetScene(const World& world, const Box2& area, const std::vector<Target>& targets)
    : world_(world), decks_(world), network_(build_street_network(world.city.roads)) {
  for (std::size_t street = 0; street < network_.streets.size(); ++street) {
    const Polyline& line = network_.streets[street].points;
    if (line.size() < 2 || !area.intersects(bounds_of(line))) continue;
    const Road& road = road_of(street);
    streets_.push_back(street);
    reach_.extend(grown(bounds_of(line), road.width + road.pavement + 10));
    if (road.type != RoadType::path) carriageways_.add(line, road.width / 2);
  }
  for (const Building& building : world.city.buildings) {
    if (!reach_.intersects(bounds_of(outline_of(building.body.footprint)))) continue;
    add_solids(solids_of(building, world.terrain));
  }
  for (const Prop& prop : world.city.props) {
    if (!reach_.intersects(grown(bounds_of(prop.points), 10))) continue;
    add_solids(solids_of(prop, world.terrain));
  }
  for (const Tree& tree : world.city.trees) {
    if (!reach_.intersects(grown(Box2(tree.position), tree.radius))) continue;
    add_solids(solids_of(tree, world.terrain));
  }
  for (const Wall& wall : world.city.walls) add_solids(solids_of(wall, world.terrain));
  add_solids(DeckStructure(decks_).all_solids());
  for (const Target& target : targets) {
    if (!std::holds_alternative<Still>(target.move)) continue;
    add_solids({solid_of_still_target(target, world.terrain)});
  }
}

void StreetScene::add_solids(std::vector<Solid> solids) {
  for (Solid& solid : solids) {
    solid_index_.add(bounds_of(solid.footprint));
    solids_.push_back(std::move(solid));
  }
}

void StreetScene::set_footings(WayMap& map, std::uint32_t link, double elevation) const {
  if (decks_.pieces().empty()) return;
  const CellRange cells = map.links[link].cells;
  for (WayCell& cell : std::span(map.cells).subspan(cells.first, cells.size())) {
    cell.footing = decks_.footing_at(cell.center, elevation);
    elevation = cell.footing.elevation;
  }
}

void StreetScene::set_footings(WayMap& map, std::uint32_t link, const Road& road,
                               const Street& street, int end, double trim) const {
  if (decks_.pieces().empty()) return;
  const double distance = street.start + (end == 0 ? trim : street.length - trim);
  set_footings(map, link, elevation_along(road, world_.terrain, distance));
}

std::uint32_t StreetScene::with_footings(WayMap& map, std::uint32_t turn) const {
  const WayCell& before = map.cells_of(map.links[map.links[turn].previous]).back();
  set_footings(map, turn, before.footing.elevation);
  return turn;
}

bool StreetScene::is_vacant(const GroundBox& box) const {
  return std::ranges::none_of(solid_index_.find(box.bounds()), [&](std::size_t found) {
    const Solid& solid = solids_[found];
    return overlap(box, solid.footprint) &&
           !passes_under(box, mover_sizes[Mover::walker].height, solid, world_.terrain);
  });
}

bool StreetScene::is_clear(const WayMap& map, const WayLink& link, Mover mover) const {
  constexpr std::size_t cells_at_once = 16;
  const double height = mover_sizes[mover].height;
  const auto cells = map.cells_of(link);
  if (std::ranges::adjacent_find(cells, has_drop_between) != cells.end() ||
      (link.is_turn && has_drop_between(cells.back(), map.cells_of(map.links[link.next[0]])[0]))) {
    return false;
  }
  const std::vector<GroundBox> sweep = map.sweep_of(link, mover);
  for (std::size_t first = 0; first < sweep.size(); first += cells_at_once) {
    const auto boxes =
        std::span(sweep).subspan(first, std::min(cells_at_once, sweep.size() - first));
    GroundBox hull = enclosing(boxes);
    hull.half_length += height / 2;
    hull.half_width += height / 2;
    for (const std::size_t found : solid_index_.find(hull.bounds())) {
      const Solid& solid = solids_[found];
      if (!overlap(hull, solid.footprint)) continue;
      for (const GroundBox& box : boxes) {
        if (box.footing.on_deck || solid.kind == SolidKind::deck) {
          if (overlap(box, solid.footprint) && !passes_at_its_level(box, height, solid))
            return false;
          continue;
        }
        const Vec2 gradient =
            mover == Mover::walker ? Vec2(0, 0) : world_.terrain.gradient_at(box.center);
        // A parked car is passed by the part of a leaning bus that is above it.
        const double beside =
            solid.kind == SolidKind::prop
                ? std::clamp(solid.highest() -
                                 world_.terrain.height_at(centroid_of(solid.footprint.outer)),
                             0.0, height)
                : height;
        const GroundBox body = leaning_box(box, gradient, beside);
        if (overlap(body, solid.footprint) && !passes_under(body, height, solid, world_.terrain)) {
          return false;
        }
      }
    }
  }
  return true;
}

}  // namespace spokecity
