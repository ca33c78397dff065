#include "planner/fixed_wing/arc_search.h"

#include <algorithm>
#include <queue>
#include <unordered_map>

namespace spokecity {
namespace {

/// A point of a curve in plan.
struct ArcStation {
  Waypoint pose;
  HeightRange allowed;    ///< By the obstacles and the ceiling around it.
  HeightRange reachable;  ///< From the start, within those.
  double step = 0;        ///< From the station before.
};

struct ArcState {
  ArcStation station;
  double run = 0;
  int parent = -1;
  CurvePiece arc;  ///< From the parent.
};

HeightRange overlap_of(const HeightRange& a, const HeightRange& b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

Waypoint turned_round(const Waypoint& pose) {
  return {pose.position, wrap_angle(pose.rotation + pi)};
}

class ArcSearch {
 public:
  ArcSearch(const Waypoint& start, const Waypoint& goal, const Motions& motions,
            const ArcSearchOptions& options)
      : motions_(motions),
        options_(options),
        ends_{start, goal},
        start_(options.backwards ? turned_round(goal) : start),
        goal_(options.backwards ? turned_round(start) : goal),
        // Within the aircraft's limits, so that its own curves can join any two stations.
        limits_{1.01 * motions.limits().turn_radius, 0.995 * motions.limits().climb_slope,
                0.995 * motions.limits().descent_slope},
        arc_length_(options.turn * limits_.turn_radius),
        spacing_(std::min(arc_length_ / 6, 16.0)) {
    if (options.backwards) std::swap(limits_.climb_slope, limits_.descent_slope);
  }

  Route run(const std::function<bool()>& stop) {
    const bool any_way = std::isnan(start_.rotation);
    first_rotation_ =
        any_way ? rotation_of(plan_of(goal_.position - start_.position)) : start_.rotation;
    const HeightRange height{start_.position.z(), start_.position.z()};
    for (int i = 0; i < (any_way ? std::lround(2 * pi / options_.turn) : 1); ++i) {
      offer({{{start_.position, first_rotation_ + i * options_.turn}, anything, height}});
    }
    constexpr int stations_per_iteration = 24;
    for (int expanded = 0; !queue_.empty();) {
      const int index = queue_.top().second;
      queue_.pop();
      const ArcState state = states_[index];
      if (!visit(state.station)) continue;
      ++stations_;
      for (; stations_ > 0; stations_ -= stations_per_iteration) {
        if (stop()) return {};
      }
      const double away = plan_of(goal_.position - state.station.pose.position).norm();
      if (expanded++ % (away < 4 * limits_.turn_radius ? 1 : 16) == 0) {
        if (Route route = route_to_goal_from(index); !route.empty()) return route;
      }
      for (const double side : {0.0, 1.0, -1.0}) {
        ArcState next{state.station,
                      state.run + arc_length_,
                      index,
                      {arc_length_, side / limits_.turn_radius}};
        if (fly(next.station, curve_of(state.station, next.arc))) offer(next);
      }
    }
    return {};
  }

 private:
  static constexpr HeightRange anything{-HUGE_VAL, HUGE_VAL};

  static AirplaneCurve curve_of(const ArcStation& from, const CurvePiece& arc) {
    return {from.pose, {arc}, arc.length};
  }

  AirplaneCurve curve_to_goal(const ArcStation& from) const {
    const Vec3 level = at_height(plan_of(goal_.position), from.pose.position.z());
    return airplane_curve(from.pose, {level, goal_.rotation}, limits_);
  }

  double run_to_goals_height(const ArcStation& from) const {
    return std::max((goal_.position.z() - from.reachable.high) / limits_.climb_slope,
                    (from.reachable.low - goal_.position.z()) / limits_.descent_slope);
  }

  /// For an aircraft that can be as high as `highest` there.
  HeightRange allowed_at(const Vec2& place, double highest) const {
    const Airspace& airspace = motions_.airspace();
    const double clearance = airspace.rules().clearance;
    if (!grown(airspace.area(), -0.1).contains(place)) return {HUGE_VAL, -HUGE_VAL};
    // The ground may dip between stations. Where it dips more, the route fails its check.
    const double ceiling = airspace.band_at(place).high - spacing_ / 25;
    if (options_.rough && (place - plan_of(goal_.position)).norm() > 2 * limits_.turn_radius) {
      constexpr double plenty = 20;
      const Grid& tops = airspace.tops().base();
      const Eigen::Array2i cell = ((place - tops.corner) / tops.spacing).cast<int>();
      const double floor = tops.at(cell.x(), cell.y()) + clearance + 1e-3;
      if (floor + plenty < std::min(highest, ceiling)) return {floor, ceiling};
    }
    // Discs of this radius round two stations cover all that is within the clearance between them.
    const double reach = std::hypot(clearance, spacing_ / 2) + 0.1;
    return {airspace.obstacles().lowest_clear(place, reach).first - reach + clearance + 1e-3,
            ceiling};
  }

  /// Moves the station along a curve. False if no height is left. `trail` gains those that it left.
  /// The ends of the route are known to be clear, and keep no margins.
  bool fly(ArcStation& station, const AirplaneCurve& curve, bool to_goal = false,
           std::vector<ArcStation>* trail = nullptr) {
    const int count = std::max(static_cast<int>(std::ceil(curve.run / spacing_ - 1e-6)), 1);
    for (int i = 1; i <= count; ++i, ++stations_) {
      ArcStation next{.pose = curve.at(1.0 * i / count), .step = curve.run / count};
      const bool last = to_goal && i == count;
      next.allowed =
          last ? anything : allowed_at(plan_of(next.pose.position), station.reachable.high);
      const HeightRange both = overlap_of(station.allowed, next.allowed);
      if (station.step > 0) station.reachable = overlap_of(station.reachable, both);
      next.reachable = overlap_of({station.reachable.low - limits_.descent_slope * next.step,
                                   station.reachable.high + limits_.climb_slope * next.step},
                                  last ? anything : both);
      if (station.reachable.low > station.reachable.high ||
          next.reachable.low > next.reachable.high) {
        return false;
      }
      if (trail != nullptr) trail->push_back(station);
      station = next;
    }
    return true;
  }

  void offer(const ArcState& state) {
    const auto seen = seen_.find(cell_of(state.station.pose));
    if (seen != seen_.end() && holds(seen->second, state.station.reachable)) return;
    const double left =
        std::max(curve_to_goal(state.station).run, run_to_goals_height(state.station));
    if (state.run + left > options_.longest) return;
    constexpr double greed = 1.1;
    queue_.emplace(-(state.run + greed * left), static_cast<int>(states_.size()));
    states_.push_back(state);
  }

  std::uint64_t cell_of(const Waypoint& pose) const {
    const Vec2 cell =
        (plan_of(pose.position) - motions_.airspace().area().min()) / (0.7 * arc_length_);
    const double rotation = wrap_angle(pose.rotation - first_rotation_ + options_.turn / 2);
    return static_cast<std::uint64_t>(std::abs(cell.x())) << 36U |
           static_cast<std::uint64_t>(std::abs(cell.y())) << 10U |
           static_cast<std::uint64_t>((rotation + pi) / options_.turn);
  }

  bool holds(const HeightRange& seen, const HeightRange& heights) const {
    const double little = 0.3 * arc_length_ * std::min(limits_.climb_slope, limits_.descent_slope);
    return heights.low > seen.low - little && heights.high < seen.high + little;
  }

  /// False if the station's cell has been left at about all of its heights already.
  bool visit(const ArcStation& station) {
    const HeightRange& heights = station.reachable;
    const auto [seen, first] = seen_.try_emplace(cell_of(station.pose), heights);
    if (!first && holds(seen->second, heights)) return false;
    seen->second = {std::min(seen->second.low, heights.low),
                    std::max(seen->second.high, heights.high)};
    return true;
  }

  Route route_to_goal_from(int index) {
    ArcStation station = states_[index].station;
    const AirplaneCurve last = curve_to_goal(station);
    if (last.run < run_to_goals_height(station) || !fly(station, last, true) ||
        run_to_goals_height(station) > 0) {
      return {};
    }
    std::vector<CurvePiece> arcs;
    for (; states_[index].parent >= 0; index = states_[index].parent) {
      arcs.push_back(states_[index].arc);
    }
    station = states_[index].station;
    std::vector<ArcStation> trail;
    for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc) {
      fly(station, curve_of(station, *arc), false, &trail);
    }
    fly(station, last, true, &trail);
    trail.push_back(station);
    return route_along(trail);
  }

  /// Chooses the heights from the goal back: level where that leaves a little room.
  Route route_along(const std::vector<ArcStation>& trail) const {
    Route route(trail.size());
    route.back() = {goal_.position, trail.back().pose.rotation};
    for (std::size_t i = trail.size() - 1; i > 0; --i) {
      const double next = route[i].position.z();
      const auto [low, high] = trail[i - 1].reachable;
      const double room = std::min(2.0, (high - low) / 3);
      const double up = std::clamp(std::clamp(next, low + room, high - room),
                                   next - limits_.climb_slope * trail[i].step,
                                   next + limits_.descent_slope * trail[i].step);
      route[i - 1] = {at_height(plan_of(trail[i - 1].pose.position), up),
                      trail[i - 1].pose.rotation};
    }
    if (options_.backwards) {
      std::ranges::reverse(route);
      std::ranges::transform(route, route.begin(), turned_round);
    }
    for (const auto& [end, wanted] :
         {std::pair{&route.front(), ends_[0]}, {&route.back(), ends_[1]}}) {
      *end = {wanted.position, std::isnan(wanted.rotation) ? end->rotation : wanted.rotation};
    }
    for (std::size_t i = 1; i < route.size(); ++i) {
      if (!motions_.is_clear(route[i - 1], route[i])) return {};
    }
    return route;
  }

  const Motions& motions_;
  ArcSearchOptions options_;
  std::array<Waypoint, 2> ends_;  ///< As they are flown,
  Waypoint start_;                ///< and as they are searched.
  Waypoint goal_;
  AirplaneLimits limits_;
  double arc_length_;
  double spacing_;             ///< Of stations, at most.
  double first_rotation_ = 0;  ///< All others differ from it by whole arcs.

  std::vector<ArcState> states_;
  std::priority_queue<std::pair<double, int>> queue_;
  std::unordered_map<std::uint64_t, HeightRange> seen_;
  int stations_ = 0;  ///< Looked at, and not yet counted as iterations.
};

}  // namespace

Route search_arcs(const Waypoint& start, const Waypoint& goal, const Motions& motions,
                  const ArcSearchOptions& options, const std::function<bool()>& stop) {
  return ArcSearch(start, goal, motions, options).run(stop);
}

}  // namespace spokecity
