#include "planner/tangent/tangent_search.h"

namespace spokecity {
namespace {

constexpr int goal_pivot = 1;

/// A track that is within this share of the bound is short enough.
constexpr double near_enough = 5e-4;

/// After so much work since the first track, within 1% is; after twice as much, within 4%.
constexpr double work_for_one_percent = 60'000;

/// An arrival that is no better for going on must be so much better for climbing, as a share of the
/// distance, to be kept.
constexpr double upward_margin = 5e-3;

/// From so many rays on, the search is greedy.
constexpr std::uint64_t many_rays = 30'000;

double angle_between(const Vec2& from, const Vec2& to) {
  return std::atan2(cross(from, to), from.dot(to));
}

/// Whether a line in this direction can touch the corner without cutting the obstacle.
bool grazes(const Corner& corner, const Vec2& direction) {
  constexpr double rounding = 1e-6;
  return cross(corner.in, direction) >= -rounding && cross(direction, corner.out) >= -rounding;
}

/// Facades in a row are in line only to within rounding, which the corners' margin hides from rays.
bool is_straight_on(const Vec2& heading, const Vec2& way) {
  return heading.dot(way) > 0 && std::abs(cross(heading, way)) < 0.02;
}

/// A quick test for lines that are up to `leeway` aside from the one along `way` to the corner.
bool is_never_grazed(const Corner& corner, const Vec2& way, double leeway) {
  const auto [least, most] = std::minmax({cross(corner.in, way), cross(way, corner.out)});
  return least < -leeway && most > leeway;
}

}  // namespace

TangentSearch::TangentSearch(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                             double tolerance, double spare)
    : airspace_(&airspace),
      goal_(goal),
      distance_((goal - start).norm()),
      high_up_(std::max(start.z(), goal.z()) + 0.15 * distance_),
      spare_(spare),
      corners_(airspace, start, goal),
      profile_(airspace, tolerance),
      turn_profile_(airspace, tolerance) {
  arrivals_.push_back({.place = plan_of(start), .climb = {.anchor = {0, start.z()}}});
  aim(0, goal_pivot, {});
}

TangentSearch::Visits& TangentSearch::visits_of(int pivot) {
  if (pivot >= std::ssize(visits_)) visits_.resize(corners_.pivot_count());
  return visits_[pivot];
}

std::optional<TangentSearch::Leg> TangentSearch::leg_to(const Arrival& from, int target) const {
  const Pivot& pivot = corners_.pivot(from.pivot);
  const Pivot& next = corners_.pivot(target);
  auto heading = tangent_heading(pivot, next);
  Leg leg{.from = from.place};
  const double sine = heading ? pivot.side * cross(from.heading, *heading) : -1;
  if (sine < -1e-7) {
    leg.slack = true;
    heading = tangent_heading({from.place}, next);
    if (!heading) return std::nullopt;
  } else if (pivot.radius != 0) {
    leg.turn = std::atan2(std::max(sine, 0.0), from.heading.dot(*heading));
    leg.from = pivot.touched(*heading);
  }
  leg.heading = *heading;
  leg.to = next.touched(*heading);
  if (!airspace_->area().contains(leg.from) || !airspace_->area().contains(leg.to)) {
    return std::nullopt;
  }
  leg.from_run = from.run + leg.turn * std::abs(pivot.radius);
  leg.to_run = leg.from_run + (leg.to - leg.from).norm();
  return leg;
}

/// The leg itself if it is taut, or else that from the last arrival before it whose leg is.
std::optional<std::pair<int, TangentSearch::Leg>> TangentSearch::taut_leg_to(int arrival,
                                                                             int target,
                                                                             const Leg& leg) const {
  std::pair<int, Leg> taut{arrival, leg};
  while (taut.second.slack && taut.first > 0) {
    const int parent = arrivals_[taut.first].parent;
    if (arrivals_[parent].pivot == target) return std::nullopt;
    const auto earlier = leg_to(arrivals_[parent], target);
    if (!earlier) break;
    taut = {parent, *earlier};
  }
  return taut;
}

/// The corners of a polygon that stays outside the pivot's circle, by 4 cm at most.
Polyline TangentSearch::bend_of(const Arrival& from, const Leg& leg) const {
  const Pivot& pivot = corners_.pivot(from.pivot);
  if (leg.slack || pivot.radius == 0) return {from.place};
  if (leg.turn < 1e-7) return {};
  const double radius = std::abs(pivot.radius);
  const double widest = std::min(radians(22.6), 2 * std::acos(radius / (radius + 0.04)));
  const int count = static_cast<int>(std::ceil(leg.turn / widest));
  const double step = pivot.side * leg.turn / count;
  const Pivot outer{pivot.centre, pivot.radius / std::cos(step / 2)};
  Polyline bend(count);
  for (int i = 0; i < count; ++i) {
    bend[i] = outer.touched(Eigen::Rotation2Dd((i + 0.5) * step) * from.heading);
  }
  return bend;
}

/// Arrivals touch a pivot at different points, so all are carried round it to the same one.
TangentSearch::Worth TangentSearch::worth_of(const Climb& climb, int pivot, const Leg& leg) {
  const Pivot& circle = corners_.pivot(pivot);
  Visits& visits = visits_of(pivot);
  if (!visits.first_heading) visits.first_heading = leg.heading;
  const double run = leg.to_run + pi * std::abs(circle.radius) -
                     circle.radius * angle_between(*visits.first_heading, leg.heading);
  const double left = (plan_of(goal_) - circle.centre).norm();
  const double up = std::min(high_up_, airspace_->band_at(leg.to).high);
  return {climb.length_to(run + left, goal_.z()), climb.length_to(run + left / 4, up)};
}

bool TangentSearch::is_beaten(int pivot, const Worth& worth) {
  return std::ranges::any_of(visits_of(pivot).arrivals, [&](int arrival) {
    const Worth& rival = arrivals_[arrival].worth;
    return rival.onward <= worth.onward + 1e-6 * distance_ &&
           rival.upward <= worth.upward + upward_margin * distance_;
  });
}

double TangentSearch::priority_of(const Ray& ray) const {
  return ray.bound + greed_ * (plan_of(goal_) - corners_.pivot(ray.target).centre).norm();
}

/// The longer that the search has had a track, the more that another must promise.
double TangentSearch::longest_wanted() const {
  const double work = has_track() ? (profile_.work() - work_to_first_) / work_for_one_percent : 0;
  return shortest_ * (1 + spare_) / (1 + near_enough + work * work * (0.01 + 10 * spare_));
}

void TangentSearch::aim(int arrival, int target, const Shortcut& shortcut) {
  if (arrivals_[arrival].pivot == target) return;
  const std::uint64_t pair = static_cast<std::uint64_t>(arrival) << 32 | target;
  if (!aimed_.insert(pair + shortcut.pivot * 0x9E3779B97F4A7C15).second) return;
  const auto leg = leg_to(arrivals_[arrival], target);
  if (!leg) return;
  // A slack leg is worth casting for the taut one that it may lead to.
  const auto taut = taut_leg_to(arrival, target, *leg);
  if (!taut) return;
  const double run = taut->second.to_run + (plan_of(goal_) - taut->second.to).norm();
  queue({0, arrivals_[taut->first].climb.length_to(run, goal_.z()), arrival, target, shortcut});
}

void TangentSearch::queue(Ray ray) {
  if (ray.bound >= longest_wanted()) return;
  ray.priority = priority_of(ray);
  queue_.push_back(ray);
  std::push_heap(queue_.begin(), queue_.end());
}

void TangentSearch::resume(const Ray& ray) {
  if (ray.shortcut.pivot == 0) return;
  for (const int arrival : visits_of(ray.target).arrivals)
    aim(arrival, ray.shortcut.pivot, ray.shortcut);
}

/// Aims at the corners that are tangent from where the ray began.
void TangentSearch::aim_round(const Ray& ray, const Outline& outline) {
  Arrival& from = arrivals_[ray.arrival];
  // A mountain's outline has thousands of corners, and stops ray after ray.
  if (outline.corners.size() > 50 && ray.shortcut.pivot == 0) {
    if (std::exchange(from.aimed_round, &outline) == &outline) return;
  }
  const Pivot pivot = corners_.pivot(from.pivot);
  const double leeway = 3 * airspace_->rules().clearance + 0.01;
  for (const Corner& corner : outline.corners) {
    if (is_never_grazed(corner, corner.place - from.place, leeway)) continue;
    for (const int target : {corner.pivot, corner.pivot + 1}) {
      const Pivot& next = corners_.pivot(target);
      auto heading = tangent_heading(pivot, next);
      if (!heading || pivot.side * cross(from.heading, *heading) < -1e-7) {
        if (outline.blocks &&
            !(heading && is_straight_on(from.heading, next.touched(*heading) - from.place)))
          continue;
        heading = tangent_heading({from.place}, next);
      }
      if (!heading || !grazes(corner, next.side * *heading) || target == ray.target) continue;
      const bool on_the_way = outline.blocks && next.side == ray.shortcut.side;
      aim(ray.arrival, target, on_the_way ? ray.shortcut : Shortcut{});
    }
  }
}

void TangentSearch::aim_round_blocker(const Ray& ray, const Holder& blocker, const Vec2& heading) {
  aim_round(ray, corners_.of_blocker(blocker, heading, ray.target));
}

void TangentSearch::aim_round_holders(const Ray& ray, const Leg& leg, double unhindered) {
  if (profile_.length() - unhindered < near_enough * distance_) return;
  const std::vector<StringPoint>& string = profile_.string();
  for (std::size_t i = 1; i + 1 < string.size(); ++i) {
    const StringPoint& bend = string[i];
    if (bend.run < leg.from_run) continue;
    const Gate& gate = profile_.gates()[bend.gate];
    const bool from_below = bend.up == gate.low && gate.holder >= 0;
    if (from_below && !profile_.holder(gate.holder).is_ground()) {
      aim_round(ray, corners_.of_solid(profile_.holder(gate.holder).prism));
      continue;
    }
    Vec2 place = leg.from + (bend.run - leg.from_run) * leg.heading;
    if (from_below) place = plan_of(profile_.holder(gate.holder).peak);
    const double share = (bend.run - string.front().run) / (string.back().run - string.front().run);
    const double rise = bend.up - std::lerp(string.front().up, string.back().up, share);
    if ((rise > 0) != from_below) continue;
    const double ground = airspace_->obstacles().ground_at(place);
    const Outline* previous = nullptr;
    for (const double side : {1, -1}) {
      const Outline* outline =
          corners_.of_relief(place, ground, ground - rise, side * left_of(leg.heading));
      if (outline != nullptr && outline != previous) aim_round(ray, *outline);
      previous = outline;
    }
  }
}

/// At any height. What blocks it is aimed round.
bool TangentSearch::is_passable(const Ray& ray, const Vec2& a, const Vec2& b) {
  turn_profile_.start({0, airspace_->band_at(a).high}, {},
                      {(b - a).norm(), airspace_->band_at(b).high});
  if (turn_profile_.fit(a, b, 0)) return true;
  if (const auto& blocker = turn_profile_.blocker()) {
    aim_round_blocker(ray, *blocker, (b - a).normalized());
  }
  return false;
}

bool TangentSearch::can_turn(const Ray& ray, const Leg& leg) {
  Arrival& from = arrivals_[ray.arrival];
  if (leg.turn <= from.clear_turn + 1e-7) return true;
  Polyline line = bend_of(from, leg);
  line.push_back(leg.from);
  Vec2 a = from.place;
  for (const Vec2& b : line) {
    if (!airspace_->area().contains(b) || !is_passable(ray, a, b)) return false;
    a = b;
  }
  from.clear_turn = leg.turn;
  return true;
}

/// A way that crosses this line can be cut short by it, unless something stands on it in between.
void TangentSearch::look_beyond(const Ray& ray) {
  const Arrival& from = arrivals_[ray.arrival];
  const Leg leg = *leg_to(from, ray.target);
  const Vec2 a = leg.to + *ray.beyond * leg.heading;
  const Box2& area = airspace_->area();
  double stretch = std::max(60.0, *ray.beyond);
  for (int axis = 0; axis < 2; ++axis) {
    const double edge = leg.heading[axis] > 0 ? area.max()[axis] : area.min()[axis];
    stretch = std::min(stretch, std::abs((edge - a[axis]) / leg.heading[axis]));
  }
  if (!(stretch > 0.01)) return;
  const Vec2 b = a + stretch * leg.heading;
  ++rays_cast_;
  if (is_passable(ray, a, b)) {
    const double beyond = *ray.beyond + stretch;
    const double run = leg.to_run + beyond + (plan_of(goal_) - b).norm();
    queue({0, from.climb.length_to(run, goal_.z()), ray.arrival, ray.target, {}, beyond});
  } else if (const auto& blocker = turn_profile_.blocker()) {
    for (const int arrival : visits_of(ray.target).arrivals) {
      if (arrivals_[arrival].parent != ray.arrival) continue;
      aim_round_blocker({.arrival = arrival, .target = ray.target}, *blocker, leg.heading);
    }
  }
}

void TangentSearch::cast(const Ray& ray) {
  const Arrival& from = arrivals_[ray.arrival];
  if (from.beaten) return;
  if (ray.beyond) return look_beyond(ray);
  const Leg leg = *leg_to(from, ray.target);
  const auto [taut_arrival, taut_leg] = *taut_leg_to(ray.arrival, ray.target, leg);
  // Such a ray may meet another blocker, before its target or beyond it, even if it is of no use.
  const bool past_blocker = !corners_.next_after(ray.target).empty() &&
                            (!leg.slack || is_straight_on(from.heading, leg.to - leg.from));
  if (!past_blocker && ray.target != goal_pivot && !visits_of(ray.target).arrivals.empty() &&
      (spare_ == 0 || leg.slack) &&
      is_beaten(ray.target, worth_of(arrivals_[taut_arrival].climb, ray.target, taut_leg))) {
    resume(ray);
    return;
  }
  if (ray.shortcut.pivot > goal_pivot && ray.shortcut.pivot != ray.target) {
    const Arrival& taut = arrivals_[taut_arrival];
    const auto rest = leg_to({.pivot = ray.target,
                              .place = taut_leg.to,
                              .heading = taut_leg.heading,
                              .run = taut_leg.to_run},
                             ray.shortcut.pivot);
    if (rest && !rest->slack &&
        is_beaten(ray.shortcut.pivot, worth_of(taut.climb, ray.shortcut.pivot, *rest)))
      return;
  }
  ++rays_cast_;
  if (!can_turn(ray, leg)) return;
  profile_.start(from.climb.anchor, {from.climb.gates.data(), from.climb.gates.size()},
                 {leg.to_run + (plan_of(goal_) - leg.to).norm(), goal_.z()});
  const double unhindered = profile_.length();
  if (!profile_.fit(leg.from, leg.to, leg.from_run)) {
    if (profile_.blocker()) aim_round_blocker(ray, *profile_.blocker(), leg.heading);
    return;
  }
  if (taut_arrival != ray.arrival) {
    const Vec2& before = arrivals_[from.parent].place;
    aim(from.parent, ray.target,
        {ray.target, cross(leg.to - before, from.place - before) > 0 ? -1 : 1});
  }
  arrive(ray, leg);
  if (past_blocker) queue({0, ray.bound, ray.arrival, ray.target, {}, 0.0});
  resume(ray);
  aim_round_holders(ray, leg, unhindered);
}

TangentSearch::Climb TangentSearch::climb_fitted(double settled) const {
  const std::vector<StringPoint>& string = profile_.string();
  Climb climb{string.front(), settled};
  for (std::size_t i = 1; i + 1 < string.size(); ++i) {
    if (string.size() - 1 - i > climb.gates.capacity()) {
      climb.settled += std::hypot(string[i].run - climb.anchor.run, string[i].up - climb.anchor.up);
      climb.anchor = string[i];
    } else {
      climb.gates.push_back(profile_.gates()[string[i].gate]);
      climb.gates.back().holder = -1;
    }
  }
  return climb;
}

void TangentSearch::arrive(const Ray& ray, const Leg& leg) {
  Arrival arrival{ray.target,  ray.arrival, leg.to,
                  leg.heading, leg.to_run,  climb_fitted(arrivals_[ray.arrival].climb.settled)};
  const int number = static_cast<int>(arrivals_.size());
  if (ray.target == goal_pivot) {
    arrival.worth.onward = arrival.climb.length_to(leg.to_run, goal_.z());
    if (!has_track()) work_to_first_ = profile_.work();
    shortest_ = std::min(shortest_, arrival.worth.onward);
    finishes_.push_back(number);
    arrivals_.push_back(arrival);
    return;
  }
  arrival.worth = worth_of(arrival.climb, ray.target, leg);
  arrival.beaten = is_beaten(ray.target, arrival.worth);
  if (!arrival.beaten || spare_ > 0) arrivals_.push_back(arrival);
  if (arrival.beaten) return;
  Visits& visits = visits_of(ray.target);
  std::erase_if(visits.arrivals, [&](int other) {
    Arrival& rival = arrivals_[other];
    rival.beaten = arrival.worth.onward <= rival.worth.onward &&
                   arrival.worth.upward <= rival.worth.upward + upward_margin * distance_;
    return rival.beaten;
  });
  visits.arrivals.push_back(number);
  aim(number, goal_pivot, {});
  for (const int next : corners_.next_after(ray.target)) aim(number, next, {});
}

bool TangentSearch::advance(int rays) {
  // A vast search gives up a little length for much time.
  const double greed = 0.005 * std::bit_floor(rays_cast_ / many_rays);
  if (greed != greed_) {
    greed_ = greed;
    for (Ray& ray : queue_) ray.priority = priority_of(ray);
    std::make_heap(queue_.begin(), queue_.end());
  }
  for (const std::uint64_t until = rays_cast_ + rays; rays_cast_ < until;) {
    if (queue_.empty() || queue_.front().priority >= longest_wanted()) return false;
    std::pop_heap(queue_.begin(), queue_.end());
    const Ray ray = queue_.back();
    queue_.pop_back();
    cast(ray);
  }
  return true;
}

/// Through the pivots in order. Empty if one cannot be reached from the last.
Polyline TangentSearch::line_through(const std::vector<int>& pivots) const {
  Polyline line;
  Arrival at{.place = arrivals_[0].place};
  for (const int pivot : pivots) {
    const auto leg = leg_to(at, pivot);
    if (!leg) return {};
    const Polyline bend = bend_of(at, *leg);
    line.insert(line.end(), bend.begin(), bend.end());
    at = {.pivot = pivot, .place = leg->to, .heading = leg->heading};
  }
  line.push_back(at.place);
  return line;
}

std::vector<TangentSearch::Track> TangentSearch::tracks(std::size_t most) const {
  // A track follows one arrival, and then a finish from where that passed the same pivot.
  struct Splice {
    double length;
    int arrival;
    int finish;
  };
  std::vector<Splice> splices;
  std::unordered_map<int, std::pair<int, int>> passed;  // By pivot: an arrival and its finish.
  std::vector<int> finishes = finishes_;
  std::ranges::stable_sort(finishes, {}, [&](int end) { return arrivals_[end].worth.onward; });
  for (const int finish : finishes) {
    splices.push_back({arrivals_[finish].worth.onward, finish, finish});
    for (int at = arrivals_[finish].parent; at > 0 && spare_ > 0; at = arrivals_[at].parent) {
      passed.try_emplace(arrivals_[at].pivot, at, finish);
    }
  }
  for (int number = 1; number < std::ssize(arrivals_) && spare_ > 0; ++number) {
    const auto rival = passed.find(arrivals_[number].pivot);
    if (rival == passed.end() || rival->second.first == number) continue;
    const auto [other, finish] = rival->second;
    splices.push_back(
        {arrivals_[finish].worth.onward +
             std::max(0.0, arrivals_[number].worth.onward - arrivals_[other].worth.onward),
         number, finish});
  }
  std::ranges::stable_sort(splices, {}, &Splice::length);

  std::vector<Track> tracks;
  for (const Splice& splice : splices) {
    if (tracks.size() == most) break;
    std::vector<int> pivots;
    for (int at = splice.finish; arrivals_[at].pivot != arrivals_[splice.arrival].pivot;
         at = arrivals_[at].parent) {
      pivots.push_back(arrivals_[at].pivot);
    }
    for (int at = splice.arrival; at > 0; at = arrivals_[at].parent) {
      pivots.push_back(arrivals_[at].pivot);
    }
    std::ranges::reverse(pivots);
    Polyline line = line_through(pivots);
    if (!line.empty()) tracks.push_back({std::move(line), splice.length});
  }
  return tracks;
}

}  // namespace spokecity
