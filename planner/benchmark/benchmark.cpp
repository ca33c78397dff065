#include "planner/benchmark/benchmark.h"

#include "planner/benchmark/isolated_jobs.h"
#include "planner/path_score.h"
#include "planner/routes/tightening.h"
#include "planner/stops.h"
#include "world/base/input_error.h"
#include "world/base/random.h"
#include "world/base/raw_bytes.h"
#include "world/base/stopwatch.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// What a run's process sends back: this, the cost samples, the track's coordinates, and the note.
struct RunHeader {
  RunStatus status = RunStatus::no_path;
  SearchFigures figures;
  double length = 0;
  double clearance = 0;
  std::size_t samples = 0;
  std::size_t points = 0;
};

/// What a planner made of a query.
struct Attempt {
  Path path;      ///< Tightened.
  Message fault;  ///< Why what it returned does not count.
  SearchFigures figures;
  std::vector<CostSample> progress;
};

Attempt attempt_with_ompl(const PlannerChoice& planner, const ExternalProblem& problem) {
  const auto search = [&](const SearchBudget& budget) {
    return search_route(problem.airspace, {problem.start}, {problem.goal}, planner, budget,
                        problem.seed);
  };
  // A new process takes longer to page its code in than a quick planner takes to plan.
  search({.iterations = 10});
  SearchResult result = search(problem.budget);
  Attempt attempt{.figures = result.figures, .progress = std::move(result.progress)};
  if (result.invalid) {
    attempt.fault = "a motion is not clear, or the path does not join the start to the goal";
  } else if (!result.route.empty()) {
    attempt.path = Motions(problem.airspace).rows_of(result.route);
  }
  return attempt;
}

/// It is judged as it came, since tightening could cut a fault out of it.
Message fault_of_external_path(const Path& path, const ExternalProblem& problem) {
  constexpr double near_enough = 1e-3;
  const Airspace& airspace = problem.airspace;
  const double start_gap = (path.front() - problem.start).norm();
  const double goal_gap = (path.back() - problem.goal).norm();
  if (!(start_gap <= near_enough)) return fmt::format("it begins {:g} m from the start", start_gap);
  if (!(goal_gap <= near_enough)) return fmt::format("it ends {:g} m from the goal", goal_gap);
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (!grown(airspace.area(), clearance_tolerance).contains(plan_of(path[i]))) {
      return fmt::format("row {} is outside the area", i + 1);
    }
  }
  const PathScore score = score_path(airspace.obstacles(), path, airspace.rules());
  return score.safe() ? Message() : score.faults.front();
}

Attempt attempt_externally(const Competitor& planner, const ExternalProblem& problem) {
  ExternalAnswer answer = planner.solve(problem);
  Attempt attempt{.fault = answer.fault, .figures = {.seconds = answer.seconds}};
  if (answer.path.empty()) return attempt;
  attempt.fault = fault_of_external_path(answer.path, problem);
  if (!attempt.fault.empty()) return attempt;
  attempt.path = std::move(answer.path);
  attempt.figures.found_length = length_of(attempt.path);
  attempt.progress = {{answer.seconds, attempt.figures.found_length}};
  const Motions motions(problem.airspace);
  if (motions.curved()) return attempt;  // Rows do not say which curves they were taken from.

  const Stopwatch tightening;
  Route route;
  for (const Vec3& row : attempt.path) {
    if (route.empty() || row != route.back().position) route.push_back({row});
  }
  Random random(problem.seed, "tightening");
  tighten(route, motions, random, 80);
  attempt.path = motions.rows_of(route);
  attempt.figures.tightening_seconds = tightening.seconds();
  return attempt;
}

std::string perform_run(const Airspace& airspace, const BenchmarkOptions& options,
                        const BenchmarkRun& run) {
  const Query& query = options.queries[run.query];
  const Competitor& planner = options.planners[run.planner];
  const ExternalProblem problem{airspace,
                                position_of_end(query.start, airspace.obstacles()),
                                position_of_end(query.goal, airspace.obstacles()),
                                options.budget,
                                *options.timeout,
                                run.seed,
                                run.query,
                                run.repeat};
  auto [path, note, figures, progress] =
      planner.solve ? attempt_externally(planner, problem) : attempt_with_ompl(planner, problem);

  RunHeader header{.figures = figures, .samples = progress.size()};
  if (!note.empty()) {
    header.status = RunStatus::invalid;
  } else if (!path.empty()) {
    const PathScore score = score_path(airspace.obstacles(), path, options.rules);
    header.status = score.safe() ? RunStatus::solved : RunStatus::invalid;
    header.length = score.length;
    header.clearance = score.nearest.clearance;
    header.points = score.safe() && run.repeat == 0 ? path.size() : 0;
    if (!score.safe()) note = score.faults.front();
  }
  std::string bytes;
  append_bytes(bytes, header);
  for (const CostSample& sample : progress) append_bytes(bytes, sample);
  for (std::size_t i = 0; i < header.points; ++i) {
    append_bytes(bytes, std::array{path[i].x(), path[i].y()});
  }
  return bytes + note.serialized();
}

void record_outcome(BenchmarkRun& run, const JobOutcome& outcome) {
  if (outcome.end != JobEnd::finished) {
    run.status = outcome.end == JobEnd::hung ? RunStatus::hung : RunStatus::crashed;
    run.note = outcome.bytes;
    return;
  }
  std::string_view bytes = outcome.bytes;
  const auto header = take_bytes<RunHeader>(bytes);
  run.status = header.status;
  run.figures = header.figures;
  run.length = header.length;
  run.clearance = header.clearance;
  run.progress.resize(header.samples);
  for (CostSample& sample : run.progress) sample = take_bytes<CostSample>(bytes);
  Polyline track(header.points);
  for (Vec2& point : track) point = Vec2(take_bytes<std::array<double, 2>>(bytes).data());
  if (!track.empty()) run.track = simplified_line(track, 0.25);
  run.note = std::string(bytes);
}

/// In processes too, since a planner can crash while it is set up.
std::vector<Settings> settings_of_planners(const Airspace& airspace,
                                           const BenchmarkOptions& options) {
  std::vector<Settings> all(options.planners.size());
  const auto list = [&](std::size_t planner) {
    std::string text;
    const Competitor& chosen = options.planners[planner];
    for (const auto& [name, value] :
         chosen.solve ? chosen.settings : planner_settings(airspace, chosen)) {
      text.append(name).append(1, '\0').append(value).append(1, '\0');
    }
    return text;
  };
  run_isolated(
      all.size(), options.jobs, *options.timeout, list,
      [&](std::size_t planner, const JobOutcome& outcome) {
        if (outcome.end != JobEnd::finished) return;
        const auto words = split(outcome.bytes, '\0');
        for (std::size_t i = 1; i < words.size(); i += 2) {
          all[planner].emplace_back(words[i - 1], words[i]);
        }
      },
      [] {});
  return all;
}

}  // namespace

Box2 benchmark_area(const Obstacles& obstacles, const BenchmarkOptions& options) {
  std::vector<Vec3> ends;
  ends.reserve(2 * options.queries.size());
  for (const Query& query : options.queries) ends.insert(ends.end(), {query.start, query.goal});
  const Box2 area = area_for_stops(ends, options.area, obstacles, options.rules);
  for (std::size_t i = 0; i < options.queries.size(); ++i) {
    const Query& query = options.queries[i];
    stop_at(fmt::format("query {}: the start", i + 1), query.start, obstacles, options.rules, area);
    stop_at(fmt::format("query {}: the goal", i + 1), query.goal, obstacles, options.rules, area);
    if ((query.goal - query.start).norm() < 0.01) {
      throw InputError("query {}: the goal is at the start; move one of them", i + 1);
    }
  }
  return area;
}

void require_valid(const BenchmarkOptions& options) {
  require_valid(options.rules);
  require_valid(options.budget);
  const double queries =
      options.queries.empty() ? options.query_count : std::ssize(options.queries);
  require_within("@queries", queries, 1, most_benchmark_queries);
  if (options.detour) require_within("@detour", *options.detour, detour_range);
  require_within("@runs", options.runs, benchmark_runs_range);
  require_within("@jobs", options.jobs, benchmark_jobs_range);
  require_within("the number of @planners", options.planners.size(), 1, 100);
  require_within("@queries times @runs times the planners",
                 queries * options.runs * options.planners.size(), benchmark_runs_range);
  if (options.timeout) {
    require_within("@timeout", *options.timeout, 1.1 * options.budget.seconds.value_or(0.01), 1e6,
                   "s");
  }
  for (const Competitor& planner : options.planners) {
    require_suited(planner, options.rules.vehicle);
    if (planner.name.empty() || !(planner.make || planner.solve))
      throw InputError("a planner needs a name and a factory");
    if (std::ranges::count(options.planners, planner.name, &PlannerChoice::name) > 1) {
      throw InputError("the planner {} is given twice; keep one", planner.name);
    }
  }
}

Benchmark run_benchmark(const Obstacles& obstacles, BenchmarkOptions options,
                        const Progress& progress) {
  require_valid(options);
  const Stopwatch stopwatch;
  if (!options.timeout)
    options.timeout = options.budget.seconds ? 2 * *options.budget.seconds + 10 : 60;
  const Airspace airspace(obstacles, options.rules, benchmark_area(obstacles, options));

  // Finding and grading a query takes about as long as two runs.
  const double query_share = 2.0 / (2.0 + options.runs * options.planners.size());
  if (options.queries.empty()) {
    options.detour = options.detour.value_or(usual_detour(options.rules.vehicle));
    options.queries =
        random_queries(airspace, options.area.value_or(obstacles.extent()), options.query_count,
                       *options.detour, options.seed, part_of(progress, 0, query_share));
  } else {
    options.detour.reset();
    grade(options.queries, airspace, part_of(progress, 0, query_share));
  }

  Benchmark benchmark{.settings = settings_of_planners(airspace, options),
                      .resolution = airspace.resolution()};
  const std::size_t planners = options.planners.size();
  const std::size_t runs_each = options.queries.size() * options.runs;
  benchmark.runs.reserve(planners * runs_each);
  for (std::size_t i = 0; i < planners * runs_each; ++i) {
    const std::size_t query = i % runs_each / options.runs;
    const std::size_t repeat = i % options.runs;
    benchmark.runs.push_back({i / runs_each, query, repeat,
                              Random(options.seed, "run", query << 32 | repeat).next() >> 33});
  }
  // The planners take turns, so that a change in the machine's load falls on them all alike.
  const auto run_of = [&](std::size_t job) -> BenchmarkRun& {
    return benchmark.runs[job % planners * runs_each + job / planners];
  };
  double finished = 0;
  const auto report = [&] {
    report_progress(progress, std::lerp(query_share, 1.0, finished / benchmark.runs.size()));
  };
  run_isolated(
      benchmark.runs.size(), options.jobs, *options.timeout,
      [&](std::size_t job) { return perform_run(airspace, options, run_of(job)); },
      [&](std::size_t job, const JobOutcome& outcome) {
        record_outcome(run_of(job), outcome);
        ++finished;
        report();
      },
      report, options.fork);
  benchmark.options = std::move(options);
  benchmark.seconds = stopwatch.seconds();
  return benchmark;
}

}  // namespace spokecity
