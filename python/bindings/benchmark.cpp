#include "pipeline/benchmark/bench.h"
#include "pipeline/reports/benchmark_report.h"
#include "python/bindings/call.h"
#include "world/path_limits.h"

namespace spokecity::python {
namespace {

/// A name, and a built-in planner with any parameters or else a Python function.
using Entrant = std::tuple<nb::bytes, nb::bytes, nb::object>;

nb::dict facts_of(const ExternalProblem& problem) {
  const FlightRules& rules = problem.airspace.rules();
  const Box2& area = problem.airspace.area();
  nb::dict facts;
  facts["start"] = column_of(std::vector(problem.start.begin(), problem.start.end()));
  facts["goal"] = column_of(std::vector(problem.goal.begin(), problem.goal.end()));
  facts["area"] = nb::make_tuple(area.min().x(), area.min().y(), area.max().x(), area.max().y());
  facts["vehicle"] = python_text(name_of(rules.vehicle, airframe_names));
  facts["clearance"] = rules.clearance;
  facts["ceiling"] = rules.ceiling;
  facts["max_altitude"] = rules.max_altitude;
  facts["pass_under"] = rules.pass_under;
  facts["turn_radius"] = rules.turn_radius;
  facts["max_climb"] = typed_degrees(rules.max_climb);
  facts["max_descent"] = typed_degrees(rules.max_descent);
  facts["time"] = problem.budget.seconds;
  facts["iterations"] = problem.budget.iterations;
  facts["seed"] = problem.seed;
  facts["query"] = problem.query + 1;
  facts["run"] = problem.repeat + 1;
  return facts;
}

/// In a run's own process, which ends before the airspace does.
ExternalAnswer ask_python(nb::handle solver, const ExternalProblem& problem) {
  const nb::gil_scoped_acquire acquire;
  nb::object returned;
  try {
    returned = solver(nb::cast(&problem.airspace, nb::rv_policy::reference), facts_of(problem));
  } catch (const nb::python_error& error) {
    throw std::runtime_error(nb::str(error.value()).c_str());
  }
  const auto [points, fault, seconds] =
      nb::cast<std::tuple<std::optional<Points>, std::string, double>>(returned);
  ExternalAnswer answer{.fault = fault, .seconds = seconds};
  if (!points) return answer;
  try {
    const Path path(span_of(*points).begin(), span_of(*points).end());
    require_valid_path(path);
    answer.path = path;
  } catch (const InputError& error) {
    answer.fault = error.message();
  }
  return answer;
}

/// As `os.fork`, so that the child's interpreter can be used.
int fork_python() {
  const nb::gil_scoped_acquire acquire;
  PyOS_BeforeFork();
  const int child = fork();
  const int error = errno;
  child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
  errno = error;
  return child;
}

void enter(BenchOptions& options, const Entrant& entrant) {
  const auto& [name, built_in, solver] = entrant;
  Competitor competitor(solver.is_none() ? planner_with_parameters(bytes_of(built_in))
                                         : PlannerChoice{});
  competitor.name = bytes_of(name);
  if (!solver.is_none()) {
    competitor.solve = [function = nb::handle(solver)](const ExternalProblem& problem) {
      return ask_python(function, problem);
    };
    options.fork = fork_python;
  }
  options.own.push_back(std::move(competitor));
  options.only_own = true;
}

Report details_of(const Benchmark& benchmark, const Terrain& terrain) {
  const std::vector<Query>& listed = benchmark.options.queries;
  std::vector<Report> queries = reference_reports(benchmark);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    for (const auto& [key, end] : {std::pair("start", listed[i].start), {"goal", listed[i].goal}}) {
      queries[i].numbers(key, {end.x(), end.y(), terrain.height_at(plan_of(end)) + end.z()});
    }
    queries[i].text("difficulty", name_of(listed[i].difficulty, difficulty_names));
  }
  std::vector<Report> runs;
  runs.reserve(benchmark.runs.size());
  for (const BenchmarkRun& run : benchmark.runs) {
    runs.emplace_back()
        .text("planner", benchmark.options.planners[run.planner].name)
        .count("query", run.query + 1)
        .count("run", run.repeat + 1)
        .count("seed", run.seed)
        .text("status", name_of(run.status, run_status_names))
        .number("length", run.solved() ? run.figures.found_length : NAN)
        .number("tightened_length", run.solved() ? run.length : NAN)
        .number("reference_length", reference_length(benchmark, run))
        .number("time", run.has_figures() ? run.figures.seconds : NAN)
        .number("tightening_time", run.solved() ? run.figures.tightening_seconds : NAN)
        .text("note", run.note.text());
  }
  return Report().list("queries", std::move(queries)).list("runs", std::move(runs));
}

nb::tuple bench(Call& call, const FlightSite& site, const std::vector<Entrant>& entrants,
                const nb::bytes& folder_name) {
  auto options = call.options<BenchOptions>();
  for (const Entrant& entrant : entrants) enter(options, entrant);
  const World& world = world_of(site);
  const auto folder = file_of(folder_name);
  const BenchResult result = call.run([&](const Progress& progress) {
    if (!folder.empty()) require_benchmark_folder(folder);
    BenchResult compared = compare_planners(world, options, call.warnings, progress);
    if (!folder.empty()) write_benchmark(compared, world, folder);
    return compared;
  });
  const nb::dict details = dictionary_of(details_of(result.benchmark, world.terrain));
  Report report = benchmark_report(result.benchmark);
  report.list("query_references", reference_reports(result.benchmark));
  return nb::make_tuple(dictionary_of(report), nb::object(details["queries"]),
                        nb::object(details["runs"]));
}

}  // namespace

void bind_benchmark(nb::module_& module) {
  describe_job<BenchOptions>("bench");
  module.def("bench", bench);
}

}  // namespace spokecity::python
