#include "sim/contact/surroundings.h"

#include <algorithm>

#include "sim/contact/nearest.h"
#include "world/far_ground.h"
#include "world/geometry/stretch.h"

namespace spokecity {
namespace {

constexpr double finest_solid_cell = 8;
constexpr double most_solid_cells_a_side = 2048;

double steepest_rise_of(const Grid& posts) {
  double squared = 0;
  for (int row = 0; row + 1 < posts.rows; ++row) {
    for (int column = 0; column + 1 < posts.columns; ++column) {
      const double first = posts.at(column, row);
      const double last = posts.at(column + 1, row + 1);
      for (const double corner : {posts.at(column + 1, row), posts.at(column, row + 1)}) {
        squared = std::max(squared, Vec2(corner - first, last - corner).squaredNorm());
      }
    }
  }
  return std::sqrt(squared) / posts.spacing;
}

Box2 plan_box_of(const Box3& box) {
  return {plan_of(box.min()), plan_of(box.max())};
}

/// How far a value that changes at this rate has to go to its next whole number.
double until_whole(double value, double rate) {
  if (rate == 0) return INFINITY;
  return ((rate > 0 ? std::floor(value + 1e-9) + 1 : std::ceil(value - 1e-9) - 1) - value) / rate;
}

}  // namespace

template <typename Visit>
void Surroundings::for_each_cell_under(const Box2& box, Visit visit) const {
  if (!box.intersects(plan_box_of(bounds_))) return;
  const auto cell_of = [this](const Vec2& place) -> Eigen::Array2i {
    const Eigen::Array2d cell = (place - plan_of(bounds_.min())) / spacing_;
    return cell.max(0).min(counts_.cast<double>() - 1).cast<int>();
  };
  const Eigen::Array2i first = cell_of(box.min());
  const Eigen::Array2i last = cell_of(box.max());
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) {
      visit(static_cast<std::size_t>(row) * counts_.x() + column);
    }
  }
}

Surroundings::Surroundings(Terrain terrain, std::vector<Solid> solids)
    : terrain_(std::move(terrain)),
      solids_(std::move(solids)),
      near_bounds_(terrain_.bounds()),
      near_ground_{steepest_rise_of(terrain_.posts()), std::ranges::max(terrain_.posts().values)},
      whole_ground_{
          std::max(near_ground_.steepest, steepest_far_ground(terrain_, whole_bounds(terrain_))),
          near_ground_.highest} {
  for (const Grid& ring : terrain_.far_ground().rings) {
    whole_ground_.highest = std::max<double>(whole_ground_.highest, std::ranges::max(ring.values));
  }
  for (const Solid& solid : solids_) {
    const Box2 plan = grown(bounds_of(solid.footprint), 1e-6);
    bounds_.extend(boxes_.emplace_back(at_height(plan.min(), solid.bottom - 1e-6),
                                       at_height(plan.max(), solid.highest())));
    add_shape(solid);
  }
  if (solids_.empty()) return;
  const Vec2 size = plan_of(bounds_.sizes());
  spacing_ = std::max(finest_solid_cell, size.maxCoeff() / most_solid_cells_a_side);
  counts_ = (size / spacing_).array().cast<int>() + 1;
  cells_.resize(static_cast<std::size_t>(counts_.prod()) + 1);
  for (const Box3& box : boxes_) {
    for_each_cell_under(plan_box_of(box), [&](std::size_t cell) {
      ++cells_[cell].first;
      cells_[cell].top = std::max(cells_[cell].top, float_above(box.max().z()));
    });
  }
  for (std::size_t cell = 1; cell < cells_.size(); ++cell) {
    cells_[cell].first += cells_[cell - 1].first;
  }
  members_.resize(cells_.back().first);
  for (std::uint32_t number = 0; number < boxes_.size(); ++number) {
    const Member member = member_for(number);
    for_each_cell_under(plan_box_of(boxes_[number]),
                        [&](std::size_t cell) { members_[--cells_[cell].first] = member; });
  }
}

/// The ground is straight between its folds, and cannot rise to the ray faster than its steepest.
std::optional<double> Surroundings::cast_at_ground(const Vec3& origin, const Vec3& direction,
                                                   double range) const {
  const auto height_at = [&](double distance) {
    const Vec3 point = origin + distance * direction;
    return point.z() - terrain_.height_at(plan_of(point));
  };
  const bool stays_near = near_bounds_.contains(plan_of(origin)) &&
                          near_bounds_.contains(plan_of(origin + range * direction));
  const auto [steepest, highest] = stays_near ? near_ground_ : whole_ground_;
  if (origin.z() + std::min(range * direction.z(), 0.0) >= highest) return std::nullopt;
  if (steepest == 0) return std::max((origin.z() - highest) / std::max(-direction.z(), 1e-30), 0.0);
  double height = height_at(0);
  if (height < 0) return 0;
  const double closing = steepest * plan_of(direction).norm() - direction.z();
  if (closing <= 0) return std::nullopt;
  if (direction.z() > 0) {
    range = std::min(range, (highest - origin.z()) / direction.z());
  }
  const Vec2 start = terrain_.post_coordinates(plan_of(origin));
  const Vec2 rate = plan_of(direction) / terrain_.posts().spacing;
  for (double distance = 0; distance + height / closing <= range;) {
    const Vec2 at = start + distance * rate;
    const double fold = std::min({until_whole(at.x(), rate.x()), until_whole(at.y(), rate.y()),
                                  until_whole(at.x() - at.y(), rate.x() - rate.y())});
    const double next = std::min(distance + std::max(fold, height / closing), range);
    const double next_height = height_at(next);
    if (next_height < 0) return std::lerp(distance, next, height / (height - next_height));
    if (next == range) break;
    distance = next;
    height = next_height;
  }
  return std::nullopt;
}

Surroundings::Member Surroundings::member_for(std::uint32_t number) const {
  const Box3& box = boxes_[number];
  const Eigen::Vector2f center = plan_of(box.center() - bounds_.min()).cast<float>();
  double radius = 0;
  for (const Vec2& corner : solids_[number].footprint.outer) {
    radius = std::max(radius, (corner - plan_of(bounds_.min()) - center.cast<double>()).norm());
  }
  return {number,
          center.x(),
          center.y(),
          float_above(radius + 1e-4),
          -float_above(-box.min().z()),
          float_above(box.max().z())};
}

void Surroundings::add_shape(const Solid& solid) {
  const Ring& ring = solid.footprint.outer;
  Shape shape{solid.top, solid.bottom, Touched::of(solid),
              static_cast<std::uint32_t>(sides_.size())};
  bool convex = solid.footprint.holes.empty() && ring.size() <= 16;
  for (std::size_t i = 0; convex && i < ring.size(); ++i) {
    const Vec2 outward = left_of(ring[i] - ring[(i + 1) % ring.size()]).normalized();
    const Side& side = sides_.emplace_back(Side{outward, outward.dot(ring[i])});
    convex = std::ranges::all_of(
        ring, [&](const Vec2& corner) { return outward.dot(corner) <= side.offset + 1e-9; });
  }
  if (!convex) sides_.resize(shape.first_side);
  shape.side_count = sides_.size() - shape.first_side;
  shapes_.push_back(shape);
}

/// A convex solid clips the ray by each of its planes, with no branch to mispredict.
std::optional<double> Surroundings::entry_into(std::uint32_t number, const Vec3& origin,
                                               const Vec3& direction, double range) const {
  const Shape& shape = shapes_[number];
  if (shape.side_count == 0) {
    const auto entry = first_entry(prism_of(solids_[number]), origin, origin + range * direction);
    return entry ? std::optional(*entry * range) : std::nullopt;
  }
  Stretch inside{0, range};
  const auto clip = [&inside](double outside, double receding) {
    // Adding 0 makes a negative zero positive, so a ray along a plane is wholly in or out.
    const double at = -outside / (receding + 0.0);
    inside.from = std::max(inside.from, std::min(at, std::copysign(HUGE_VAL, -(receding + 0.0))));
    inside.to = std::min(inside.to, std::max(at, std::copysign(HUGE_VAL, -(receding + 0.0))));
  };
  for (const Side& side : std::span(sides_).subspan(shape.first_side, shape.side_count)) {
    clip(side.outward.dot(plan_of(origin)) - side.offset, side.outward.dot(plan_of(direction)));
  }
  if (inside.empty()) return std::nullopt;
  clip(shape.bottom - origin.z(), -direction.z());
  // As for the planner, what rests on its top is not in it.
  clip(origin.z() - shape.top.at(plan_of(origin)) + 1e-6,
       direction.z() - shape.top.gradient.dot(plan_of(direction)));
  return inside.empty() ? std::nullopt : std::optional(inside.from);
}

void Surroundings::cast_in_cell(std::size_t cell, const Vec3& origin, const Vec3& direction,
                                double& range, std::optional<RayHit>& hit) const {
  const Vec2 level = plan_of(direction);
  const double level_squared = level.squaredNorm();
  const double low = origin.z() + std::min(range * direction.z(), 0.0);
  const double high = origin.z() + std::max(range * direction.z(), 0.0);
  const Vec2 start = plan_of(origin - bounds_.min());
  for (const auto& [number, east, north, radius, bottom, top] : members_of(cell)) {
    const double aside = cross(level, Vec2(east, north) - start);
    if (std::max({aside * aside - level_squared * radius * radius, low - top, bottom - high}) > 0)
      continue;
    if (const auto entry = entry_into(number, origin, direction, range)) {
      hit = RayHit{range = *entry, shapes_[number].object, &solids_[number]};
    }
  }
}

[[gnu::flatten]] std::optional<RayHit> Surroundings::cast(const Vec3& origin, const Vec3& direction,
                                                          double range) const {
  std::optional<RayHit> hit;
  if (const auto ground = cast_at_ground(origin, direction, range)) {
    hit = RayHit{range = *ground, {}};
  }
  if (solids_.empty()) return hit;
  const Vec3 per_metre =
      direction.unaryExpr([](double part) { return std::abs(part) < 1e-30 ? 1e30 : 1 / part; });
  const Vec3 to_least = (bounds_.min() - origin).cwiseProduct(per_metre);
  const Vec3 to_most = (bounds_.max() - origin).cwiseProduct(per_metre);
  const Stretch inside{std::max(to_least.cwiseMin(to_most).maxCoeff(), 0.0),
                       std::min(to_least.cwiseMax(to_most).minCoeff(), range)};
  if (inside.empty()) return hit;

  // From cell to cell, in the order that the ray enters them.
  const Vec2 start = plan_of(origin - bounds_.min()) / spacing_;
  const Vec2 rate = plan_of(direction) / spacing_;
  Eigen::Array2i cell = (start + inside.from * rate).array().cast<int>().max(0).min(counts_ - 1);
  const Vec2 crossing = plan_of(per_metre) * spacing_;
  const Eigen::Array2i onward(crossing.x() > 0 ? 1 : -1, crossing.y() > 0 ? 1 : -1);
  Vec2 leaving = ((cell + onward.max(0)).cast<double>() - start.array()) * crossing.array();
  for (double entering = inside.from; entering <= std::min(range, inside.to);) {
    const int axis = leaving.x() < leaving.y() ? 0 : 1;
    const Stretch over{entering, std::min(leaving[axis], range)};
    const std::size_t index = static_cast<std::size_t>(cell.y()) * counts_.x() + cell.x();
    if (over.least(origin.z(), direction.z()) <= cells_[index].top) {
      cast_in_cell(index, origin, direction, range, hit);
    }
    entering = leaving[axis];
    leaving[axis] += std::abs(crossing[axis]);
    cell[axis] += onward[axis];
    if (cell[axis] < 0 || cell[axis] >= counts_[axis]) break;
  }
  return hit;
}

double Surroundings::free_of_ground(const Vec3& point) const {
  const Vec2 place = plan_of(point);
  const double height = point.z() - terrain_.height_at(place);
  const auto free_within = [&](const GroundLimits& ground) {
    return std::max(point.z() - ground.highest,
                    height / std::sqrt(1 + ground.steepest * ground.steepest));
  };
  const double to_edge =
      (place - near_bounds_.min()).cwiseMin(near_bounds_.max() - place).minCoeff();
  if (to_edge <= 0) return free_within(whole_ground_);
  const double near = free_within(near_ground_);
  return near <= to_edge ? near : std::min(near, std::max(to_edge, free_within(whole_ground_)));
}

double Surroundings::free_distance(const Vec3& point, double reach) const {
  const double ground = free_of_ground(point);
  if (solids_.empty()) return ground;
  if (const double outside = bounds_.exteriorDistance(point); outside >= reach) {
    return std::min(ground, outside);
  }
  double free = std::min(ground, reach);
  if (free <= 0) return free;
  for_each_cell_under(grown(Box2(plan_of(point)), free), [&](std::size_t cell) {
    if (point.z() - cells_[cell].top >= free) return;
    for (const Member& member : members_of(cell)) {
      const std::uint32_t number = member.number;
      if (boxes_[number].exteriorDistance(point) >= free) continue;
      free = std::min(free, separation_from(prism_of(solids_[number]), point).distance);
    }
  });
  return free;
}

void Surroundings::find_solids(const Box3& box, std::vector<std::uint32_t>& numbers) const {
  numbers.clear();
  for_each_cell_under(plan_box_of(box), [&](std::size_t cell) {
    for (const Member& member : members_of(cell)) {
      if (boxes_[member.number].intersects(box)) numbers.push_back(member.number);
    }
  });
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

void Surroundings::find_ground(const Box2& box, std::vector<std::array<Vec2, 3>>& triangles) const {
  triangles.clear();
  const Eigen::Array2i first = terrain_.post_coordinates(box.min()).array().floor().cast<int>();
  const Eigen::Array2i last = terrain_.post_coordinates(box.max()).array().floor().cast<int>();
  const Grid& posts = terrain_.posts();
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) {
      const Vec2 south_west = posts.center(column, row);
      const Vec2 north_east = posts.center(column + 1, row + 1);
      triangles.push_back({south_west, posts.center(column + 1, row), north_east});
      triangles.push_back({south_west, north_east, posts.center(column, row + 1)});
    }
  }
}

}  // namespace spokecity
