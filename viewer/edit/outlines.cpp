#include "viewer/edit/outlines.h"

#include "world/decks.h"
#include "world/meshing/target_models.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// Two rings and the uprights between them; `lift(corner, top)` places each point.
template <typename Lift>
void add_cage(const Ring& ring, Color color, Lift lift, Strokes& strokes) {
  for (const bool top : {false, true}) {
    Stroke& level = strokes.emplace_back(Stroke{{}, color});
    for (const Vec2& corner : closed_line(ring)) level.points.push_back(lift(corner, top));
  }
  for (const Vec2& corner : ring)
    strokes.push_back({{lift(corner, false), lift(corner, true)}, color});
}

struct Outliner {
  const Terrain& terrain;
  Color color;
  Strokes strokes;

  void edge(const Ring& ring) { strokes.push_back(ring_stroke(ring, terrain, color)); }
  void edges(const Polygon& polygon) {
    edge(polygon.outer);
    for (const Ring& hole : polygon.holes) edge(hole);
  }
  void band(const Polyline& line, double half_width) {
    Ring ring = offset_line(line, half_width);
    const Polyline other = offset_line(line, -half_width);
    ring.insert(ring.end(), other.rbegin(), other.rend());
    edge(ring);
  }

  void operator()(const Building& building) {
    const double roof = base_of(building, terrain) + building.body.height;
    const auto lift = [&](const Vec2& corner, bool top) {
      return top ? at_height(corner, roof) : terrain.point_at(corner);
    };
    add_cage(outline_of(building.body.footprint).outer, color, lift, strokes);
  }
  void operator()(const FlatBuilding& flat) { edges(outline_of(flat.footprint)); }
  void operator()(const Water& water) { edges(water.outline); }
  void operator()(const Road& road) {
    band(road.points, half_span_of(road));
    if (!has_deck(road)) return;
    for (const double side : {-1, 1}) {
      const Polyline edge = offset_line(road.points, side * deck_half_width_of(road));
      Stroke& raised = strokes.emplace_back(Stroke{{}, color});
      for (std::size_t i = 0; i < edge.size(); ++i) {
        raised.points.push_back(
            at_height(edge[i], terrain.height_at(road.points[i]) + road.rise[i]));
      }
    }
  }

  /// The cages of one that stands, or the top of one that follows a line.
  void operator()(const Prop& prop) {
    Stroke top{{}, color};
    for (const Solid& solid : solids_of(prop, terrain)) {
      const Ring& ring = solid.footprint.outer;
      const auto lift = [&](const Vec2& corner, bool upper) {
        return at_height(corner, upper ? solid.top.at(corner) : solid.bottom);
      };
      if (prop.points.size() == 1) {
        add_cage(ring, color, lift, strokes);
      } else {
        top.points.push_back(lift((ring.front() + ring.back()) / 2, true));
        top.points.push_back(lift((ring[1] + ring[2]) / 2, true));
      }
    }
    if (!top.points.empty()) strokes.push_back(std::move(top));
  }
  void operator()(const Wall& wall) { band(wall.points, wall.width / 2); }
  void operator()(const Tree& tree) {
    const double ground = terrain.height_at(tree.position);
    const auto lift = [&](const Vec2& corner, bool top) {
      return at_height(corner, top ? ground + tree.height : ground);
    };
    add_cage(corners_of(grown(Box2(tree.position), tree.radius)), color, lift, strokes);
  }
};

}  // namespace

Stroke ground_stroke(const Polyline& line, const Terrain& terrain, Color color) {
  Stroke stroke{{}, color};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const std::vector<Vec3> profile = terrain.profile(line[i - 1], line[i]);
    stroke.points.insert(stroke.points.end(), profile.begin() + (i > 1 ? 1 : 0), profile.end());
  }
  return stroke;
}

Stroke ring_stroke(const Ring& ring, const Terrain& terrain, Color color) {
  return ground_stroke(closed_line(ring), terrain, color);
}

Stroke circle_stroke(const Vec2& center, double radius, const Terrain& terrain, Color color) {
  constexpr int sides = 40;
  Polyline line(sides + 1);
  for (int i = 0; i <= sides; ++i) line[i] = center + radius * rotation_vector(2 * pi * i / sides);
  return ground_stroke(line, terrain, color);
}

Strokes outline_strokes(const CityObject& object, const Terrain& terrain, Color color) {
  Outliner outliner{terrain, color};
  std::visit(outliner, object);
  return std::move(outliner.strokes);
}

Strokes outline_strokes(const Target& target, const Pose& pose, Color color) {
  const Box3 box = target_box(target);
  const auto lift = [&](const Vec2& corner, bool top) -> Vec3 {
    return world_from_body(pose) * at_height(corner, (top ? box.max() : box.min()).z());
  };
  Strokes strokes;
  add_cage(corners_of(Box2(plan_of(box.min()), plan_of(box.max()))), color, lift, strokes);
  return strokes;
}

Strokes pin_strokes(const Vec2& place, double height, const Terrain& terrain, Color color) {
  const Vec3 foot = terrain.point_at(place);
  Strokes strokes{circle_stroke(place, 12, terrain, color),
                  {{foot, foot + Vec3(0, 0, height)}, color}};
  for (Stroke& stroke : strokes) stroke.width = 3;
  return strokes;
}

}  // namespace spokecity
