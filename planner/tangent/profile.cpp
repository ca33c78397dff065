#include "planner/tangent/profile.h"

#include "planner/obstacles/ground_cells.h"

namespace spokecity {
namespace {

/// A little less than the airspace allows for rounding, so that it accepts what is fitted here.
constexpr double profile_slack = 7e-10;

/// A gate is so much higher than it must be, so that a few get the string over a rounded top.
constexpr double gate_headroom = 0.01;

/// A gate stands so far before a step, so that rounding cannot put a steep climb into it.
constexpr double gate_setback = 1e-4;

Holder holder_of(const PrismView& prism, const Obstacle& obstacle, const Vec2& place) {
  if (obstacle.kind != ObstacleKind::ground && obstacle.kind != ObstacleKind::no_data) {
    return {.obstacle = obstacle, .prism = prism, .place = place};
  }
  const Vec2 peak = prism.outer.size() == 4
                        ? Vec2((prism.outer[0] + prism.outer[2]) / 2)
                        : std::ranges::max(prism.outer, {}, [&](const Vec2& corner) {
                            return prism.top.at(corner);
                          });
  return {.obstacle = obstacle, .peak = at_height(peak, prism.top.at(peak)), .place = place};
}

/// The first fraction of a segment that is within `across` of a prism in plan.
double first_beside(const PrismView& prism, const Vec3& a, const Vec3& b, double across) {
  return least_gap({prism.outer, prism.holes}, at_height(plan_of(a), 0), at_height(plan_of(b), 1),
                   across);
}

/// The end of the string's straight piece that goes on from `run`.
auto piece_end(const std::vector<StringPoint>& string, double run) {
  return std::upper_bound(string.begin() + 1, string.end() - 1, run,
                          [](double value, const StringPoint& point) { return value < point.run; });
}

double up_between(const StringPoint& from, const StringPoint& to, double run) {
  if (run >= to.run) return to.up;
  return from.up + (to.up - from.up) * ((run - from.run) / (to.run - from.run));
}

}  // namespace

void Profile::start(const StringPoint& from, std::span<const Gate> gates, const StringPoint& to) {
  from_ = from;
  to_ = to;
  gates_.assign(gates.begin(), gates.end());
  holders_.clear();
  blocker_.reset();
  length_ = pull_string(from_, gates_, to_, &string_);
}

/// Sets `blocker_` instead if it meets something that reaches above the ceiling.
std::optional<Profile::Intrusion> Profile::deepest_intrusion(const Vec3& a, const Vec3& b,
                                                             double tolerance) {
  const double below = airspace_->rules().clearance - profile_slack;
  const double across = std::max(below, 0.0);
  const double stretch = std::max(6 * airspace_->resolution(), 15.0) / plan_of(b - a).norm();
  std::optional<Intrusion> deepest;
  double first_blocked = std::numeric_limits<double>::infinity();
  for (double to = 0; to < 1 && !blocker_;) {
    const double known = deepest ? deepest->depth : 0;
    const Vec3 drop(0, 0, below - known);
    const auto dip = airspace_->tops().first_dip(a - drop, b - drop, to);
    if (!dip) break;
    to = std::min(*dip + stretch, 1.0);
    work_ += 1;
    const Vec3 near = point_between(a, b, *dip);
    const Vec3 far = point_between(a, b, to);
    ClearanceVolume reach{across, below - known};
    const auto visit = [&](const PrismView& prism, const Obstacle& obstacle) {
      const double above_plane =
          std::min(near.z() - prism.top.at(plan_of(near)), far.z() - prism.top.at(plan_of(far)));
      if (above_plane - across * prism.top.gradient.norm() >= reach.below) return;
      work_ += 0.15;
      const LeastGap gap = locate_least_gap(prism, near, far, across);
      const double depth = below - gap.height;
      if (gap.height >= reach.below) return;
      const Vec3 point = point_between(near, far, gap.fraction);
      if (point.z() + depth > airspace_->band_at(plan_of(point)).high) {
        const double first = first_beside(prism, near, far, across);
        if (blocker_ && first >= first_blocked) return;
        first_blocked = first;
        blocker_ = holder_of(prism, obstacle, plan_of(point));
      } else if (!blocker_ && depth > (deepest ? deepest->depth : tolerance)) {
        deepest = {depth, std::lerp(*dip, to, gap.fraction),
                   holder_of(prism, obstacle, plan_of(point))};
        reach.below = gap.height;
      }
    };
    airspace_->obstacles().for_each_prism_near(near, far, reach, std::cref(visit));
  }
  return blocker_ ? std::nullopt : deepest;
}

std::optional<Gate> Profile::gate_needed(const Vec3& a, const Vec3& b, double run) {
  const double length = plan_of(b - a).norm();
  const auto ceiling_at = [&](double fraction) {
    return airspace_->band_at(plan_of(point_between(a, b, fraction))).high;
  };
  work_ += 0.5 + length / 200;
  const auto excess = airspace_->greatest_excess(a, b);
  if (excess && excess->height > tolerance_) {
    const double headroom = tolerance_ > 0 ? 0 : 1e-10;
    return Gate{run + excess->fraction * length, -sky_high,
                ceiling_at(excess->fraction) - headroom};
  }
  // Lowered under the ceiling, the segment cannot miss what reaches above that.
  const Vec3 drop(0, 0, excess ? excess->height : 0);
  const auto intrusion = deepest_intrusion(a - drop, b - drop, tolerance_ + drop.z());
  if (!intrusion) return std::nullopt;
  const double needed = point_between(a, b, intrusion->fraction).z() - drop.z() + intrusion->depth;
  const double fraction = intrusion->fraction + (b.z() > a.z() ? -1 : 1) * gate_setback / length;
  const double high = ceiling_at(fraction);
  holders_.push_back(intrusion->holder);
  return Gate{std::clamp(run + fraction * length, from_.run, to_.run),
              std::min(needed + gate_headroom, high), high, static_cast<int>(holders_.size()) - 1};
}

bool Profile::fit(const Vec2& a, const Vec2& b, double run) {
  const double length = (b - a).norm();
  // Rounding can ask for the same gate for ever where there is no room at all.
  constexpr int most_gates_without_headway = 200;
  int gates_without_headway = 0;
  for (double done = run; done < run + length - 1e-9;) {
    const auto bend = piece_end(string_, done);
    // Most tracks that are blocked are so early on.
    double next = std::min(run + length, done + std::max(150.0, 3 * (done - run)));
    if (bend + 1 != string_.end()) next = std::min(next, bend->run);
    const auto point_at = [&](double along) {
      return at_height(a + (b - a) * ((along - run) / length), up_between(bend[-1], *bend, along));
    };
    const auto gate =
        next - done < 1e-9 ? std::nullopt : gate_needed(point_at(done), point_at(next), done);
    if (blocker_ || ++gates_without_headway > most_gates_without_headway) return false;
    if (gate) {
      gates_.insert(std::ranges::upper_bound(gates_, gate->run, {}, &Gate::run), *gate);
      length_ = pull_string(from_, gates_, to_, &string_);
    } else {
      done = next;
      gates_without_headway = 0;
    }
  }
  return true;
}

Route route_along(const Airspace& airspace, const Polyline& track, double start_up,
                  double goal_up) {
  std::vector<double> runs{0};
  for (std::size_t i = 1; i < track.size(); ++i) {
    runs.push_back(runs.back() + (track[i] - track[i - 1]).norm());
  }
  Profile profile(airspace, 0);
  profile.start({0, start_up}, {}, {runs.back(), goal_up});
  // A gate moves the string behind it too, so go over it until none is added.
  constexpr int most_passes = 50;
  for (int pass = 0; pass < most_passes; ++pass) {
    const std::size_t gates = profile.gates().size();
    for (std::size_t i = 1; i < track.size(); ++i) {
      if (!profile.fit(track[i - 1], track[i], runs[i - 1])) return {};
    }
    if (profile.gates().size() == gates) break;
  }

  Route route{{at_height(track.front(), start_up)}};
  const auto add = [&](const Vec2& place, double up) {
    if (at_height(place, up) != route.back().position) route.push_back({at_height(place, up)});
  };
  auto bend = profile.string().begin() + 1;
  for (std::size_t i = 1; i < track.size(); ++i) {
    for (; bend->gate >= 0 && bend->run <= runs[i]; ++bend) {
      const double share = (bend->run - runs[i - 1]) / std::max(runs[i] - runs[i - 1], 1e-30);
      add(share < 1 ? track[i - 1] + share * (track[i] - track[i - 1]) : track[i], bend->up);
    }
    add(track[i], up_between(bend[-1], *bend, runs[i]));
  }
  for (std::size_t i = 1; i < route.size(); ++i) {
    if (!airspace.is_clear(route[i - 1].position, route[i].position)) return {};
  }
  return route;
}

}  // namespace spokecity
