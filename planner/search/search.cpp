#include "planner/search/search.h"

#include <fmt/core.h>
#include <ompl/base/Planner.h>
#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/config.h>

#include "planner/fixed_wing/wing_search.h"
#include "planner/routes/tightening.h"
#include "planner/search/ompl_routes.h"
#include "planner/tangent/shortest_routes.h"
#include "planner/under/routes_under.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

/// With no budget given, a planner that has found nothing gets up to this many of its own.
constexpr int most_default_budgets = 10;

/// The process's OMPL, seeded and silent, for one search.
class OmplTurn {
 public:
  explicit OmplTurn(std::uint64_t seed) : lock_(search_mutex()), level_(ompl::msg::getLogLevel()) {
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    // OMPL objects to being seeded twice, but does start again. It would ignore 0.
    ompl::RNG::setSeed(Random(seed, "ompl").integer(1, 2'000'000'000));
  }
  ~OmplTurn() { ompl::msg::setLogLevel(level_); }
  OmplTurn(const OmplTurn&) = delete;
  OmplTurn& operator=(const OmplTurn&) = delete;

 private:
  std::lock_guard<std::mutex> lock_;
  ompl::msg::LogLevel level_;
};

/// Counts iterations, notes the best cost now and then, and says when the budget is spent.
class BudgetKeeper {
 public:
  BudgetKeeper(const ompl::base::Planner& planner, const SearchBudget& budget,
               std::uint64_t default_iterations, const Progress& progress, SearchResult& result)
      : budget_(budget),
        default_iterations_(default_iterations),
        progress_(progress),
        result_(result) {
    for (const auto& [name, property] : planner.getPlannerProgressProperties()) {
      if (name.starts_with("best cost")) best_cost_ = property;
    }
  }

  bool spent() {
    // A user's planner may ask from several threads.
    const std::lock_guard lock(mutex_);
    if (spent_) return true;
    const double now = stopwatch_.seconds();
    if (now >= next_note_) {
      note_cost(best_cost());
      next_note_ = 1.1 * now;
    }
    const std::uint64_t done = result_.figures.iterations;
    if (budget_.seconds) {
      spent_ = now >= *budget_.seconds;
    } else if (budget_.iterations) {
      spent_ = done >= *budget_.iterations;
    } else if (done > 0 && done % default_iterations_ == 0) {
      spent_ = done >= most_default_budgets * default_iterations_ || std::isfinite(best_cost());
    }
    if (now >= next_report_) report(now);
    if (!spent_) ++result_.figures.iterations;
    return spent_;
  }

  /// Once OMPL has returned, as its planners do not expect an exception.
  void throw_if_cancelled() const {
    if (cancellation_) std::rethrow_exception(cancellation_);
  }

  void note_cost(double cost) {
    if (!std::isfinite(cost)) return;
    if (!result_.progress.empty() && cost > result_.progress.back().cost - 1e-5) return;
    result_.progress.push_back({stopwatch_.seconds(), cost});
  }

  double seconds() const { return stopwatch_.seconds(); }

 private:
  void report(double now) {
    next_report_ = now + 0.05;
    const double done = budget_.seconds ? now / *budget_.seconds
                                        : 1.0 * result_.figures.iterations /
                                              budget_.iterations.value_or(default_iterations_);
    try {
      report_progress(progress_, std::min(done, 0.99));
    } catch (...) {
      cancellation_ = std::current_exception();
      spent_ = true;
    }
  }

  double best_cost() const {
    const double cost = best_cost_ ? std::strtod(best_cost_().c_str(), nullptr) : 0;
    return cost > 0 && cost < 1e300 ? cost : std::numeric_limits<double>::infinity();
  }

  SearchBudget budget_;
  std::uint64_t default_iterations_;
  const Progress& progress_;
  SearchResult& result_;
  ompl::base::Planner::PlannerProgressProperty best_cost_;
  Stopwatch stopwatch_;
  double next_note_ = 1e-4;
  double next_report_ = 0;
  bool spent_ = false;
  std::exception_ptr cancellation_;
  std::mutex mutex_;
};

ompl::base::PlannerPtr planner_for(const Airspace& airspace, const Waypoint& start,
                                   const Waypoint& goal, const PlannerChoice& choice) {
  const auto information = space_information_for(airspace);
  const auto problem = problem_between(information, start, goal);
  const auto objective = std::make_shared<ompl::base::PathLengthOptimizationObjective>(information);
  // Nothing beats the direct motion, and an informed sampler has no room left once it is found.
  const double direct = flight_space_of(*information).motions().length(start, goal);
  objective->setCostThreshold(ompl::base::Cost(direct * (1 + 1e-6)));
  problem->setOptimizationObjective(objective);
  ompl::base::PlannerPtr planner = choice.make(information);
  planner->setProblemDefinition(problem);
  planner->setup();
  return planner;
}

bool is_valid_route(const Route& route, const Waypoint& start, const Waypoint& goal,
                    const Motions& motions) {
  const auto is_at = [](const Waypoint& point, const Waypoint& end) {
    return point.position == end.position &&
           (std::isnan(end.rotation) || point.rotation == end.rotation);
  };
  if (route.size() < 2 || !is_at(route.front(), start) || !is_at(route.back(), goal)) return false;
  for (std::size_t i = 1; i < route.size(); ++i) {
    if (!motions.is_clear(route[i - 1], route[i])) return false;
  }
  return true;
}

bool needs_no_ompl(const PlannerChoice& planner, const Airspace& airspace) {
  return planner.global && airspace.rules().vehicle == Airframe::multirotor;
}

SearchResult search_globally(const Airspace& airspace, const Waypoint& start, const Waypoint& goal,
                             const SearchBudget& budget, const Progress& progress) {
  const Stopwatch stopwatch;
  ShortestRoutes found =
      routes_passing_under(airspace, start.position, goal.position,
                           {.seconds = budget.seconds, .rays = budget.iterations}, progress);
  SearchResult result{.figures = {.seconds = stopwatch.seconds(),
                                  .iterations = found.rays,
                                  .motion_checks = found.rays},
                      .barrier = found.barrier};
  if (found.routes.empty()) return result;
  result.route = std::move(found.routes.front());
  result.figures.found_length = Motions(airspace).length(result.route);
  result.progress = {{result.figures.seconds, result.figures.found_length}};
  return result;
}

}  // namespace

SearchResult search_route(const Airspace& airspace, const Waypoint& start, const Waypoint& goal,
                          const PlannerChoice& planner, const SearchBudget& budget,
                          std::uint64_t seed, const Progress& progress) {
  if (needs_no_ompl(planner, airspace))
    return search_globally(airspace, start, goal, budget, progress);
  if (planner.global) {
    const auto sample = [&](const SearchBudget& left, const Progress& part) {
      const PlannerChoice sampler{planner.name, planner.make, planner.iterations};
      return search_route(airspace, start, goal, sampler, left, seed, part);
    };
    return search_wing_route(airspace, start, goal, budget, planner.iterations, sample, seed,
                             progress);
  }
  const OmplTurn turn(seed);
  const ompl::base::PlannerPtr search = planner_for(airspace, start, goal, planner);
  const Motions& motions = flight_space_of(*search->getSpaceInformation()).motions();
  SearchResult result;
  BudgetKeeper keeper(*search, budget, std::max<std::uint64_t>(planner.iterations, 1), progress,
                      result);
  search->solve(ompl::base::PlannerTerminationCondition([&] { return keeper.spent(); }));
  keeper.throw_if_cancelled();
  Route route = exact_solution_of(*search->getProblemDefinition());
  if (!route.empty()) {
    result.figures.found_length = motions.length(route);
    keeper.note_cost(result.figures.found_length);
  }
  result.figures.seconds = keeper.seconds();
  result.figures.motion_checks = motions.checks();
  if (route.empty()) return result;
  result.invalid = !is_valid_route(route, start, goal, motions);
  if (result.invalid) return result;

  const Stopwatch tightening;
  Random random(seed, "tightening");
  tighten(route, motions, random, 80);
  result.figures.tightening_seconds = tightening.seconds();
  result.route = std::move(route);
  return result;
}

Settings planner_settings(const Airspace& airspace, const PlannerChoice& planner) {
  if (needs_no_ompl(planner, airspace)) return {};
  const OmplTurn turn(1);
  std::map<std::string, std::string> values;
  planner_for(airspace, {airspace.bounds().min(), 0}, {airspace.bounds().max(), 0}, planner)
      ->params()
      .getParams(values);
  return {values.begin(), values.end()};
}

std::mutex& search_mutex() {
  static std::mutex mutex;
  return mutex;
}

std::string ompl_version() {
  return fmt::format("{}.{}.{}", OMPL_MAJOR_VERSION, OMPL_MINOR_VERSION, OMPL_PATCH_VERSION);
}

}  // namespace spokecity
