#include "planner/airspace/airspace.h"

#include "planner/airspace/dilation.h"
#include "planner/height_map.h"
#include "planner/obstacles/ground_cells.h"

namespace spokecity {
namespace {

/// A point exactly at the clearance or the ceiling is allowed, whatever rounding does to it.
constexpr double rounding_slack = 1e-9;

double resolution_for(const Box2& area, double finest) {
  constexpr double most_cells = 6e6;
  while ((area.sizes().array() / finest + 2).prod() > most_cells) finest *= 2;
  return finest;
}

Terrain upside_down(const Terrain& terrain) {
  Grid posts = terrain.posts();
  for (float& height : posts.values) height = -height;
  FarGround far_ground = terrain.far_ground();
  for (Grid& ring : far_ground.rings) {
    for (float& height : ring.values) height = -height;
  }
  return {std::move(posts), std::move(far_ground)};
}

/// No triangle is steeper.
double slope_bound(const Grid& posts) {
  const Eigen::Map<const Eigen::ArrayXXf> heights(posts.values.data(), posts.columns, posts.rows);
  const int east = posts.columns - 1;
  const int north = posts.rows - 1;
  return std::hypot((heights.bottomRows(east) - heights.topRows(east)).abs().maxCoeff(),
                    (heights.rightCols(north) - heights.leftCols(north)).abs().maxCoeff()) /
         posts.spacing;
}

/// The most that the segment is above the ground, which it is at an end or over a fold.
Airspace::Excess highest_above(const Terrain& terrain, const Vec3& a, const Vec3& b) {
  Airspace::Excess highest{-sky_high};
  const auto measure = [&](double fraction) {
    const Vec3 point = point_between(a, b, fraction);
    const double height = point.z() - terrain.height_at(plan_of(point));
    if (height > highest.height) highest = {height, fraction};
  };
  const auto measure_folds = [&](double from, double to) {
    const auto first = static_cast<std::int64_t>(std::floor(std::min(from, to))) + 1;
    for (std::int64_t fold = first; fold < std::max(from, to); ++fold) {
      measure((fold - from) / (to - from));
    }
  };
  const Vec2 from = terrain.post_coordinates(plan_of(a));
  const Vec2 to = terrain.post_coordinates(plan_of(b));
  measure(0);
  measure(1);
  measure_folds(from.x(), to.x());
  measure_folds(from.y(), to.y());
  measure_folds(from.x() - from.y(), to.x() - to.y());
  return highest;
}

/// Walks from `a` to `b` over the pyramid. From each dip, `fails(from, to)` decides the next
/// stretch.
template <typename Fails>
bool passes_over(const HeightPyramid& pyramid, const Vec3& a, const Vec3& b, double stretch_cells,
                 Fails fails) {
  for (auto dip = pyramid.first_dip(a, b); dip;) {
    const double to = *dip + stretch_cells * pyramid.base().spacing / plan_of(b - a).norm();
    if (fails(*dip, std::min(to, 1.0))) return false;
    if (to >= 1) break;
    dip = pyramid.first_dip(a, b, to);
  }
  return true;
}

}  // namespace

Airspace::Airspace(const Obstacles& obstacles, const FlightRules& rules, const Box2& area,
                   std::optional<double> resolution)
    : obstacles_(&obstacles), rules_(rules), area_(area) {
  const double reach = rules.clearance + (rules.vehicle == Airframe::fixed_wing ? widest_aside : 0);
  double highest = rules.max_altitude.value_or(std::numeric_limits<double>::infinity());
  Grid tops;
  if (obstacles.surface()) {
    // The map knows nothing of what lies beyond its edge, so keep the clearance from that.
    area_ = area.intersection(grown(obstacles.extent(), -rules.clearance));
    tops = *obstacles.surface();
    lowest_ground_ = std::ranges::min(tops.values);
    raise_to_solids(tops, obstacles.solids());
  } else {
    const Terrain& terrain = obstacles.terrain();
    const Box2 mapped = grown(area, reach + 1);
    tops = height_map_of(terrain, obstacles.solids(), mapped,
                         resolution.value_or(resolution_for(mapped, 5)));
    const double coarse = std::clamp(terrain.posts().spacing, 10.0, 50.0);
    hollows_ = HeightPyramid(
        height_map_of(upside_down(terrain), {}, mapped, resolution_for(mapped, coarse)));
    const HeightRange ground = terrain.range_under({corners_of(area)});
    lowest_ground_ = ground.low;
    highest = std::min(highest, ground.high + rules.ceiling);
    steepest_slope_ = std::max(slope_bound(terrain.posts()), steepest_far_ground(terrain, mapped));
  }
  dilate(tops, static_cast<int>(std::ceil(reach / tops.spacing)));
  tops_ = HeightPyramid(std::move(tops));
  // OMPL needs bounds with some depth, and the ends of a path strictly within them.
  constexpr double leeway = 1e-3;
  bounds_ = {at_height(area_.min(), lowest_ground_ + rules.clearance - leeway),
             at_height(area_.max(), highest + leeway)};
}

bool Airspace::is_under_ceiling(const Vec3& a, const Vec3& b, double ceiling) const {
  if (obstacles_->surface() || std::max(a.z(), b.z()) <= lowest_ground_ + ceiling) return true;
  const Terrain& terrain = obstacles_->terrain();
  if (b.z() - terrain.height_at(plan_of(b)) > ceiling) return false;
  return passes_over(
      hollows_, at_height(plan_of(a), ceiling - a.z()), at_height(plan_of(b), ceiling - b.z()), 1.5,
      [&](double from, double to) {
        return highest_above(terrain, point_between(a, b, from), point_between(a, b, to)).height >
               ceiling;
      });
}

std::optional<Airspace::Excess> Airspace::greatest_excess(const Vec3& a, const Vec3& b) const {
  constexpr double slack = 0.7 * rounding_slack;
  if (obstacles_->surface() || std::max(a.z(), b.z()) <= lowest_ground_ + rules_.ceiling + slack) {
    return std::nullopt;
  }
  const double stretch = 3 * hollows_.base().spacing / plan_of(b - a).norm();
  Excess greatest{slack};
  for (double to = 0; to < 1;) {
    const double height = rules_.ceiling + greatest.height;
    const auto dip = hollows_.first_dip(at_height(plan_of(a), height - a.z()),
                                        at_height(plan_of(b), height - b.z()), to);
    if (!dip) break;
    to = std::min(*dip + stretch, 1.0);
    const Excess here =
        highest_above(obstacles_->terrain(), point_between(a, b, *dip), point_between(a, b, to));
    if (here.height > height) {
      greatest = {here.height - rules_.ceiling, std::lerp(*dip, to, here.fraction)};
    }
  }
  return greatest.height > slack ? std::optional(greatest) : std::nullopt;
}

HeightRange Airspace::ceiling_over(const Box2& box) const {
  const double highest = rules_.max_altitude.value_or(bounds_.max().z());
  if (obstacles_->surface()) return {highest, highest};
  const HeightRange ground = steepest_slope_ == 0
                                 ? HeightRange{lowest_ground_, lowest_ground_}
                                 : obstacles_->terrain().range_under({corners_of(box)});
  return {std::min(highest, ground.low + rules_.ceiling),
          std::min(highest, ground.high + rules_.ceiling)};
}

bool Airspace::is_clear(const Vec3& a, const Vec3& b, double aside) const {
  const Box2 within = grown(area_, rounding_slack - aside);
  if (!within.contains(plan_of(a)) || !within.contains(plan_of(b))) return false;
  const double highest = rules_.max_altitude.value_or(bounds_.max().z()) + rounding_slack;
  if (!(a.z() <= highest && b.z() <= highest)) return false;
  if (!is_under_ceiling(a, b, rules_.ceiling - aside * steepest_slope_ + rounding_slack)) {
    return false;
  }
  ClearanceVolume reach = clearance_volume(rules_.clearance - rounding_slack, rules_.pass_under);
  reach.across += aside;
  const Vec3 drop(0, 0, reach.below);
  return passes_over(tops_, a - drop, b - drop, 12, [&](double from, double to) {
    return obstacles_->any_within(point_between(a, b, from), point_between(a, b, to), reach);
  });
}

Airspace Airspace::over_everything() const {
  Airspace over = *this;
  over.rules_.pass_under = false;
  return over;
}

HeightRange Airspace::band_at(const Vec2& place) const {
  const double ground = obstacles_->ground_at(place);
  const double highest = rules_.max_altitude.value_or(bounds_.max().z());
  return {ground + rules_.clearance,
          obstacles_->surface() ? highest : std::min(highest, ground + rules_.ceiling)};
}

Box2 planning_area(const Obstacles& obstacles, const FlightRules& rules,
                   const std::vector<Vec2>& points) {
  if (obstacles.surface()) return obstacles.extent();
  Box2 area = obstacles.extent();
  for (const Vec2& point : points) area.extend(point);
  // A zone that reaches over the edge may have to be flown round, unless it is vast.
  const Box2 surroundings = grown(area, area.sizes().maxCoeff() / 2);
  for (const Solid& zone : obstacles.zones()) {
    const Box2 box = bounds_of(zone.footprint).intersection(surroundings);
    if (!box.isEmpty()) area.extend(box);
  }
  const double turning = rules.vehicle == Airframe::fixed_wing ? 3 * rules.turn_radius : 0;
  area = grown(area, 100 + rules.clearance + turning);
  return area.intersection(obstacles.known_ground().value_or(area));
}

}  // namespace spokecity
