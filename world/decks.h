#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "world/geometry/box_index.h"
#include "world/solids.h"

// Where roads leave the ground. A deck runs straight from each point of its road to the next. It is
// level from side to side, except that near the ground it leans as the ground does.
namespace spokecity {

inline constexpr double parapet_thickness = 0.35;
inline constexpr double parapet_height = 1.1;

inline double rise_at(const Road& road, std::size_t point) {
  return road.rise.empty() ? 0 : road.rise[point];
}

/// Whether the segment from this point to the next is a deck.
inline bool is_deck(const Road& road, std::size_t point) {
  return rise_at(road, point) > 0 || rise_at(road, point + 1) > 0;
}

bool has_deck(const Road& road);

/// The elevation of the centre line, `distance` metres from the road's first point.
double elevation_along(const Road& road, const Terrain& terrain, double distance);

/// The stretches of the centre line that are no decks.
std::vector<Polyline> ground_stretches_of(const Road& road);

/// From a deck's surface to the underside of its girder.
inline double deck_depth_of(const Road& road) {
  return road.type == RoadType::path ? 0.6 : 1.2;
}

/// From the centre line to the outer face of the parapet. A wide pavement has room for the parapet;
/// any other deck is a little wider than its road.
double deck_half_width_of(const Road& road);

/// A cut across a deck.
struct DeckSection {
  Vec3 center{0, 0, 0};
  Vec3 left{0, 1, 0};   ///< The step along the cut that leads 1 m further from the centre line.
  double distance = 0;  ///< Along the road.

  Vec3 at(double offset) const { return center + offset * left; }
};

/// A few metres of deck.
struct DeckPiece {
  const Road* road = nullptr;
  DeckSection from;
  DeckSection to;
  bool follows = false;      ///< Whether it carries on from the piece before it in the list.
  std::vector<Solid> faces;  ///< One or two convex solids of no thickness, whose tops are its own.

  Vec2 direction() const { return plan_of(to.center - from.center).normalized(); }
};

/// What someone stands on.
struct Footing {
  float elevation = std::numeric_limits<float>::quiet_NaN();  ///< Not a number if unknown.
  bool on_deck = false;
};

/// Whether one passes over the other, with room for a bus between them.
inline bool on_different_levels(const Footing& one, const Footing& other) {
  return (one.on_deck || other.on_deck) && std::abs(one.elevation - other.elevation) > 3.6F;
}

/// The decks of some roads. It keeps references to the roads and the terrain, and its queries are
/// thread-safe.
class Decks {
 public:
  Decks(std::vector<const Road*> roads, const Terrain& terrain);
  explicit Decks(const World& world);

  const std::vector<const Road*>& roads() const { return roads_; }
  const Terrain& terrain() const { return *terrain_; }

  /// Road by road, in order along each.
  const std::vector<DeckPiece>& pieces() const { return pieces_; }

  /// The numbers of those whose bounds meet a box.
  std::vector<std::size_t> pieces_near(const Box2& box) const { return index_.find(box); }

  /// Whether any deck is over the point, or at most `margin` metres from being so.
  bool covers(const Vec2& point, double margin) const;

  /// The deck that carries someone who comes to the point from the elevation `from`: the highest
  /// that is above the ground there and at most a step above `from`. Nothing for the ground.
  std::optional<double> deck_under(const Vec2& point, double from) const;

  /// That deck's elevation, or the ground's.
  double surface_under(const Vec2& point, double from) const;
  Footing footing_at(const Vec2& point, double from) const;

 private:
  std::vector<const Road*> roads_;
  const Terrain* terrain_;
  std::vector<DeckPiece> pieces_;
  BoxIndex index_{32};
};

}  // namespace spokecity
