#include "planner/fixed_wing/wing_search.h"

#include "planner/fixed_wing/arc_search.h"
#include "planner/fixed_wing/pose_graph.h"
#include "planner/fixed_wing/seed_poses.h"
#include "planner/routes/tightening.h"
#include "planner/tangent/shortest_routes.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

class WingSearch {
 public:
  WingSearch(const Airspace& airspace, const Waypoint& start, const Waypoint& goal,
             const SearchBudget& budget, std::uint64_t usual_iterations, std::uint64_t seed,
             const Progress& progress)
      : motions_(airspace),
        start_(start),
        goal_(goal),
        budget_(budget),
        usual_iterations_(usual_iterations),
        progress_(progress),
        random_(seed, "fixed-wing") {}

  SearchResult run(const SamplingSearch& sample) {
    try_direct_curves();
    if (!is_within(1.001)) follow_straight_routes();
    if (result_.barrier.empty()) {
      if (!is_within(1.01)) try_arcs();
      if (!is_within(1.03)) try_sampling(sample);
      if (!is_within(1.0001)) polish();
    }
    result_.figures.seconds = stopwatch_.seconds();
    result_.figures.motion_checks += motions_.checks();
    if (found()) result_.figures.found_length = length_;
    return std::move(result_);
  }

 private:
  bool found() const { return !result_.route.empty(); }
  bool is_within(double ratio) const { return length_ <= ratio * at_least_; }

  /// Whether that share of a budget of time has gone.
  bool is_late(double share) const {
    return budget_.seconds && stopwatch_.seconds() >= share * *budget_.seconds;
  }

  void keep_if_shorter(Route route) {
    if (route.empty()) return;
    const double length = motions_.length(route);
    if (length >= length_) return;
    length_ = length;
    result_.route = std::move(route);
    result_.progress.push_back({stopwatch_.seconds(), length});
  }

  /// Frees the ends that may point any way, where that costs nothing, so that they can follow.
  void pull_taut(Route& route, int effort) {
    for (const bool at_start : {true, false}) {
      if (!std::isnan((at_start ? start_ : goal_).rotation)) continue;
      const auto pair = at_start ? route.begin() : route.end() - 2;
      Route freed{pair[0], pair[1]};
      freed[at_start ? 0 : 1].rotation = free_rotation;
      if (motions_.length(freed) <= motions_.length(pair[0], pair[1]) + 1e-6 &&
          motions_.is_clear(freed[0], freed[1])) {
        std::ranges::copy(freed, pair);
      }
    }
    tighten(route, motions_, random_, effort, [&] { return is_late(1); });
  }

  void consider(Route route) {
    if (route.empty()) return;
    pull_taut(route, 12);
    if (motions_.length(route) < 1.1 * length_) pull_taut(route, 24);
    if (found()) {
      Route other = result_.route;
      if (motions_.length(route) > length_) std::swap(route, other);
      cross_with(route, Route(other.begin() + 1, other.end() - 1), motions_);
    }
    keep_if_shorter(std::move(route));
  }

  Link link_through(Route poses, int headings, Joining joining) const {
    PoseGraph graph{fan_at(start_, headings), {}, std::move(poses), fan_at(goal_, headings)};
    graph.source_lengths.assign(graph.sources.size(), 0);
    return shortest_of(join_poses(graph, motions_, joining));
  }

  void try_direct_curves() {
    // A curve that has to be lengthened for its climb may be longer than it need be.
    const Vec3 level = at_height(plan_of(goal_.position), start_.position.z());
    const double rise = goal_.position.z() - start_.position.z();
    const double run =
        std::max({motions_.length(start_, {level, goal_.rotation}),
                  rise / motions_.limits().climb_slope, -rise / motions_.limits().descent_slope});
    at_least_ = std::hypot(run, rise);
    if (motions_.is_clear(start_, goal_)) keep_if_shorter({start_, goal_});
    if (!is_within(1.001)) keep_if_shorter(link_through({}, 24, Joining::nearest_target).route);
  }

  void follow_straight_routes() {
    // Those routes pass under nothing, so with that allowed they neither bound nor bar the way.
    if (motions_.airspace().rules().pass_under) return;
    ShortestRoutesOptions options{.count = 3};
    if (budget_.seconds) options.seconds = *budget_.seconds / 3;
    const ShortestRoutes straight = shortest_routes(
        motions_.airspace(), start_.position, goal_.position, options, part_of(progress_, 0, 0.2));
    if (!found()) result_.barrier = straight.barrier;
    if (straight.routes.empty()) return;
    at_least_ = std::max(
        at_least_, Motions(motions_.airspace(), Motions::Straight{}).length(straight.routes[0]));
    Route poses;
    for (const Route& route : straight.routes) {
      const Route along = poses_along(route, motions_, 120);
      poses.insert(poses.end(), along.begin(), along.end());
    }
    consider(link_through(std::move(poses), 12, Joining::nearest_target).route);
  }

  /// Whether it was cut short, and neither found a route nor ran out of states.
  bool try_arcs(int halvings, bool backwards, std::uint64_t iterations) {
    // A budget that was given is all that there is, and sampling gets a share of it.
    const std::uint64_t most =
        budget_.iterations ? *budget_.iterations - *budget_.iterations / 4 : 5 * usual_iterations_;
    std::uint64_t& spent = result_.figures.iterations;
    const std::uint64_t until =
        budget_.seconds ? spent + iterations : std::min(spent + iterations, most);
    bool stopped = false;
    const auto stop = [&] {
      if (spent % 1024 == 0)
        report_progress(progress_, 0.2 + 0.4 * std::min(1.0 * spent / most, 1.0));
      stopped = spent >= until || is_late(0.75);
      if (!stopped) ++spent;
      return stopped;
    };
    const ArcSearchOptions options{std::ldexp(radians(20), -halvings), backwards, halvings == 0,
                                   length_};
    consider(search_arcs(start_, goal_, motions_, options, stop));
    return stopped;
  }

  /// From either end, and ever more finely while there is no route.
  void try_arcs() {
    const std::uint64_t usual = std::max(budget_.iterations.value_or(0) / 5, usual_iterations_);
    if (found()) {
      try_arcs(0, false, usual / 4);
      return;
    }
    for (int halvings = 0; halvings < 3 && !found(); ++halvings) {
      // A short look back from the goal shows whether it is shut in.
      if (try_arcs(halvings, true, (usual << halvings) / 20) && try_arcs(halvings, false, usual)) {
        try_arcs(halvings, true, usual);
      }
    }
  }

  void try_sampling(const SamplingSearch& sample) {
    SearchBudget left;
    if (budget_.seconds) {
      left.seconds = *budget_.seconds - stopwatch_.seconds();
      if (*left.seconds <= 0) return;
    } else if (budget_.iterations) {
      left.iterations = *budget_.iterations - result_.figures.iterations;
      if (*left.iterations == 0) return;
    } else if (found()) {
      left.iterations = usual_iterations_;
    }
    SearchResult sampled = sample(left, part_of(progress_, 0.6, 1));
    result_.figures.iterations += sampled.figures.iterations;
    result_.figures.motion_checks += sampled.figures.motion_checks;
    consider(std::move(sampled.route));
  }

  void polish() {
    if (!found()) return;
    Route route = result_.route;
    pull_taut(route, 120);
    keep_if_shorter(std::move(route));
  }

  const Motions motions_;
  Waypoint start_;
  Waypoint goal_;
  SearchBudget budget_;
  std::uint64_t usual_iterations_;
  const Progress& progress_;
  Random random_;
  Stopwatch stopwatch_;

  SearchResult result_;
  double length_ = std::numeric_limits<double>::infinity();  ///< Of its route.
  double at_least_ = 0;                                      ///< No route is much shorter.
};

}  // namespace

SearchResult search_wing_route(const Airspace& airspace, const Waypoint& start,
                               const Waypoint& goal, const SearchBudget& budget,
                               std::uint64_t usual_iterations, const SamplingSearch& sample,
                               std::uint64_t seed, const Progress& progress) {
  return WingSearch(airspace, start, goal, budget, usual_iterations, seed, progress).run(sample);
}

}  // namespace spokecity
