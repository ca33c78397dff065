#include "world/decks.h"

#include <algorithm>

#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

constexpr double longest_deck_piece = 6;

/// A deck this far above the ground no longer leans with it.
constexpr double level_deck_rise = 2.5;

Vec3 deck_point_of(const Road& road, const Terrain& terrain, std::size_t point) {
  return terrain.point_at(road.points[point]) + Vec3(0, 0, rise_at(road, point));
}

/// The points of roads that are above the ground.
class RaisedPoints {
 public:
  explicit RaisedPoints(const std::vector<const Road*>& roads) {
    for (const Road* road : roads) {
      for (std::size_t point = 0; point < road->rise.size(); ++point) {
        if (road->rise[point] == 0) continue;
        index_.add(grown(Box2(road->points[point]), half_span_of(*road) + longest_deck_piece));
        points_.emplace_back(road, point);
      }
    }
  }

  /// A point ahead, on the road that best carries on from one that comes from `before` to `end`.
  /// Straight ahead if there is none.
  Vec2 onward(const Vec2& before, const Vec2& end, double rise) const {
    const Vec2 ahead = (end - before).normalized();
    Vec2 best = ahead;
    double straightest = -0.1;
    for (const std::size_t found : index_.find(Box2(end))) {
      const auto& [road, point] = points_[found];
      const Polyline& line = road->points;
      if ((point > 0 && point + 1 < line.size()) ||
          (line[point] - end).norm() > street_join_tolerance ||
          std::abs(road->rise[point] - rise) > street_level_tolerance) {
        continue;
      }
      const Vec2 direction = (line[point == 0 ? 1 : point - 1] - line[point]).normalized();
      if (direction.dot(ahead) <= straightest) continue;
      straightest = direction.dot(ahead);
      best = direction;
    }
    return end + best;
  }

  /// Whether another road's low deck is so near that the two may overlap. A path gives way.
  bool is_by_another(const Road& own, const Vec2& place) const {
    return std::ranges::any_of(index_.find(Box2(place)), [&](std::size_t found) {
      const auto& [road, point] = points_[found];
      return road != &own && (road->type != RoadType::path || own.type == RoadType::path) &&
             road->rise[point] < 2 * level_deck_rise &&
             (road->points[point] - place).norm() < half_span_of(*road) + longest_deck_piece;
    });
  }

 private:
  BoxIndex index_;
  std::vector<std::pair<const Road*, std::size_t>> points_;
};

/// Mitred with the segments on both sides, which at an end may be another road's.
DeckSection deck_section_at(const Road& road, std::size_t point, double distance,
                            const Terrain& terrain, const RaisedPoints& raised) {
  const Polyline& points = road.points;
  const Vec2& here = points[point];
  const double rise = road.rise[point];
  const Vec2 before = point > 0 ? points[point - 1] : raised.onward(points[1], here, rise);
  const Vec2 after =
      point + 1 < points.size() ? points[point + 1] : raised.onward(before, here, rise);
  const Vec2 left = offset_line({before, here, after}, 1)[1] - here;
  const double half = deck_half_width_of(road);
  const double lean =
      (terrain.height_at(here + half * left) - terrain.height_at(here - half * left)) / (2 * half);
  // Decks that meet must be level, or one would break through the other.
  const bool level = rise >= level_deck_rise || (rise > 0 && raised.is_by_another(road, here));
  return {deck_point_of(road, terrain, point),
          at_height(left, level ? 0 : lean * (1 - rise / level_deck_rise)), distance};
}

TopPlane deck_plane_through(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 normal = (b - a).cross(c - a);
  return {plan_of(a), a.z(), -plan_of(normal) / normal.z()};
}

std::vector<Solid> deck_faces_of(const DeckPiece& piece) {
  const double half = deck_half_width_of(*piece.road);
  const std::array corners{piece.from.at(-half), piece.to.at(-half), piece.to.at(half),
                           piece.from.at(half)};
  const Ring ring{plan_of(corners[0]), plan_of(corners[1]), plan_of(corners[2]),
                  plan_of(corners[3])};
  std::vector<Solid> faces;
  const auto add = [&](Ring outline, const TopPlane& top) {
    if (outline.size() < 3 || signed_area(outline) < 1e-4) return;
    double lowest = top.at(outline[0]);
    for (const Vec2& corner : outline) lowest = std::min(lowest, top.at(corner));
    faces.push_back({piece.road->id, SolidKind::deck, {std::move(outline)}, lowest, top});
  };
  const Vec2 along = piece.direction();
  const double length = piece.to.distance - piece.from.distance;
  if (std::min(along.dot(ring[1] - ring[0]), along.dot(ring[2] - ring[3])) < 0.25 * length) {
    // On the inside of a tight bend the edge shrinks to nothing, or folds over.
    const double grade = (piece.to.center.z() - piece.from.center.z()) / length;
    add(convex_hull_of(ring), {plan_of(piece.from.center), piece.from.center.z(), grade * along});
    return faces;
  }
  const TopPlane first = deck_plane_through(corners[0], corners[1], corners[2]);
  if (std::abs(first.at(ring[3]) - corners[3].z()) < 1e-3) {
    add(ring, first);
  } else {
    add({ring[0], ring[1], ring[2]}, first);
    add({ring[2], ring[3], ring[0]}, deck_plane_through(corners[2], corners[3], corners[0]));
  }
  return faces;
}

void add_deck_pieces(const Road& road, const Terrain& terrain, const RaisedPoints& raised,
                     std::vector<DeckPiece>& pieces) {
  double distance = 0;
  bool follows = false;
  for (std::size_t i = 0; i + 1 < road.points.size(); ++i) {
    const double length = (road.points[i + 1] - road.points[i]).norm();
    distance += length;
    follows = follows && is_deck(road, i);
    if (!is_deck(road, i) || length == 0) continue;
    const DeckSection from = deck_section_at(road, i, distance - length, terrain, raised);
    const DeckSection to = deck_section_at(road, i + 1, distance, terrain, raised);
    const int count = static_cast<int>(std::ceil(length / longest_deck_piece));
    const auto section = [&](double step) {
      const double share = step / count;
      return DeckSection{from.center + share * (to.center - from.center),
                         from.left + share * (to.left - from.left), from.distance + share * length};
    };
    for (int step = 0; step < count; ++step) {
      DeckPiece piece{&road, section(step), section(step + 1), follows};
      piece.faces = deck_faces_of(piece);
      pieces.push_back(std::move(piece));
      follows = true;
    }
  }
}

std::vector<const Road*> addresses_of_roads(const std::vector<Road>& roads) {
  std::vector<const Road*> addresses;
  addresses.reserve(roads.size());
  for (const Road& road : roads) addresses.push_back(&road);
  return addresses;
}

}  // namespace

bool has_deck(const Road& road) {
  return std::ranges::any_of(road.rise, [](double rise) { return rise > 0; });
}

double elevation_along(const Road& road, const Terrain& terrain, double distance) {
  std::size_t i = 0;
  const auto length = [&] { return (road.points[i + 1] - road.points[i]).norm(); };
  for (; i + 2 < road.points.size() && distance > length(); ++i) distance -= length();
  const double share = length() > 0 ? std::clamp(distance / length(), 0.0, 1.0) : 0;
  if (!is_deck(road, i)) {
    return terrain.height_at(road.points[i] + share * (road.points[i + 1] - road.points[i]));
  }
  return std::lerp(deck_point_of(road, terrain, i).z(), deck_point_of(road, terrain, i + 1).z(),
                   share);
}

std::vector<Polyline> ground_stretches_of(const Road& road) {
  std::vector<Polyline> stretches;
  for (std::size_t i = 0; i + 1 < road.points.size(); ++i) {
    if (is_deck(road, i)) continue;
    if (i == 0 || is_deck(road, i - 1)) stretches.push_back({road.points[i]});
    stretches.back().push_back(road.points[i + 1]);
  }
  return stretches;
}

double deck_half_width_of(const Road& road) {
  const double kept_clear = std::max(walking_offset(road) + 0.65, road.width / 2 + 0.25);
  return std::max(half_span_of(road), kept_clear + parapet_thickness);
}

Decks::Decks(std::vector<const Road*> roads, const Terrain& terrain)
    : roads_(std::move(roads)), terrain_(&terrain) {
  const RaisedPoints raised(roads_);
  for (const Road* road : roads_) {
    if (has_deck(*road)) add_deck_pieces(*road, terrain, raised, pieces_);
  }
  for (const DeckPiece& piece : pieces_) {
    Box2 box(plan_of(piece.from.center));
    for (const Solid& face : piece.faces) box.extend(bounds_of(face.footprint));
    index_.add(box);
  }
}

Decks::Decks(const World& world) : Decks(addresses_of_roads(world.city.roads), world.terrain) {}

bool Decks::covers(const Vec2& point, double margin) const {
  if (pieces_.empty()) return false;
  return std::ranges::any_of(index_.find(grown(Box2(point), margin)), [&](std::size_t found) {
    return std::ranges::any_of(pieces_[found].faces, [&](const Solid& face) {
      return distance_to(face.footprint, point) <= margin;
    });
  });
}

std::optional<double> Decks::deck_under(const Vec2& point, double from) const {
  constexpr double step_up = 1.2;
  constexpr double seam = 0.002;
  if (pieces_.empty()) return std::nullopt;
  const double ground = terrain_->height_at(point);
  std::optional<double> highest;
  for (const std::size_t found : index_.find(grown(Box2(point), seam))) {
    for (const Solid& face : pieces_[found].faces) {
      const double top = face.top.at(point);
      if (top > highest.value_or(ground) && top <= std::max(from, ground) + step_up &&
          distance_to(face.footprint, point) <= seam) {
        highest = top;
      }
    }
  }
  return highest;
}

double Decks::surface_under(const Vec2& point, double from) const {
  const auto deck = deck_under(point, from);
  return deck ? *deck : terrain_->height_at(point);
}

Footing Decks::footing_at(const Vec2& point, double from) const {
  const auto deck = deck_under(point, from);
  return {static_cast<float>(deck ? *deck : terrain_->height_at(point)), deck.has_value()};
}

}  // namespace spokecity
