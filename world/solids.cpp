#include "world/solids.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <limits>

#include "world/deck_solids.h"

namespace spokecity {
namespace {

/// How far solids reach below the lowest ground under them, in metres.
constexpr double footing = 0.5;

/// The slopes of a pitched roof. `eaves` and `ridge` are elevations.
std::vector<Solid> pitched_solids(const Solid& whole, const Rectangle& box, RoofShape shape,
                                  double eaves, double ridge) {
  const Ring corner = corners_of(box);
  const double hip_run = shape == RoofShape::hip ? std::min(box.width, box.depth) / 2 : 0;
  const Vec2 half_ridge = rotation_vector(box.rotation) * (box.width / 2 - hip_run);
  const Vec2 first = box.center - half_ridge;
  const Vec2 last = box.center + half_ridge;

  std::vector<Solid> solids;
  const auto add_slope = [&](Ring face, double run) {
    face.erase(std::unique(face.begin(), face.end()), face.end());
    const Vec2 uphill = left_of((face[1] - face[0]).normalized());
    const TopPlane top{face[0], eaves, uphill * ((ridge - eaves) / run)};
    solids.push_back({whole.id, whole.kind, {std::move(face)}, whole.bottom, top});
  };
  add_slope({corner[0], corner[1], last, first}, box.depth / 2);
  add_slope({corner[2], corner[3], first, last}, box.depth / 2);
  if (shape == RoofShape::hip) {
    add_slope({corner[1], corner[2], last}, hip_run);
    add_slope({corner[3], corner[0], first}, hip_run);
  }
  return solids;
}

Polygon regular_polygon(const Vec2& center, double radius, int sides) {
  Polygon polygon;
  polygon.outer.reserve(sides);
  for (int side = 0; side < sides; ++side) {
    polygon.outer.emplace_back(center + radius * rotation_vector(2 * pi * side / sides));
  }
  return polygon;
}

void append_solids(std::vector<Solid>& all, std::vector<Solid> more) {
  std::ranges::move(more, std::back_inserter(all));
}

}  // namespace

double Solid::highest() const {
  double most = -std::numeric_limits<double>::infinity();
  for (const Vec2& corner : footprint.outer) most = std::max(most, top.at(corner));
  return most;
}

double base_of(const Building& building, const Terrain& terrain) {
  double lowest = std::numeric_limits<double>::infinity();
  const Polygon outline = outline_of(building.body.footprint);
  for (const Vec2& corner : outline.outer) lowest = std::min(lowest, terrain.height_at(corner));
  return lowest;
}

std::span<const Volume> volumes_of(const Building& building) {
  if (building.parts.empty()) return {&building.body, 1};
  return building.parts;
}

std::vector<Solid> solids_of(const Volume& volume, Id id, double base, const Terrain& terrain) {
  Solid solid{id, SolidKind::building, outline_of(volume.footprint), base + volume.min_height};
  if (volume.min_height == 0) {
    solid.bottom = std::min(base, terrain.range_under(solid.footprint).low) - footing;
  }
  solid.top.height = base + volume.height;
  const auto* box = std::get_if<Rectangle>(&volume.footprint);
  if (box == nullptr || volume.roof == RoofShape::flat) return {std::move(solid)};
  return pitched_solids(solid, *box, volume.roof, solid.top.height - volume.roof_height,
                        solid.top.height);
}

std::vector<Solid> solids_of(const Building& building, const Terrain& terrain) {
  const double base = base_of(building, terrain);
  std::vector<Solid> solids;
  for (const Volume& volume : volumes_of(building)) {
    append_solids(solids, solids_of(volume, building.id, base, terrain));
  }
  return solids;
}

std::vector<Solid> solids_of(const Tree& tree, const Terrain& terrain) {
  const double ground = terrain.height_at(tree.position);
  const double crown_start = ground + tree.height * (tree.kind == TreeKind::conifer ? 0.2 : 0.3);
  const double trunk_radius = std::min(0.08 + tree.height / 70, tree.radius / 2);
  return {{tree.id, SolidKind::tree, regular_polygon(tree.position, trunk_radius, 5),
           ground - footing, TopPlane{tree.position, crown_start}},
          {tree.id, SolidKind::tree, regular_polygon(tree.position, tree.radius, 8), crown_start,
           TopPlane{tree.position, ground + tree.height}}};
}

std::vector<Solid> solids_of(const Wall& wall, const Terrain& terrain) {
  constexpr double longest_piece = 10;
  std::vector<Solid> solids;
  for (std::size_t i = 1; i < wall.points.size(); ++i) {
    const Vec2 along = wall.points[i] - wall.points[i - 1];
    if (along.isZero()) continue;
    // Reaching half a width past each inner corner closes it.
    const Vec2 overlap = along.normalized() * (wall.width / 2);
    const Vec2 from = wall.points[i - 1] - (i > 1 ? overlap : Vec2(0, 0));
    const Vec2 span = wall.points[i] + (i + 1 < wall.points.size() ? overlap : Vec2(0, 0)) - from;
    const int pieces = static_cast<int>(std::ceil(span.norm() / longest_piece));
    for (int piece = 0; piece < pieces; ++piece) {
      const Vec2 middle = from + span * ((piece + 0.5) / pieces);
      Polygon footprint{
          corners_of(Rectangle{middle, span.norm() / pieces, wall.width, rotation_of(along)})};
      const double bottom = terrain.range_under(footprint).low - footing;
      solids.push_back({wall.id, SolidKind::wall, std::move(footprint), bottom,
                        TopPlane{middle, terrain.height_at(middle) + wall.height}});
    }
  }
  return solids;
}

std::vector<Solid> solids_of(const World& world) {
  std::vector<Solid> solids;
  const auto add_all = [&](const auto& objects) {
    for (const auto& object : objects) append_solids(solids, solids_of(object, world.terrain));
  };
  add_all(world.city.buildings);
  add_all(world.city.trees);
  add_all(world.city.walls);
  const Decks decks(world);
  append_solids(solids, DeckStructure(decks).all_solids());
  add_all(world.city.props);
  return solids;
}

std::string describe_solid(const Solid& solid, const City& city) {
  if (solid.kind == SolidKind::prop) {
    const auto prop = std::ranges::find(city.props, solid.id, &Prop::id);
    if (prop != city.props.end()) return fmt::format("{} {}", prop->model, solid.id);
  }
  std::string text = fmt::format("{} {}", name_of(solid.kind, solid_kind_names), solid.id);
  const auto building = std::ranges::find(city.buildings, solid.id, &Building::id);
  if (building != city.buildings.end() && !building->name.empty()) {
    text += fmt::format(" \"{}\"", building->name);
  }
  return text;
}

}  // namespace spokecity
