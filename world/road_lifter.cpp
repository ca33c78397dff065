#include "world/road_lifter.h"

#include <algorithm>
#include <deque>

#include "world/decks.h"

namespace spokecity {
namespace {

// All in metres.
constexpr double longest_stop_gap = 5.9;
constexpr double shortest_stop_gap = 0.4;
constexpr double least_lifted_rise = 0.03;

/// A ramp nears the ground by at least this for each metre, so that it lands on any slope.
constexpr double least_landing_grade = 0.03;

double steepest_ramp_of(const Road& road) {
  return road.type == RoadType::path ? 0.65 : 0.15;
}

/// The stretches round a road's sharp corners. Each is a level landing with no stop but the corner,
/// since a mitre would tilt and fold a deck's inner edge there.
std::vector<std::pair<double, double>> landings_of(const Road& road) {
  std::vector<std::pair<double, double>> landings;
  double distance = 0;
  for (std::size_t i = 1; i + 1 < road.points.size(); ++i) {
    const Vec2 in = road.points[i] - road.points[i - 1];
    const Vec2 out = road.points[i + 1] - road.points[i];
    distance += in.norm();
    const double turn = std::min(std::atan2(std::abs(cross(in, out)), in.dot(out)), radians(110));
    if (turn < radians(30)) continue;
    const double reach = 1.4 * deck_half_width_of(road) * std::tan(turn / 2);
    landings.emplace_back(distance - reach, distance + reach);
  }
  return landings;
}

}  // namespace

RoadLifter::RoadLifter(std::vector<Road>& roads, const Terrain& terrain,
                       std::vector<std::vector<RoadJoint>> joints, std::vector<double> grades)
    : roads_(roads), terrain_(terrain), joints_(std::move(joints)), grades_(std::move(grades)) {
  for (std::size_t road = 0; road < joints_.size(); ++road) {
    for (const RoadJoint& joint : joints_[road]) {
      arms_.emplace(joint.junction, std::pair(road, joint.distance));
    }
  }
}

RoadLifter::Stops& RoadLifter::stops_of(std::size_t road) {
  const auto [found, fresh] = stops_.try_emplace(road);
  Stops& stops = found->second;
  if (!fresh) return stops;
  std::vector<double> marks;
  for (const RoadJoint& joint : joints_[road]) {
    marks.insert(marks.end(),
                 {joint.distance - joint.before, joint.distance, joint.distance + joint.after});
  }
  const auto landings = landings_of(roads_[road]);
  for (const auto& [from, to] : landings) marks.insert(marks.end(), {from, to});
  std::ranges::sort(marks);

  const Polyline& points = roads_[road].points;
  stops.push_back({0, points[0], true});
  const auto run_to = [&](double distance, const Vec2& point, bool is_corner) {
    const Stop last = stops.back();
    const int steps = static_cast<int>((distance - last.distance) / longest_stop_gap) + 1;
    for (int step = 1; step < steps; ++step) {
      const double share = static_cast<double>(step) / steps;
      stops.push_back({std::lerp(last.distance, distance, share),
                       to_millimetre(last.point + share * (point - last.point))});
    }
    stops.push_back({distance, point, is_corner});
  };
  auto mark = marks.begin();
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec2 along = points[i] - points[i - 1];
    const double start = stops.back().distance;
    const double end = start + along.norm();
    for (; mark != marks.end() && *mark < end - shortest_stop_gap; ++mark) {
      if (*mark < stops.back().distance + shortest_stop_gap) continue;
      run_to(*mark, to_millimetre(points[i - 1] + along.normalized() * (*mark - start)), false);
    }
    run_to(end, points[i], true);
  }
  std::erase_if(stops, [&](const Stop& stop) {
    const auto is_within = [&](const auto& landing) {
      return stop.distance > landing.first + shortest_stop_gap &&
             stop.distance < landing.second - shortest_stop_gap;
    };
    const auto is_here = [&](const RoadJoint& joint) {
      return std::abs(joint.distance - stop.distance) <= shortest_stop_gap;
    };
    return !stop.is_corner && std::ranges::any_of(landings, is_within) &&
           std::ranges::none_of(joints_[road], is_here);
  });
  const auto make_level = [&](double from, double to) {
    const std::size_t last = nearest_stop(road, to);
    for (std::size_t i = nearest_stop(road, from); i < last; ++i) stops[i].level_to_next = true;
  };
  for (const auto& [from, to] : landings) make_level(from, to);
  for (Stop& stop : stops) stop.elevation = stop.ground = terrain_.height_at(stop.point);
  for (const RoadJoint& joint : joints_[road]) {
    stops[nearest_stop(road, joint.distance)].junctions.push_back(joint.junction);
    make_level(joint.distance - joint.before, joint.distance + joint.after);
  }
  return stops;
}

std::pair<std::size_t, std::size_t> RoadLifter::stops_round(std::size_t road, double from,
                                                            double to) {
  const Stops& stops = stops_of(road);
  const std::size_t after =
      std::ranges::upper_bound(stops, from, {}, &Stop::distance) - stops.begin();
  const std::size_t last = std::ranges::lower_bound(stops, to, {}, &Stop::distance) - stops.begin();
  return {std::max<std::size_t>(after, 1) - 1, std::min(last, stops.size() - 1)};
}

std::size_t RoadLifter::nearest_stop(std::size_t road, double distance) {
  const auto [before, after] = stops_round(road, distance, distance);
  const Stops& stops = stops_of(road);
  return distance - stops[before].distance <= stops[after].distance - distance ? before : after;
}

std::vector<double> RoadLifter::stations_of(std::size_t road) {
  std::vector<double> distances;
  distances.reserve(stops_of(road).size());
  for (const Stop& stop : stops_of(road)) distances.push_back(stop.distance);
  return distances;
}

double RoadLifter::elevation_at(std::size_t road, double distance) {
  const auto [before, after] = stops_round(road, distance, distance);
  return std::max(at({road, before}).elevation, at({road, after}).elevation);
}

template <typename Visit>
void RoadLifter::for_each_next_stop(const StopPlace& place, Visit visit) {
  const Stops& stops = stops_of(place.road);
  const Stop& here = stops[place.stop];
  if (place.stop > 0) {
    const Stop& before = stops[place.stop - 1];
    visit(StopPlace{place.road, place.stop - 1}, here.distance - before.distance,
          before.level_to_next);
  }
  if (place.stop + 1 < stops.size()) {
    visit(StopPlace{place.road, place.stop + 1}, stops[place.stop + 1].distance - here.distance,
          here.level_to_next);
  }
  for (const std::size_t junction : here.junctions) {
    for (auto [arm, end] = arms_.equal_range(junction); arm != end; ++arm) {
      const auto [road, distance] = arm->second;
      visit(StopPlace{road, nearest_stop(road, distance)}, 0.0, true);
    }
  }
}

void RoadLifter::spread_lift(const StopPlace& start, double elevation) {
  std::deque<StopPlace> lifted;
  const auto raise = [&](const StopPlace& place, double wanted) {
    Stop& stop = at(place);
    if (stop.held || wanted <= stop.elevation + 1e-4 || wanted < stop.ground + least_lifted_rise) {
      return;
    }
    stop.elevation = wanted;
    lifted.push_back(place);
  };
  for (raise(start, elevation); !lifted.empty(); lifted.pop_front()) {
    const StopPlace place = lifted.front();
    const Stop& here = at(place);
    const bool on_path = roads_[place.road].type == RoadType::path;
    for_each_next_stop(place, [&](const StopPlace& next, double metres, bool level) {
      if (on_path && roads_[next.road].type != RoadType::path) return;
      const double landing =
          at(next).ground + here.elevation - here.ground - least_landing_grade * metres;
      raise(next, level ? here.elevation
                        : std::min(here.elevation - grades_[place.road] * metres, landing));
    });
  }
}

void RoadLifter::lift(std::size_t road, double distance, double elevation) {
  spread_lift({road, nearest_stop(road, distance)}, elevation);
}

void RoadLifter::lift_between(std::size_t road, double from, double to, double elevation) {
  const auto [first, last] = stops_round(road, from, to);
  for (std::size_t stop = first; stop <= last; ++stop) {
    // The stops just outside the stretch need only be as high as its ramps would be there.
    const double distance = at({road, stop}).distance;
    const double outside = std::max({from - distance, distance - to, 0.0});
    spread_lift({road, stop}, elevation - grades_[road] * outside);
  }
}

void RoadLifter::hold_between(std::size_t road, double from, double to) {
  const auto [first, last] = stops_round(road, from, to);
  for (std::size_t stop = first; stop <= last; ++stop) at({road, stop}).held = true;
}

/// Lowers what stands too high beside a stop that could not be lifted with it.
void RoadLifter::steepen_ramps() {
  std::deque<StopPlace> queue;
  for (const auto& [road, stops] : stops_) {
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
      const bool joins = !stops[stop].junctions.empty() && roads_[road].type != RoadType::path;
      if (stops[stop].held || joins) queue.push_back({road, stop});
    }
  }
  for (; !queue.empty(); queue.pop_front()) {
    const StopPlace place = queue.front();
    const bool on_path = roads_[place.road].type == RoadType::path;
    for_each_next_stop(place, [&](const StopPlace& next, double metres, bool) {
      if (on_path && roads_[next.road].type != RoadType::path) return;
      Stop& stop = at(next);
      const double highest =
          std::max(at(place).elevation + steepest_ramp_of(roads_[next.road]) * metres, stop.ground);
      if (stop.elevation <= highest + 1e-4) return;
      stop.elevation = highest;
      queue.push_back(next);
    });
  }
}

void RoadLifter::write_rise(std::size_t road, const Stops& stops) {
  std::vector<double> rise(stops.size());
  for (std::size_t i = 0; i < stops.size(); ++i) {
    rise[i] = to_millimetre(stops[i].elevation - stops[i].ground);
    if (rise[i] < least_lifted_rise) rise[i] = 0;
  }
  if (std::ranges::max(rise) == 0) return;
  Road& changed = roads_[road];
  changed.points.clear();
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const bool needed = stops[i].is_corner || rise[i] > 0 || (i > 0 && rise[i - 1] > 0) ||
                        (i + 1 < stops.size() && rise[i + 1] > 0);
    if (!needed) continue;
    changed.points.push_back(stops[i].point);
    changed.rise.push_back(rise[i]);
  }
}

void RoadLifter::finish() {
  steepen_ramps();
  for (const auto& [road, stops] : stops_) write_rise(road, stops);
}

std::size_t fell_trees_under_decks(World& world) {
  const Decks decks(world);
  return std::erase_if(world.city.trees,
                       [&](const Tree& tree) { return decks.covers(tree.position, tree.radius); });
}

}  // namespace spokecity
