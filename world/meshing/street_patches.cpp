#include <algorithm>
#include <limits>

#include "world/geometry/polygon_ops.h"
#include "world/meshing/ground_patches.h"
#include "world/meshing/road_pieces.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

constexpr double kerb_width = 0.25;
constexpr double stop_line_gap = 1;
constexpr double stop_line_width = 0.4;
constexpr double narrowest_marked_road = 5;

/// The streets round a tile, as a network of their own.
struct LocalStreets {
  std::vector<RoadPiece> pieces;
  StreetNetwork network;

  const Road& road_of(const Street& street) const { return *pieces[street.road].road; }
};

LocalStreets streets_round(const TileContent& content, const Box2& box) {
  LocalStreets local{road_pieces_in(content, grown(box, junction_reach))};
  std::vector<Road> roads;
  roads.reserve(local.pieces.size());
  for (const auto& [road, points, start] : local.pieces) {
    roads.push_back({road->id, 0, road->type, road->width, road->pavement, "", points});
  }
  local.network = build_street_network(roads);
  return local;
}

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

/// Adds paint between two offsets from a centre line, a quadrilateral for each of its segments.
/// Offsets are to the left. `frame_of(station, distance)` places the texture at a segment's start.
template <typename FrameOf>
void add_paint(const Polyline& line, double left, double right, const TextureEntry& texture,
               const FrameOf& frame_of, const Box2& box, std::vector<GroundPatch>& patches) {
  const Polyline left_edge = offset_line(line, left);
  const Polyline right_edge = offset_line(line, right);
  double distance = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 along = line[i] - line[i - 1];
    Ring quad{right_edge[i - 1], right_edge[i], left_edge[i], left_edge[i - 1]};
    if (signed_area(quad) > 0.01 && is_convex(quad) && bounds_of(quad).intersects(box)) {
      patches.push_back({{{std::move(quad)}},
                         texture.name,
                         SemanticClass::road,
                         frame_of(Station{line[i - 1], along.normalized()}, distance),
                         "asphalt"});
    }
    distance += along.norm();
  }
}

/// Paints a crossing and, with `fine`, the line at which arriving traffic stops. Returns the
/// distance from the node at which lane markings begin.
double paint_street_end(const Polyline& outward, const StreetEnd& end, double half_width, bool fine,
                        const Box2& box, const TextureCatalogue& catalogue,
                        std::vector<GroundPatch>& patches) {
  if (!end.crossing) return end.setback;
  const TextureEntry& zebra = texture_named(catalogue, "crossing");
  const auto zebra_frame = [&](const Station& at, double distance) {
    return TextureFrame{at.point - distance * at.direction, left_of(at.direction) / zebra.width,
                        at.direction / crossing_length};
  };
  add_paint(stretch_of(outward, end.setback, end.setback + crossing_length), half_width - 0.3,
            0.3 - half_width, zebra, zebra_frame, box, patches);

  const double stop = end.setback + crossing_length + stop_line_gap;
  if (fine && stop + stop_line_width + 10 < length_of(outward)) {
    const TextureEntry& white = texture_named(catalogue, "marking");
    const auto white_frame = [&](const Station& at, double) {
      return true_scale_frame(white, at.point, at.direction);
    };
    add_paint(stretch_of(outward, stop, stop + stop_line_width), half_width - 0.3, 0, white,
              white_frame, box, patches);
  }
  return stop + stop_line_width;
}

std::string_view lane_texture_of(const Road& road) {
  if (road.type == RoadType::minor) return "road-minor";
  return lanes_each_way(road) == 2 ? "road-major-4" : "road-major";
}

void add_markings(const LocalStreets& local, const Box2& box, const TextureCatalogue& catalogue,
                  bool fine, std::vector<GroundPatch>& patches) {
  std::vector<double> travelled(local.pieces.size());
  for (std::size_t index = 0; index < local.network.streets.size(); ++index) {
    const Street& street = local.network.streets[index];
    const Road& road = local.road_of(street);
    // Dashes count from the start of the whole road, so that they run on from tile to tile.
    const double start = local.pieces[street.road].start + travelled[street.road];
    travelled[street.road] += street.length;
    if (road.type == RoadType::path || road.width < narrowest_marked_road ||
        !grown(bounds_of(street.points), road.width).intersects(box)) {
      continue;
    }
    std::array<double, 2> clear{};
    for (int end = 0; end < 2; ++end) {
      clear[end] = paint_street_end(local.network.outward({index, end}), street.ends[end],
                                    road.width / 2, fine, box, catalogue, patches);
    }
    if (street.length - clear[0] - clear[1] < 0.5) continue;
    const TextureEntry& lanes = texture_named(catalogue, lane_texture_of(road));
    const auto lane_frame = [&](const Station& at, double distance) {
      const Vec2 left = left_of(at.direction);
      return TextureFrame{
          at.point + left * (road.width / 2) - (start + clear[0] + distance) * at.direction,
          -left / road.width, -at.direction / lanes.height};
    };
    add_paint(stretch_of(street.points, clear[0], street.length - clear[1]), road.width / 2,
              -road.width / 2, lanes, lane_frame, box, patches);
  }
}

}  // namespace

std::vector<GroundPatch> street_patches(const TileContent& content, const Box2& box,
                                        const TextureCatalogue& catalogue, bool fine) {
  // Rounded kerbs reach this far from the roads that make them.
  const Box2 near_box = grown(box, 5 * kerb_radius);
  const std::vector<RoadPiece> near = road_pieces_in(content, near_box);
  if (near.empty()) return {};
  const LocalStreets local = streets_round(content, box);

  std::vector<GroundPatch> patches;
  const auto add = [&](Polygons shapes, std::string_view name, SemanticClass semantic,
                       std::string_view only_on = {}) {
    const TextureEntry& texture = texture_named(catalogue, name);
    patches.push_back({std::move(shapes), texture.name, semantic,
                       true_scale_frame(texture, {0, 0}, {1, 0}), only_on});
  };
  const auto is_path = [](const Road& road) { return road.type == RoadType::path; };
  add(strips_of(near, local, near_box,
                [&](const Road& road) { return is_path(road) ? road.width / 2 : 0; }),
      "path", SemanticClass::pavement);
  add(strips_of(near, local, near_box,
                [&](const Road& road) {
                  return !is_path(road) && road.pavement > 0 ? half_span_of(road) : 0;
                }),
      "pavement", SemanticClass::pavement);

  Polygons carriageway = strips_of(
      near, local, near_box, [&](const Road& road) { return is_path(road) ? 0 : road.width / 2; });
  if (fine) {
    // Growing and shrinking again rounds every inside corner.
    const Polygons swollen = buffered(carriageway, kerb_radius, Corners::mitred);
    add(buffered(swollen, kerb_width - kerb_radius, Corners::round), "kerb",
        SemanticClass::pavement, "pavement");
    carriageway = buffered(swollen, -kerb_radius, Corners::round);
  }
  add(std::move(carriageway), "asphalt", SemanticClass::road);
  add_markings(local, box, catalogue, fine, patches);
  return patches;
}

}  // namespace spokecity
