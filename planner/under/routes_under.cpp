#include "planner/under/routes_under.h"

#include "planner/routes/tightening.h"
#include "planner/under/detour_search.h"
#include "planner/under/overhangs.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

constexpr double any_length = std::numeric_limits<double>::infinity();

/// The lines that may be tried in all, for a shorter route as a whole, and for each stretch of one.
constexpr std::uint64_t usual_lines = 2'000'000;
constexpr std::uint64_t lines_for_whole = 200'000;
constexpr std::uint64_t lines_for_stretch = 30'000;

/// The same route, with a waypoint at least every `spacing` metres where rounding leaves it clear.
Route with_waypoints_every(const Route& route, double spacing, const Airspace& airspace) {
  Route divided{route.front()};
  for (std::size_t i = 1; i < route.size(); ++i) {
    const Vec3& from = route[i - 1].position;
    const Vec3& to = route[i].position;
    const int parts = static_cast<int>((to - from).norm() / spacing) + 1;
    for (int part = 1; part < parts; ++part) {
      const Vec3 point = point_between(from, to, 1.0 * part / parts);
      if (airspace.is_clear(divided.back().position, point) && airspace.is_clear(point, to)) {
        divided.push_back({point});
      }
    }
    divided.push_back(route[i]);
  }
  return divided;
}

/// Runs searches in three dimensions within one budget.
class UnderpassFinder {
 public:
  UnderpassFinder(const Airspace& airspace, std::optional<double> seconds, std::uint64_t lines,
                  const Progress& progress)
      : airspace_(airspace),
        motions_(airspace, Motions::Straight{}),
        seconds_(seconds),
        most_lines_(lines),
        progress_(progress) {}

  std::uint64_t lines_tried() const { return lines_tried_; }

  /// Searches from both ends by turns, as one may be hemmed in. `is_hopeless` is asked once, if
  /// that takes long or fails.
  Route any_route(const Vec3& start, const Vec3& goal, const std::function<bool()>& is_hopeless) {
    constexpr double greed = 2;
    DetourSearch out(airspace_, start, goal, any_length, greed);
    DetourSearch back(airspace_, goal, start, any_length, greed);
    std::uint64_t give_up = most_lines_;
    const auto run_both = [&](std::uint64_t lines) {
      for (int going = 2; going > 0 && lines_tried_ < std::min(lines, give_up) && has_time();) {
        going = run(out, 1000) ? 1 : 0;
        going += run(back, 1000) ? 1 : 0;
        if (!out.route().empty() || !back.route().empty()) return true;
        // One end seems shut in, and the search from the other would visit all the city.
        if (going == 1) give_up = std::min(give_up, 2 * lines_tried_ + lines_for_stretch);
      }
      return false;
    };
    if (!run_both(50'000) && (is_hopeless() || !run_both(most_lines_))) return {};
    Route route = out.route();
    if (route.empty()) route.assign(back.route().rbegin(), back.route().rend());
    tighten(route, motions_, random_, 32);
    return route;
  }

  /// The search of the whole may not finish in a large city. A greedy one then looks for any great
  /// saving, and stretches of the route are searched, each within its own far smaller ellipse.
  void shorten(Route& route) {
    const double before = motions_.length(route);
    const Route given = route;
    if (!shorten_between(route, 0, route.size() - 1, lines_for_whole)) {
      shorten_between(route, 0, route.size() - 1, lines_for_whole / 3, 1.2);
      for (double span = 100; span < motions_.length(route); span *= 3) {
        shorten_stretches(route, span);
      }
    }
    tighten(route, motions_, random_, 96);
    if (motions_.length(route) > before - 1e-3) route = given;
  }

 private:
  bool has_time() const {
    report_progress(progress_, stopwatch_.seconds() / (stopwatch_.seconds() + 1));
    return !seconds_ || stopwatch_.seconds() < *seconds_;
  }

  /// Whether the search could go on.
  bool run(DetourSearch& search, std::uint64_t lines) {
    const std::uint64_t end = std::min(lines_tried_ + lines, most_lines_);
    bool going = true;
    while (going && lines_tried_ < end && has_time()) {
      const std::uint64_t before = search.lines_tried();
      going = search.advance(std::min<std::uint64_t>(1000, end - lines_tried_));
      lines_tried_ += search.lines_tried() - before;
    }
    return going;
  }

  /// False if the search was cut short.
  bool shorten_between(Route& route, std::size_t first, std::size_t last, std::uint64_t lines,
                       double greed = 1) {
    const Vec3 from = route[first].position;
    const Vec3 to = route[last].position;
    const double length = motions_.length(Route(&route[first], &route[last] + 1));
    if (length < (to - from).norm() + 0.01) return true;
    // The search's routes are not tight, so one that seems a little longer may prove shorter.
    const double longest = length + 0.1 * (length - (to - from).norm());
    bool finished = true;
    double shortest = length;
    Route best;
    // The two directions offer different detours.
    for (const bool backwards : {false, true}) {
      DetourSearch search(airspace_, backwards ? to : from, backwards ? from : to, longest, greed);
      finished = !run(search, lines);
      if (!finished) break;
      Route way = search.route();
      if (way.empty()) continue;
      if (backwards) std::ranges::reverse(way);
      tighten(way, motions_, random_, 48);
      if (motions_.length(way) >= shortest) continue;
      shortest = motions_.length(way);
      best = std::move(way);
    }
    if (!best.empty()) {
      const auto at = route.erase(route.begin() + first, route.begin() + last + 1);
      route.insert(at, best.begin(), best.end());
    }
    return finished;
  }

  /// Stretches of about `span` metres, each overlapping the last by half, from the goal backwards.
  void shorten_stretches(Route& route, double span) {
    route = with_waypoints_every(route, span / 4, airspace_);
    const auto back_from = [&](std::size_t at, double metres) {
      for (; at > 0 && metres > 0; --at) metres -= motions_.length(route[at - 1], route[at]);
      return at;
    };
    for (std::size_t last = route.size() - 1; last > 0;) {
      const std::size_t first = back_from(last, span);
      const std::size_t after = route.size() - last;
      if (!overhangs_between(airspace_, route[first].position, route[last].position, 1.25 * span)
               .empty()) {
        shorten_between(route, first, last, lines_for_stretch);
      }
      last = first == 0 ? 0 : back_from(route.size() - after, span / 2);
    }
    tighten(route, motions_, random_, 16);
  }

  const Airspace& airspace_;
  Motions motions_;
  Stopwatch stopwatch_;
  std::optional<double> seconds_;
  std::uint64_t most_lines_;
  const Progress& progress_;
  Random random_{1, "routes passing under"};
  std::uint64_t lines_tried_ = 0;
};

/// What shuts the way even with every overhang taken away; empty if nothing does.
Message barrier_without(const std::vector<std::size_t>& overhangs, const Airspace& over,
                        const Vec3& start, const Vec3& goal, std::optional<double> seconds) {
  const Obstacles fewer = over.obstacles().without(overhangs);
  const Airspace roomier(fewer, over.rules(), over.area());
  if (!roomier.is_clear(start, start) || !roomier.is_clear(goal, goal)) return {};
  return shortest_routes(roomier, start, goal, {.seconds = seconds}).barrier;
}

}  // namespace

ShortestRoutes routes_passing_under(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                                    const ShortestRoutesOptions& options,
                                    const Progress& progress) {
  if (!airspace.rules().pass_under)
    return shortest_routes(airspace, start, goal, options, progress);
  if (airspace.is_clear(start, goal)) return {.routes = {{{start}, {goal}}}, .rays = 1};
  const Stopwatch stopwatch;
  const auto seconds_left = [&] {
    return options.seconds ? std::optional(*options.seconds - stopwatch.seconds()) : std::nullopt;
  };
  const Airspace over = airspace.over_everything();
  ShortestRoutes result;
  if (over.is_clear(start, start) && over.is_clear(goal, goal)) {
    result = shortest_routes(over, start, goal, options, part_of(progress, 0, 0.3));
  }
  const Motions motions(airspace, Motions::Straight{});
  const double to_beat = result.routes.empty() ? any_length : motions.length(result.routes.front());
  const std::vector<std::size_t> overhangs = overhangs_between(airspace, start, goal, to_beat);
  if (overhangs.empty() && !(result.routes.empty() && result.barrier.empty())) return result;

  const Progress rest = part_of(progress, 0.3, 1);
  UnderpassFinder finder(
      airspace, seconds_left(),
      options.rays ? *options.rays - std::min(*options.rays, result.rays) : usual_lines, rest);
  result.barrier = {};
  Route route = !result.routes.empty() ? result.routes.front() : finder.any_route(start, goal, [&] {
    result.barrier = barrier_without(overhangs, over, start, goal, seconds_left());
    return !result.barrier.empty();
  });
  if (!route.empty()) {
    finder.shorten(route);
    if (motions.length(route) < to_beat) result.routes.insert(result.routes.begin(), route);
    if (std::ssize(result.routes) > options.count) result.routes.pop_back();
  }
  result.rays += finder.lines_tried();
  return result;
}

}  // namespace spokecity
