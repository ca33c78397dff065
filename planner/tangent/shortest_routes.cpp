#include "planner/tangent/shortest_routes.h"

#include "planner/routes/tightening.h"
#include "planner/tangent/flood.h"
#include "planner/tangent/tangent_search.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

/// The search takes heights to within this many metres. Routes are then fitted exactly.
constexpr double search_tolerance = 0.3;

Message barrier_text(const Barrier& barrier, const Airspace& airspace) {
  constexpr std::size_t most_named = 4;
  const std::size_t count = barrier.obstacles.size();
  std::vector<std::string> names;
  names.reserve(most_named + 1);
  for (std::size_t i = 0; i < (count > most_named ? most_named - 1 : count); ++i) {
    names.push_back(airspace.obstacles().describe(barrier.obstacles[i]));
  }
  if (count > most_named) names.push_back(fmt::format("{} more", count - names.size()));
  if (barrier.reaches_edge) names.emplace_back("the edge of the area");
  std::string list = names.empty() ? "what is beside its ends" : names.front();
  for (std::size_t i = 1; i < names.size(); ++i) {
    list += (i + 1 == names.size() ? " and " : ", ") + names[i];
  }
  const bool has_top = std::ranges::any_of(barrier.obstacles, [](const Obstacle& obstacle) {
    return obstacle.kind != ObstacleKind::zone && obstacle.kind != ObstacleKind::no_data;
  });
  Message higher;
  if (has_top && airspace.obstacles().surface()) {
    higher = Message(", a higher @max_altitude");
  } else if (has_top) {
    higher = airspace.rules().max_altitude ? Message(", a higher @ceiling or @max_altitude")
                                           : Message(", a higher @ceiling");
  }
  return Message("the way is shut by {}{}; try a smaller @clearance{}{}", list,
                 barrier.tight ? ", where no gap has 10 cm to spare" : "", higher,
                 barrier.reaches_edge ? Message(", a wider @area") : Message());
}

Polyline track_of(const Route& route) {
  Polyline track(route.size());
  std::ranges::transform(route, track.begin(),
                         [](const Waypoint& point) { return plan_of(point.position); });
  return track;
}

/// Whether either strays further than `apart` from the other.
bool are_apart(const Polyline& a, const Polyline& b, double apart) {
  const auto strays = [&](const Polyline& line, const Polyline& other) {
    return std::ranges::any_of(
        line, [&](const Vec2& point) { return distance_to(other, point) > apart; });
  };
  return strays(a, b) || strays(b, a);
}

/// Turns the search's tracks into tight routes, and keeps the best that are distinct.
class RouteFinisher {
 public:
  RouteFinisher(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                const ShortestRoutesOptions& options)
      : motions_(airspace, Motions::Straight{}),
        start_(start),
        goal_(goal),
        options_(options),
        apart_(std::max(2 * airspace.rules().clearance, 0.02 * (goal - start).norm())) {}

  /// False if the first track proved to be blocked.
  bool add(const std::vector<TangentSearch::Track>& tracks) {
    std::vector<const Polyline*> tried;
    bool first_is_clear = true;
    const std::size_t most_tried = 3 + 2 * options_.count;
    for (const auto& track : tracks) {
      if (tried.size() == most_tried) break;
      const double spare = options_.count > 1 ? options_.spare : 0;
      if (least_once_tight(track.length, track.line) >= shortest_ * (1 + spare - 1e-4)) continue;
      const double apart = options_.count > 1 ? apart_ : apart_ / 4;
      if (!std::ranges::all_of(tried,
                               [&](auto* line) { return are_apart(*line, track.line, apart); })) {
        continue;
      }
      Route route = route_along(motions_.airspace(), track.line, start_.z(), goal_.z());
      if (route.empty()) {
        first_is_clear = first_is_clear && !tried.empty();
        continue;
      }
      tried.push_back(&track.line);
      add(std::move(route), 16);
    }
    return first_is_clear;
  }

  void add(Route route, int effort, bool roundabout = false) {
    tighten(route, motions_, random_, roundabout || has_slack(route, 1e-4) ? effort : 2);
    shortest_ = std::min(shortest_, motions_.length(route));
    routes_.push_back(std::move(route));
  }

  /// Whether climbing adds about 4% or more to the best route so far.
  bool best_is_steep() const {
    const auto length_of_route = [&](const Route& route) { return motions_.length(route); };
    return !routes_.empty() && has_slack(std::ranges::min(routes_, {}, length_of_route), 0.02);
  }

  std::vector<Route> best() {
    const auto length_of_route = [&](const Route& route) { return motions_.length(route); };
    std::ranges::stable_sort(routes_, {}, length_of_route);
    std::vector<Route> best;
    for (Route& route : routes_) {
      if (std::ssize(best) == options_.count) break;
      if (best.empty() && has_slack(route, 1e-4)) {
        tighten(route, motions_, random_, has_slack(route, 5e-3) ? 120 : 40);
      }
      if (!best.empty() && length_of_route(route) > shortest_ * (1 + options_.spare)) break;
      if (std::ranges::all_of(best, [&](const Route& other) {
            return are_apart(track_of(other), track_of(route), apart_);
          })) {
        best.push_back(std::move(route));
      }
    }
    return best;
  }

 private:
  /// A track crosses a roof's edge in a straight line, where the shortest path would bend. That can
  /// save part of what climbing adds, and nothing else.
  double least_once_tight(double length, const Polyline& track) const {
    return std::lerp(length, std::hypot(length_of(track), goal_.z() - start_.z()), 0.5);
  }

  bool has_slack(const Route& route, double share) const {
    const double length = motions_.length(route);
    return least_once_tight(length, track_of(route)) < (1 - share) * length;
  }

  Motions motions_;
  Vec3 start_;
  Vec3 goal_;
  ShortestRoutesOptions options_;
  double apart_;
  Random random_{1, "shortest routes"};
  double shortest_ = std::numeric_limits<double>::infinity();
  std::vector<Route> routes_;
};

}  // namespace

ShortestRoutes shortest_routes(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                               const ShortestRoutesOptions& options, const Progress& progress) {
  if (airspace.is_clear(start, goal)) return {.routes = {{{start}, {goal}}}, .rays = 1};
  const Stopwatch stopwatch;
  ShortestRoutes result;
  const auto rays_left = [&] { return options.rays.value_or(UINT64_MAX) - result.rays; };
  const auto may_go_on = [&] {
    // How long a search will take is not known, so this only tends to 1.
    report_progress(progress, stopwatch.seconds() / (stopwatch.seconds() + 1));
    return rays_left() > 0 && (!options.seconds || stopwatch.seconds() < *options.seconds);
  };
  RouteFinisher finisher(airspace, start, goal, options);
  Flood flood(airspace, start, goal);
  bool decided = false;
  const auto advance = [&](TangentSearch& search) {
    if (!may_go_on()) return false;
    const std::uint64_t before = search.rays_cast();
    const bool more = search.advance(std::min<std::uint64_t>(100, rays_left()));
    result.rays += search.rays_cast() - before;
    return more;
  };
  for (const double tolerance : {search_tolerance, 0.0}) {
    TangentSearch search(airspace, start, goal, tolerance, options.count > 1 ? options.spare : 0);
    // A search for what is not there would visit all the city, so now and then ask the flood.
    std::uint64_t next_flood = 16'000;
    while (advance(search)) {
      if (decided || search.has_track() || search.rays_cast() < next_flood) continue;
      decided = flood.decide(next_flood / 16);
      if (decided && flood.route().empty() && !flood.barrier().tight) break;
      next_flood *= 4;
    }
    if (finisher.add(search.tracks(100 * options.count))) break;
  }
  // The search's bound does not foresee a steep descent, so it misses other ways from each end.
  if (options.count == 1 && finisher.best_is_steep()) {
    TangentSearch back(airspace, goal, start, search_tolerance, 0);
    const std::uint64_t most_rays = 4 * result.rays + 10'000;
    while (back.rays_cast() < most_rays && advance(back)) continue;
    auto tracks = back.tracks(100);
    for (auto& track : tracks) std::ranges::reverse(track.line);
    finisher.add(tracks);
  }
  result.routes = finisher.best();
  if (!result.routes.empty()) return result;

  for (std::size_t cells = 10'000; !decided; cells *= 4) {
    if (!may_go_on()) return result;
    decided = flood.decide(cells);
  }
  if (flood.route().empty()) {
    result.barrier = barrier_text(flood.barrier(), airspace);
  } else {
    finisher.add(flood.route(), 200, true);
    result.routes = finisher.best();
  }
  return result;
}

}  // namespace spokecity
