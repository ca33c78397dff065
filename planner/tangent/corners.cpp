#include "planner/tangent/corners.h"

#include <bit>

namespace spokecity {
namespace {

/// Tracks keep this much more than the clearance from a corner.
constexpr double corner_margin = 1e-3;

/// Without the dents that are too narrow to fly into, and the corners that do not turn.
Ring without_dents(const Ring& ring, double narrowest) {
  Ring kept;
  for (const Vec2& corner : ring) {
    if (!kept.empty() && (corner - kept.back()).norm() < 1e-6) continue;
    while (kept.size() >= 2) {
      const Vec2& before = kept.end()[-2];
      const double turn = cross(kept.back() - before, corner - kept.back());
      if (turn > 1e-9 || (turn < -1e-9 && (corner - before).norm() > narrowest)) break;
      kept.pop_back();
    }
    kept.push_back(corner);
  }
  return kept;
}

Ring spaced_out(const Ring& ring, double spacing) {
  Ring kept;
  for (const Vec2& corner : ring) {
    if (kept.empty() || (corner - kept.back()).norm() >= spacing) kept.push_back(corner);
  }
  return kept;
}

/// The part of a sloping top, which is convex, that is above a level.
Ring top_above(const PrismView& prism, double level) {
  const TopPlane& top = prism.top;
  const Vec2 on_level =
      top.anchor + top.gradient * ((level - top.height) / top.gradient.squaredNorm());
  return without_dents(
      clip_left_of({prism.outer.begin(), prism.outer.end()}, on_level, -left_of(top.gradient)), 0);
}

}  // namespace

std::optional<Vec2> tangent_heading(const Pivot& from, const Pivot& to) {
  const Vec2 between = to.centre - from.centre;
  const double squared = between.squaredNorm();
  const double aside = to.radius - from.radius;
  if (squared < 1e-12) return std::nullopt;
  if (squared >= aside * aside) {
    return (std::sqrt(squared - aside * aside) * between - aside * left_of(between)) / squared;
  }
  // An end may be within a corner's margin.
  const double distance = std::sqrt(squared);
  if (distance < std::abs(aside) - 2 * corner_margin) return std::nullopt;
  return left_of(between) * (aside > 0 ? -1 / distance : 1 / distance);
}

std::size_t MetCorners::PlaceHash::operator()(const Vec3& place) const {
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value + 0.0); };
  const std::uint64_t mixed =
      (bits(place.x()) ^ std::rotl(bits(place.y()), 29)) * 0x9E3779B97F4A7C15;
  return mixed ^ (mixed >> 32);
}

MetCorners::MetCorners(const Airspace& airspace, const Vec3& start, const Vec3& goal)
    : airspace_(&airspace),
      radius_(airspace.rules().clearance + corner_margin),
      distance_((goal - start).norm()),
      surroundings_(grown(Box2(plan_of(start)).extend(plan_of(goal)), 0.75 * distance_ + radius_)),
      pivots_{{{plan_of(start)}}, {{plan_of(goal)}}} {}

int MetCorners::pivot_at(const Vec2& centre, double radius) {
  // Solids that meet at a corner share its pivots, whatever rounding did to it.
  const Vec3 key = (at_height(centre, radius) * 1e5).array().round();
  const auto [entry, added] = pivot_numbers_.try_emplace(key, static_cast<int>(pivots_.size()));
  if (added) {
    pivots_.push_back({{centre, radius, 1}});
    pivots_.push_back({{centre, -radius, -1}});
  }
  return entry->second;
}

void MetCorners::add_ring(Outline& outline, std::span<const Vec2> ring, bool blocks) {
  const std::size_t first = outline.corners.size();
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 in = (ring[i] - ring[(i + ring.size() - 1) % ring.size()]).normalized();
    const Vec2 out = (ring[(i + 1) % ring.size()] - ring[i]).normalized();
    if (cross(in, out) > 1e-9 || (cross(in, out) > -1e-9 && in.dot(out) <= 0)) {
      outline.corners.push_back({pivot_at(ring[i], radius_), in, out, ring[i]});
    }
  }
  outline.blocks = blocks;
  if (!blocks) return;
  for (std::size_t i = first; i < outline.corners.size(); ++i) {
    const int here = outline.corners[i].pivot;
    const int next = outline.corners[i + 1 < outline.corners.size() ? i + 1 : first].pivot;
    pivots_[here].next.push_back(next);
    pivots_[next + 1].next.push_back(here + 1);
  }
}

/// Adds the points, on the line that keeps the clearance round a ring, where the ceiling begins to
/// leave room over the top.
void MetCorners::add_ceiling_crossings(Outline& outline, const PrismView& prism,
                                       std::span<const Vec2> ring) {
  constexpr double headroom = 0.02;
  const auto has_room = [&](const Vec3& point) {
    return point.z() + headroom <= airspace_->band_at(plan_of(point)).high;
  };
  Path line;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 in = (ring[i] - ring[(i + ring.size() - 1) % ring.size()]).normalized();
    const Vec2 out = (ring[(i + 1) % ring.size()] - ring[i]).normalized();
    const double up = prism.top.at(ring[i]) + airspace_->rules().clearance;
    const double widening = std::sqrt(2 / (1 + std::max((in + out).norm() / 2, 0.5)));
    for (const Vec2& heading : {in, Vec2((in + out).normalized()), out}) {
      line.push_back(at_height(ring[i] - widening * widening * radius_ * left_of(heading), up));
    }
  }
  for (std::size_t i = 0; i < line.size(); ++i) {
    Vec3 open = line[i];
    Vec3 shut = line[(i + 1) % line.size()];
    if (has_room(open) == has_room(shut)) continue;
    if (has_room(shut)) std::swap(open, shut);
    while ((open - shut).norm() > 0.05) {
      const Vec3 middle = (open + shut) / 2;
      (has_room(middle) ? open : shut) = middle;
    }
    outline.corners.push_back({pivot_at(plan_of(open), 0)});
  }
}

const Outline& MetCorners::of_solid(const PrismView& prism) {
  const auto [entry, added] = solids_.try_emplace(prism.outer.data());
  if (added) {
    add_ring(entry->second, prism.outer, false);
    for (const Ring& hole : prism.holes) add_ring(entry->second, hole, false);
  }
  return entry->second;
}

const Outline& MetCorners::of_blocker(const Holder& blocker, const Vec2& heading, int target) {
  const FlightRules& rules = airspace_->rules();
  if (!blocker.is_ground()) {
    Outline& outline = of_blocking_solid(blocker);
    const auto is_target = [&](const Corner& corner) { return corner.pivot == (target & ~1); };
    if (outline.refinements > 0 && std::ranges::any_of(outline.corners, is_target)) {
      --outline.refinements;
      add_beside(outline, blocker.place, heading, 0.25, 4);
    }
    return outline;
  }
  if (rules.max_altitude) {
    const Vec2 peak = plan_of(blocker.peak);
    const Outline* outline = of_ground(*rules.max_altitude - rules.clearance, true, true, peak,
                                       blocker.place - peak - radius_ * heading);
    if (outline != nullptr) return *outline;
  }
  // The ground is so steep that the clearance over it is above the ceiling.
  steep_ground_ = {.blocks = true};
  add_beside(steep_ground_, blocker.place, heading, 2, distance_);
  return steep_ground_;
}

Outline& MetCorners::of_blocking_solid(const Holder& blocker) {
  constexpr int most_refinements = 2;
  const FlightRules& rules = airspace_->rules();
  const PrismView& prism = blocker.prism;
  const auto [entry, added] = blockers_.try_emplace(prism.outer.data());
  Outline& outline = entry->second;
  if (!added) return outline;
  Box2 box;
  for (const Vec2& corner : prism.outer) box.extend(corner);
  const HeightRange ceiling =
      airspace_->ceiling_over(grown(box, radius_).intersection(airspace_->area()));
  if (!prism.top.gradient.isZero()) {
    add_ring(outline, top_above(prism, ceiling.low - rules.clearance), true);
    if (ceiling.high > ceiling.low) {
      outline.refinements = most_refinements;
      const double here = airspace_->band_at(blocker.place).high;
      add_ring(outline, top_above(prism, here - rules.clearance), true);
    }
    return outline;
  }
  const bool partial = prism.top.height + rules.clearance <= ceiling.high;
  if (partial) outline.refinements = most_refinements;
  const auto add = [&](std::span<const Vec2> ring) {
    add_ring(outline, ring, true);
    if (partial) add_ceiling_crossings(outline, prism, ring);
  };
  add(prism.outer);
  for (const Ring& hole : prism.holes) add(hole);
  return outline;
}

const Outline* MetCorners::of_ground(double level, bool above, bool blocks, const Vec2& place,
                                     const Vec2& towards) {
  const GroundRegion region(airspace_->obstacles(), level, above,
                            blocks ? grown(airspace_->area(), 2 * radius_) : surroundings_);
  const auto exit = region.exit_from(place, towards);
  if (!exit) return nullptr;
  auto& traced = traced_[{level, above}];
  if (const auto known = traced.find(exit->key()); known != traced.end()) return known->second;
  Outline& outline = grounds_.emplace_back();
  Ring ring;
  for (const GroundRegion::Crossing& crossing : region.outline_through(*exit)) {
    traced.emplace(crossing.key(), &outline);
    ring.push_back(region.place_of(crossing));
  }
  // What can be flown over need only be gone round roughly.
  const double rough = blocks ? 0 : distance_ / 40;
  if (!airspace_->obstacles().surface()) ring = spaced_out(ring, rough);
  ring = without_dents(ring, std::max(2 * airspace_->rules().clearance, rough));
  add_ring(outline, ring, blocks);
  return &outline;
}

const Outline* MetCorners::of_relief(const Vec2& place, double ground, double wanted_ground,
                                     const Vec2& side) {
  // Levels are multiples of a power of two, so that many tracks share an outline.
  const double half = std::abs(ground - wanted_ground) / 2;
  if (half < std::max(0.5, distance_ / 400)) return nullptr;
  const double step = std::exp2(std::floor(std::log2(half)));
  const double level = step * (std::round((ground + wanted_ground) / 2 / step)) + 1e-3;
  return of_ground(level, ground > wanted_ground, false, place, side);
}

/// Adds the nearest passable points on either side of a track that is blocked at `place`.
void MetCorners::add_beside(Outline& outline, const Vec2& place, const Vec2& heading,
                            double least_step, double most_step) {
  for (const double side : {1, -1}) {
    // Points are on lattices as coarse as they are far, so that many tracks share them.
    for (double step = least_step; step <= most_step; step *= 2) {
      const Vec2 point =
          ((place + 1.5 * side * step * left_of(heading)) / step).array().round() * step;
      const Vec3 top = at_height(point, airspace_->band_at(point).high - 0.05);
      if (!airspace_->is_clear(top, top)) continue;
      outline.corners.push_back({pivot_at(point, 0)});
      break;
    }
  }
}

}  // namespace spokecity
