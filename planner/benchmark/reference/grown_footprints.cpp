#include "planner/benchmark/reference/grown_footprints.h"

#include "world/far_ground.h"
#include "world/geometry/convex_pieces.h"

namespace spokecity {
namespace {

/// More than `score_path` forgives, so that no path which it passes is shorter than a bound.
constexpr double forgiven_shortfall = 10 * clearance_tolerance;

constexpr double never_flown_over = std::numeric_limits<double>::infinity();

/// Without the corners that are too near the one before to give an edge a direction.
Ring without_tiny_edges(const Ring& ring) {
  constexpr double shortest = 2e-5;
  Ring kept;
  for (const Vec2& corner : ring) {
    if (kept.empty() || (corner - kept.back()).norm() > shortest) kept.push_back(corner);
  }
  if (kept.size() > 1 && (kept.back() - kept.front()).norm() <= shortest) kept.pop_back();
  return kept.size() < 3 ? Ring() : kept;
}

/// Straight edges move out by exactly `reach`. A round corner becomes chords or tangents, which are
/// within 0.5% of `reach` of it.
Ring grown_convex(const Ring& convex, double reach, bool chords) {
  constexpr double widest_step = pi / 16;
  const Ring ring = without_tiny_edges(convex);
  Ring outline;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 in = ring[i] - ring[(i + ring.size() - 1) % ring.size()];
    const Vec2 out = ring[(i + 1) % ring.size()] - ring[i];
    const double turn = std::abs(std::atan2(cross(in, out), in.dot(out)));
    if (turn < 1e-9) continue;
    const int steps = static_cast<int>(std::ceil(turn / widest_step - 1e-6));
    const double step = turn / std::max(steps, 1);
    const double first = rotation_of(in) - pi / 2 + (chords ? 0 : step / 2);
    const double radius = chords ? reach : reach / std::cos(step / 2);
    for (int k = 0; k < std::max(steps, 1) + (chords ? 1 : 0); ++k) {
      outline.emplace_back(ring[i] + radius * rotation_vector(first + k * step));
    }
  }
  return outline;
}

/// The part of a convex ring where the plane is above 0.
Ring where_positive(const Ring& convex, const TopPlane& plane) {
  const auto positive = [&](const Vec2& corner) { return plane.at(corner) > 0; };
  if (std::ranges::all_of(convex, positive)) return convex;
  if (std::ranges::none_of(convex, positive)) return {};
  const Vec2 zero = plane.anchor - plane.gradient * (plane.height / plane.gradient.squaredNorm());
  return clip_left_of(convex, zero, -left_of(plane.gradient).normalized());
}

/// A plane along the ground in the box, and nowhere there below it, or nowhere above it.
TopPlane plane_beside_ground(const Terrain& terrain, const Box2& box, bool above) {
  const Vec2 middle = box.center();
  TopPlane plane{middle};
  for (int axis = 0; axis < 2; ++axis) {
    const Vec2 half = Vec2::Unit(axis) * box.sizes()[axis] / 2;
    plane.gradient[axis] =
        (terrain.height_at(middle + half) - terrain.height_at(middle - half)) / box.sizes()[axis];
  }
  // The ground is straight between its posts, and beyond the last of them.
  const Eigen::Array2i first = terrain.post_coordinates(box.min()).array().floor().cast<int>();
  const Eigen::Array2i last = terrain.post_coordinates(box.max()).array().ceil().cast<int>();
  double offset = above ? -never_flown_over : never_flown_over;
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) {
      const Vec2 post = terrain.posts().center(column, row);
      const double gap = terrain.height_at(post) - plane.at(post);
      offset = above ? std::max(offset, gap) : std::min(offset, gap);
    }
  }
  plane.height = offset;
  return plane;
}

HeightRange heights_over(const Ring& ring, const TopPlane& top) {
  HeightRange range{never_flown_over, -never_flown_over};
  for (const Vec2& corner : ring) {
    range = {std::min(range.low, top.at(corner)), std::max(range.high, top.at(corner))};
  }
  return range;
}

/// The terrain's triangles that cross an elevation. They fence off all the ground above it.
std::vector<Solid> hillsides_at(const Terrain& terrain, const Box2& area, double elevation) {
  const Grid& posts = terrain.posts();
  std::vector<Solid> sides;
  const auto add_cell = [&](const GroundCell& cell) {
    const Vec2 first = plan_of(cell.corners[0]);
    const Vec2 last = plan_of(cell.corners[2]);
    for (const Ring& triangle :
         {Ring{first, {last.x(), first.y()}, last}, Ring{first, last, {first.x(), last.y()}}}) {
      const TopPlane top{first, cell.corners[0].z(), terrain.gradient_at(centroid_of(triangle))};
      const HeightRange range = heights_over(triangle, top);
      if (range.low > elevation + forgiven_shortfall || range.high <= elevation) continue;
      sides.push_back({.footprint = {triangle}, .top = top});
    }
  };
  for_each_post_in(terrain, grown(area, posts.spacing), [&](int column, int row) {
    if (column + 1 >= posts.columns || row + 1 >= posts.rows) return;
    add_cell(ground_cell(terrain, 0, column, row));
  });
  for_each_far_cell(terrain, area, add_cell);
  return sides;
}

bool enters_footprint(const GrownFootprint& footprint, const Vec2& a, const Vec2& b) {
  constexpr double touching = 1e-7;
  if (distance_to_segment(footprint.center, a, b) > footprint.radius) return false;
  Stretch inside;
  for (std::size_t i = 0; i < footprint.corners.size() && !inside.empty(); ++i) {
    const Vec2& normal = footprint.normals[i];
    inside.keep_within(normal.dot(a - footprint.corners[i]), normal.dot(b - a), -1e12, -touching);
  }
  return !inside.empty();
}

double footprint_cell_size(const Airspace& airspace) {
  const Obstacles& obstacles = airspace.obstacles();
  const double spacing = std::sqrt(obstacles.extent().volume() / (obstacles.solids().size() + 1.0));
  return std::max({std::min(2 * spacing, 100.0), 2 * airspace.rules().clearance,
                   airspace.area().sizes().maxCoeff() / 1000});
}

}  // namespace

GrownFootprints::GrownFootprints(const Airspace& airspace, Approximation approximation)
    : airspace_(&airspace),
      inner_(approximation == Approximation::inner),
      reach_(inner_ ? std::max(airspace.rules().clearance - forgiven_shortfall, 0.0)
                    : std::max(airspace.rules().clearance, 1e-3)),
      rise_(airspace.rules().clearance - (inner_ ? forgiven_shortfall : 5e-10)),
      cell_size_(footprint_cell_size(airspace)),
      cell_counts_((area().sizes() / cell_size_).array().cast<int>() + 1),
      index_(2 * cell_size_),
      cells_(cell_counts_.prod()) {
  const Obstacles& obstacles = airspace.obstacles();
  if (const auto& highest = airspace.rules().max_altitude) {
    hillsides_ = hillsides_at(obstacles.terrain(), area(), *highest - rise_);
  }
  for (const auto* solids : {&obstacles.solids(), &std::as_const(hillsides_)}) {
    for (const Solid& solid : *solids) index_.add(grown(bounds_of(solid.footprint), 1.01 * reach_));
  }
}

bool GrownFootprints::block(const Vec2& a, const Vec2& b, double altitude) {
  const int parts = 1 + static_cast<int>((b - a).norm() / cell_size_);
  bool blocked = false;
  // From the far end, which is the more often hidden.
  for (int part = parts; part > 0 && !blocked; --part) {
    const Vec2 from = a + (b - a) * (part - 1.0) / parts;
    for_each_near(Box2(from).extend(Vec2(from + (b - a) / parts)), altitude,
                  [&](const GrownFootprint& footprint) {
                    blocked = blocked || enters_footprint(footprint, a, b);
                  });
  }
  return blocked;
}

Eigen::Array2i GrownFootprints::cell_of(const Vec2& point) const {
  return ((nearest_in(area(), point) - area().min()) / cell_size_).array().cast<int>();
}

const GrownFootprints::Members& GrownFootprints::members_of(int column, int row) {
  std::unique_ptr<Members>& members = cells_[row * cell_counts_.x() + column];
  if (members) return *members;
  members = std::make_unique<Members>();
  const Vec2 corner = area().min() + Vec2(column, row) * cell_size_;
  for (const std::size_t solid : index_.find({corner, corner + Vec2(cell_size_, cell_size_)})) {
    std::ranges::copy(footprints_of(solid), std::back_inserter(*members));
  }
  std::ranges::stable_sort(*members, std::greater{}, &GrownFootprint::blocks_below);
  return *members;
}

const GrownFootprints::Members& GrownFootprints::footprints_of(std::size_t solid) {
  const auto [entry, is_new] = of_solids_.try_emplace(solid);
  Members& members = entry->second;
  const std::vector<Solid>& solids = airspace_->obstacles().solids();
  if (!is_new || (inner_ && solid < solids.size() && !leaves_no_room_under(solid))) return members;
  const Solid& shape = solid < solids.size() ? solids[solid] : hillsides_[solid - solids.size()];
  if (shape.footprint.holes.empty() && is_convex(shape.footprint.outer)) {
    add_footprints(shape.footprint.outer, shape.top, members);
  } else {
    for (const Ring& piece : convex_pieces_of(shape.footprint)) {
      add_footprints(piece, shape.top, members);
    }
  }
  return members;
}

bool GrownFootprints::leaves_no_room_under(std::size_t solid) const {
  const FlightRules& rules = airspace_->rules();
  // A path that needs no clearance only has to miss the solids, so it may pass under too.
  if (!rules.pass_under && rules.clearance > forgiven_shortfall) return true;
  const std::vector<Solid>& solids = airspace_->obstacles().solids();
  const Solid& upper = solids[solid];
  const double lowest_gap = std::max(2 * rise_, 0.0);
  if (upper.bottom < airspace_->bounds().min().z()) return true;
  const Polygon around{corners_of(grown(bounds_of(upper.footprint), reach_))};
  if (upper.bottom - lowest_gap < airspace_->obstacles().terrain().range_under(around).low) {
    return true;
  }
  // Or it stands wholly on an earlier part of its object.
  for (std::size_t i = solid; i > 0 && solids[i - 1].id == upper.id; --i) {
    const Solid& lower = solids[i - 1];
    const auto is_held = [&](const Vec2& corner) {
      return distance_to(lower.footprint, corner) < 1e-9 &&
             lower.top.at(corner) >= upper.bottom - lowest_gap;
    };
    if (lower.footprint.holes.empty() && is_convex(lower.footprint.outer) &&
        std::ranges::all_of(upper.footprint.outer, is_held)) {
      return leaves_no_room_under(i - 1);
    }
  }
  return false;
}

void GrownFootprints::add_footprints(const Ring& convex, const TopPlane& top, Members& members) {
  const FlightRules& rules = airspace_->rules();
  const Ring outline = grown_convex(convex, reach_, inner_);
  if (outline.empty()) return;
  const HeightRange tops = heights_over(convex, top);
  if (tops.low + rise_ > airspace_->bounds().max().z()) {
    add(outline, never_flown_over, members);
    return;
  }
  add(outline, (inner_ ? tops.low : tops.high) + rise_, members);

  // Of the rest, what is shut at every altitude: where the lowest clear height passes a limit.
  const TopPlane ground =
      plane_beside_ground(airspace_->obstacles().terrain(), bounds_of(outline), inner_);
  const double headroom = rules.ceiling - rise_;
  add(where_positive(outline,
                     {ground.anchor, tops.low - ground.height - headroom, -ground.gradient}),
      never_flown_over, members);
  if (top.gradient.isZero()) return;
  const auto add_slice = [&](const TopPlane& excess) {
    add(grown_convex(where_positive(convex, excess), reach_, inner_), never_flown_over, members);
  };
  const double fall = (inner_ ? -reach_ : reach_) * ground.gradient.norm();
  add_slice({ground.anchor, top.at(ground.anchor) - ground.height - headroom + fall,
             top.gradient - ground.gradient});
  if (rules.max_altitude) {
    add_slice({top.anchor, top.height + rise_ - *rules.max_altitude, top.gradient});
  }
}

void GrownFootprints::add(const Ring& outline, double blocks_below, Members& members) {
  GrownFootprint footprint{static_cast<std::uint32_t>(footprints_.size()), blocks_below,
                           without_tiny_edges(outline)};
  if (footprint.corners.empty()) return;
  if (!members.empty() && members.back()->corners == footprint.corners) {
    members.back()->blocks_below = std::max(members.back()->blocks_below, blocks_below);
    return;
  }
  footprint.center = bounds_of(footprint.corners).center();
  footprint.normals.reserve(footprint.corners.size());
  for_each_edge(footprint.corners, [&](const Vec2& a, const Vec2& b) {
    footprint.normals.emplace_back(-left_of(b - a).normalized());
    footprint.radius = std::max(footprint.radius, (a - footprint.center).norm() + 1e-3);
  });
  members.push_back(&footprints_.emplace_back(std::move(footprint)));
}

}  // namespace spokecity
