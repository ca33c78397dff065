#include "world/deck_solids.h"

#include <algorithm>

namespace spokecity {
namespace {

// All in metres.
constexpr double deck_footing = 0.5;
constexpr double pier_spacing = 28;
constexpr double pier_road_gap = 1;

/// A deck lower than the first is filled in; so is one lower than the second with no road below.
constexpr double always_filled_rise = 2.2;
constexpr double filled_rise = 3.4;

/// Surfaces nearer than this in elevation are one.
constexpr double same_deck_level = 1.5;

/// Of the deck's width.
constexpr double girder_share = 0.72;

double slab_thickness_of(const Road& road) {
  return deck_depth_of(road) / 3;
}

double gap_between_segments(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d) {
  if (cross(b - a, c - a) * cross(b - a, d - a) < 0 &&
      cross(d - c, a - c) * cross(d - c, b - c) < 0) {
    return 0;
  }
  return std::min({distance_to_segment(a, c, d), distance_to_segment(b, c, d),
                   distance_to_segment(c, a, b), distance_to_segment(d, a, b)});
}

double height_over_ground(const Vec3& point, const Terrain& terrain) {
  return point.z() - terrain.height_at(plan_of(point));
}

/// What lies from `thickness` below a sloping top up to it.
DeckSolid sloping_deck_solid(Id id, Ring outline, const TopPlane& top, double thickness,
                             DeckPart part) {
  double lowest = top.at(outline[0]);
  for (const Vec2& corner : outline) lowest = std::min(lowest, top.at(corner));
  return {{id, SolidKind::deck, {std::move(outline)}, lowest - thickness, top}, part, thickness};
}

void add_slab_and_girder(const DeckPiece& piece, const Solid& face,
                         std::vector<DeckSolid>& solids) {
  const double slab = slab_thickness_of(*piece.road);
  solids.push_back(
      sloping_deck_solid(face.id, face.footprint.outer, face.top, slab, DeckPart::slab));
  const double half = girder_share * deck_half_width_of(*piece.road);
  Ring outline = clip_between_offsets(face.footprint.outer, piece, -half, half);
  if (outline.empty()) return;
  TopPlane top = face.top;
  top.height -= slab;
  solids.push_back(sloping_deck_solid(face.id, std::move(outline), top,
                                      deck_depth_of(*piece.road) - slab, DeckPart::girder));
}

/// A row of columns under a crosshead, or one column under a narrow deck, where the piece starts.
void add_pier(const DeckPiece& piece, const Terrain& terrain, std::vector<DeckSolid>& solids) {
  const Road& road = *piece.road;
  const Vec2 center = plan_of(piece.from.center);
  const Vec2 across = plan_of(piece.from.left).normalized();
  const double half = girder_share * deck_half_width_of(road);
  const int columns = std::min(static_cast<int>(half / 3.4) + 1, 6);
  const double radius = std::min(road.type == RoadType::path ? 0.35 : 0.65, half);
  // It reaches up into the girder.
  double top = piece.from.center.z() - deck_depth_of(road) + 0.25;
  const auto add = [&](Ring outline, double bottom) {
    if (bottom >= top) return;
    solids.push_back(
        {{road.id, SolidKind::deck, {std::move(outline)}, bottom, {center, top}}, DeckPart::pier});
  };
  if (columns > 1) {
    add(corners_of(Rectangle{center, 2 * half + 0.3, 2 * radius + 0.2, rotation_of(across)}),
        top - 1.1);
    top -= 1.1;
  }
  for (int column = 0; column < columns; ++column) {
    const Vec2 middle = center + across * (half * ((2 * column + 1.0) / columns - 1));
    Polygon outline;
    outline.outer.reserve(8);
    for (int side = 0; side < 8; ++side) {
      outline.outer.emplace_back(
          middle + radius * rotation_vector(rotation_of(across) + (side + 0.5) * pi / 4));
    }
    const double bottom = terrain.range_under(outline).low - deck_footing;
    add(std::move(outline.outer), bottom);
  }
}

}  // namespace

Ring clip_between_offsets(const Ring& convex, const DeckPiece& piece, double right, double left) {
  const Vec2 along = piece.direction();
  const Vec2 center = plan_of(piece.from.center);
  Ring ring = clip_left_of(convex, center + right * left_of(along), along);
  if (ring.size() >= 3) ring = clip_left_of(ring, center + left * left_of(along), -along);
  const auto same = [](const Vec2& a, const Vec2& b) { return (a - b).norm() < 1e-6; };
  ring.erase(std::unique(ring.begin(), ring.end(), same), ring.end());
  if (ring.size() > 1 && same(ring.front(), ring.back())) ring.pop_back();
  if (ring.size() < 3 || signed_area(ring) < 1e-4) ring.clear();
  return ring;
}

DeckStructure::DeckStructure(const Decks& decks) : decks_(decks) {
  if (decks.pieces().empty()) return;
  for (const Road* road : decks.roads()) {
    for (std::size_t i = 0; i + 1 < road->points.size(); ++i) {
      if (is_deck(*road, i)) continue;
      const GroundSegment segment{road->points[i], road->points[i + 1], road};
      for (const Box2& box :
           boxes_along(segment.from, segment.to, half_span_of(*road) + pier_road_gap)) {
        if (decks.pieces_near(box).empty()) continue;
        ground_index_.add(box);
        ground_.push_back(segment);
      }
    }
  }
}

bool DeckStructure::is_on_other_deck(const Vec3& point, const Road& own, bool carriageway) const {
  const Vec2 place = plan_of(point);
  return std::ranges::any_of(decks_.pieces_near(Box2(place)), [&](std::size_t found) {
    const DeckPiece& other = decks_.pieces()[found];
    if (other.road == &own) return false;
    const double reach =
        carriageway ? other.road->width / 2 : deck_half_width_of(*other.road) - parapet_thickness;
    return std::abs(cross(other.direction(), place - plan_of(other.from.center))) < reach &&
           std::ranges::any_of(
               other.faces,
               [&](const Solid& face) {
                 return std::abs(face.top.at(place) - point.z()) < same_deck_level &&
                        contains(face.footprint, place);
               });
  });
}

bool DeckStructure::has_road_below(const DeckSection& section, double half_width) const {
  const Vec2 a = plan_of(section.at(-half_width));
  const Vec2 b = plan_of(section.at(half_width));
  const Box2 box = Box2(a).extend(b);
  for (const std::size_t found : ground_index_.find(box)) {
    const auto& [from, to, road] = ground_[found];
    if (gap_between_segments(a, b, from, to) < half_span_of(*road) + pier_road_gap) return true;
  }
  return std::ranges::any_of(decks_.pieces_near(grown(box, pier_road_gap)), [&](std::size_t found) {
    const DeckPiece& other = decks_.pieces()[found];
    return std::max(other.from.center.z(), other.to.center.z()) <
               section.center.z() - always_filled_rise &&
           gap_between_segments(a, b, plan_of(other.from.center), plan_of(other.to.center)) <
               deck_half_width_of(*other.road) + pier_road_gap;
  });
}

bool DeckStructure::is_filled(std::size_t number) const {
  const DeckPiece& piece = decks_.pieces()[number];
  const double rise = std::max(height_over_ground(piece.from.center, decks_.terrain()),
                               height_over_ground(piece.to.center, decks_.terrain()));
  if (rise < always_filled_rise) return true;
  const double half = deck_half_width_of(*piece.road) - 2 * pier_road_gap;
  return rise < filled_rise && !has_road_below(piece.from, std::max(half, 0.0)) &&
         !has_road_below(piece.to, std::max(half, 0.0));
}

bool DeckStructure::is_pier_blocked(std::size_t number) const {
  const DeckPiece& piece = decks_.pieces()[number];
  return has_road_below(piece.from, girder_share * deck_half_width_of(*piece.road));
}

bool DeckStructure::flanks_a_road(std::size_t number) const {
  const auto& pieces = decks_.pieces();
  if (is_pier_blocked(number)) return false;
  return (pieces[number].follows && is_pier_blocked(number - 1)) ||
         (number + 1 < pieces.size() && pieces[number + 1].follows && is_pier_blocked(number + 1));
}

/// Piers stand on both sides of a road below, and otherwise at even distances along their own.
bool DeckStructure::has_pier(std::size_t number) const {
  const auto& pieces = decks_.pieces();
  const DeckPiece& piece = pieces[number];
  if (is_pier_blocked(number) || (piece.follows && is_filled(number - 1))) return false;
  if (!piece.follows || flanks_a_road(number)) return true;
  const bool due = std::floor(piece.from.distance / pier_spacing) >
                   std::floor(pieces[number - 1].from.distance / pier_spacing);
  return due && !flanks_a_road(number - 1) &&
         !(number + 1 < pieces.size() && pieces[number + 1].follows && flanks_a_road(number + 1));
}

bool DeckStructure::needs_parapet(const Vec3& point, const Road& road) const {
  const double rise = height_over_ground(point, decks_.terrain());
  if (rise < 0.3 || is_on_other_deck(point, road, false)) return false;
  const Vec2 place = plan_of(point);
  return rise > 0.6 ||
         std::ranges::none_of(ground_index_.find(Box2(place)), [&](std::size_t found) {
           const auto& [from, to, other] = ground_[found];
           return other != &road && distance_to_segment(place, from, to) < half_span_of(*other);
         });
}

/// `side` is 1 for the left and -1 for the right.
void DeckStructure::add_parapet(const DeckPiece& piece, double side,
                                std::vector<DeckSolid>& solids) const {
  constexpr int steps = 6;
  const double outer = side * deck_half_width_of(*piece.road);
  const double inner = outer - side * parapet_thickness;
  const auto at = [&](double step, double offset) -> Vec3 {
    return piece.from.at(offset) + (piece.to.at(offset) - piece.from.at(offset)) * (step / steps);
  };
  const Vec2 along = piece.direction();
  const auto add = [&](int first, int last) {
    const Vec3 start = at(first, outer);
    const Vec3 run = at(last, outer) - start;
    const double length = along.dot(plan_of(run));
    Ring outline{plan_of(start), plan_of(at(last, outer)), plan_of(at(last, inner)),
                 plan_of(at(first, inner))};
    if (length < 0.05 || along.dot(outline[2] - outline[3]) < 0.05) return;
    if (side > 0) std::ranges::reverse(outline);
    const TopPlane top{plan_of(start), start.z() + parapet_height, along * (run.z() / length)};
    // It starts within the slab.
    solids.push_back(sloping_deck_solid(piece.road->id, std::move(outline), top,
                                        parapet_height + 0.1, DeckPart::parapet));
  };
  int first = 0;
  for (int step = 0; step <= steps; ++step) {
    if (step < steps && needs_parapet(at(step + 0.5, (inner + outer) / 2), *piece.road)) continue;
    if (step > first) add(first, step);
    first = step + 1;
  }
}

std::vector<DeckSolid> DeckStructure::solids_of(std::size_t number) const {
  const DeckPiece& piece = decks_.pieces()[number];
  const bool filled = is_filled(number);
  std::vector<DeckSolid> solids;
  for (const Solid& face : piece.faces) {
    if (!filled) {
      add_slab_and_girder(piece, face, solids);
      continue;
    }
    Solid fill = face;
    fill.bottom =
        std::min(face.bottom, decks_.terrain().range_under(face.footprint).low) - deck_footing;
    solids.push_back({std::move(fill), DeckPart::fill});
  }
  for (const double side : {-1.0, 1.0}) add_parapet(piece, side, solids);
  if (!filled && has_pier(number)) add_pier(piece, decks_.terrain(), solids);
  return solids;
}

std::vector<Solid> DeckStructure::all_solids() const {
  std::vector<Solid> solids;
  for (std::size_t number = 0; number < decks_.pieces().size(); ++number) {
    for (DeckSolid& each : solids_of(number)) solids.push_back(std::move(each.solid));
  }
  return solids;
}

// As if the road stood alone. Among others, some of its piers move and its parapets have gaps.
std::vector<Solid> solids_of(const Road& road, const Terrain& terrain) {
  const Decks decks({&road}, terrain);
  return DeckStructure(decks).all_solids();
}

}  // namespace spokecity
