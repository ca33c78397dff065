#include "planner/trajectory/curve_check.h"

#include "world/far_ground.h"

namespace spokecity {
namespace {

/// No triangle that reaches into the box is steeper.
double steepest_ground_in(const Terrain& terrain, const Box2& box) {
  const Grid& posts = terrain.posts();
  const Box2 within(nearest_in(terrain.bounds(), box.min()),
                    nearest_in(terrain.bounds(), box.max()));
  Vec2 rise(0, 0);
  for_each_post_in(terrain, grown(within, 1.01 * posts.spacing), [&](int column, int row) {
    const double here = posts.at(column, row);
    rise = rise.cwiseMax(Vec2(std::abs(here - posts.at(std::max(column - 1, 0), row)),
                              std::abs(here - posts.at(column, std::max(row - 1, 0)))));
  });
  return std::max(rise.norm() / posts.spacing, steepest_far_ground(terrain, box));
}

}  // namespace

bool CurveCheck::is_clear(const Vec3& a, const Vec3& b, const Vec3& stray) const {
  // A point exactly at a limit is allowed, whatever rounding does to it.
  constexpr double slack = clearance_tolerance / 8;
  const double aside = plan_of(stray).norm();
  const double upright = std::abs(stray.z());
  const Box2 box = grown(Box2(plan_of(a)).extend(plan_of(b)), aside);
  if (!grown(area_, slack).contains(box)) return false;
  if (rules_.max_altitude && std::max(a.z(), b.z()) + upright > *rules_.max_altitude + slack) {
    return false;
  }
  ClearanceVolume reach = clearance_volume(rules_.clearance - slack, rules_.pass_under);
  reach.across += aside;
  reach.below += upright;
  reach.above += upright;
  if (obstacles_->any_within(a, b, reach)) return false;
  if (obstacles_->surface()) return true;
  const double room = rules_.ceiling + slack - upright - obstacles_->greatest_height(a, b);
  return room >= (aside > 0 ? aside * steepest_ground_in(obstacles_->terrain(), box) : 0);
}

bool CurveCheck::is_clear(const Manoeuvre& manoeuvre, double step) const {
  return is_part_clear(manoeuvre, 0, manoeuvre.timing.duration, step);
}

/// The acceleration keeps one direction, so over t seconds the curve lies between its chord and
/// that chord moved back by peak t^2 / 8. If the band between them fails, each half is tried.
bool CurveCheck::is_part_clear(const Manoeuvre& manoeuvre, double from, double to,
                               double step) const {
  const Vec3 peak = manoeuvre.peak_acceleration();
  const Vec3 half_sag = peak * ((to - from) * (to - from) / 16);
  const Vec3 row_sag = peak * (step * step / 8);
  if (is_clear(manoeuvre.at(from).position - half_sag, manoeuvre.at(to).position - half_sag,
               half_sag + row_sag)) {
    return true;
  }
  constexpr double finest_sag = 2e-4;
  if (half_sag.norm() < finest_sag) return false;
  const double middle = (from + to) / 2;
  const Vec3 point = manoeuvre.at(middle).position;
  return is_clear(point, point, row_sag) && is_part_clear(manoeuvre, from, middle, step) &&
         is_part_clear(manoeuvre, middle, to, step);
}

}  // namespace spokecity
