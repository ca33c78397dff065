#include "app/tasks/benchmark/benchmark_task.h"

#include <list>

#include "app/tasks/benchmark/benchmark_page.h"
#include "app/tasks/benchmark/benchmark_tables.h"
#include "app/tasks/benchmark/ompl_log.h"
#include "app/tasks/planning/rule_options.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

constexpr Names<4> benchmark_files{"queries.csv", "runs.csv", "benchmark.log", "report.html"};

/// Before the work, and without making the folder, which a failure would leave behind.
void require_benchmark_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (std::filesystem::is_directory(folder, error)) {
    for (const std::string_view name : benchmark_files) require_writable(folder / name);
  } else if (std::filesystem::exists(folder, error)) {
    throw InputError("{}: this is not a folder; give a folder or a new name", folder.string());
  } else {
    require_writable(folder.has_filename() ? folder : folder.parent_path());
  }
}

}  // namespace

const OptionSpecs& bench_options() {
  static const OptionSpecs specs = joined(
      {{{"queries", "N|FILE", "How many random queries, or the queries.csv of another run", "20"},
        {"planners", "NAME,...",
         "Names as for plan's --planner, or all that suit the vehicle with \"all\"",
         "Taut,RRTConnect"},
        {"runs", "N", "Of each planner on each query", "5"},
        {"jobs", "N", "Runs at once; more than 1 disturbs their times", "1"},
        {"timeout", "SECONDS", "Kill a run as hung (default 60, or 10 more than twice --time)"}},
       search_options(),
       flight_rule_options()});
  return specs;
}

BenchmarkOptions benchmark_options_from(const OptionValues& options) {
  BenchmarkOptions benchmark{.rules = flight_rules_from(options),
                             .area = search_area_from(options),
                             .runs = options.get<int>("runs"),
                             .budget = search_budget_from(options),
                             .seed = options.get<std::uint64_t>("seed"),
                             .jobs = options.get<int>("jobs")};
  if (options.has("timeout")) benchmark.timeout = options.get<double>("timeout");
  if (parse_number(options.get<std::string>("queries"))) {
    benchmark.query_count = options.get<int>("queries");
  } else {
    benchmark.queries = read_queries(options.get<std::filesystem::path>("queries"));
  }
  const auto names = options.get<std::string>("planners");
  if (lower_case(names) == "all") {
    std::ranges::copy_if(
        built_in_planners(), std::back_inserter(benchmark.planners),
        [&](const PlannerChoice& planner) { return planner.suits(benchmark.rules.vehicle); });
  } else {
    for (const std::string_view name : split(names, ','))
      benchmark.planners.push_back(planner_named(name));
  }
  require_valid(benchmark);
  return benchmark;
}

Benchmark benchmark_into(const std::filesystem::path& folder, const World& world,
                         const BenchmarkOptions& options, const NoFlyZones& zones,
                         const Progress& progress) {
  require_benchmark_folder(folder);
  Benchmark benchmark = run_benchmark(Obstacles(world, zones), options, progress);
  const std::array contents{queries_table(benchmark.options.queries), runs_table(benchmark),
                            ompl_log(benchmark, world.city.name.empty() ? "city" : world.city.name),
                            benchmark_page(benchmark, world, zones)};
  std::error_code reported_by_staging;
  std::filesystem::create_directory(folder, reported_by_staging);
  std::list<StagedFile> files;
  for (std::size_t i = 0; i < contents.size(); ++i) {
    files.emplace_back(folder / benchmark_files[i]).write(contents[i]);
    files.back().finish();
  }
  for (StagedFile& file : files) file.commit();
  return benchmark;
}

NoFlyZones benchmark_zones(const OptionValues& values, const BenchmarkOptions& options,
                           const City& city, Warnings& warnings) {
  Box2 area = extent_of(city);
  for (const Query& query : options.queries) {
    area.extend(plan_of(query.start)).extend(plan_of(query.goal));
  }
  return no_fly_zones_from(values, city.origin, options.area.value_or(area), warnings);
}

Report benchmark_report(const Benchmark& benchmark) {
  const std::vector<Query>& queries = benchmark.options.queries;
  Report grades;
  for (std::size_t grade = 0; grade < difficulty_names.size(); ++grade) {
    grades.count(std::string(difficulty_names[grade]),
                 std::ranges::count(queries, static_cast<Difficulty>(grade), &Query::difficulty));
  }
  std::vector<Report> planners;
  for (const PlannerSummary& summary : summarise(benchmark)) {
    Report& report =
        planners.emplace_back().text("planner", summary.name).count("runs", summary.runs);
    for (std::size_t status = 0; status < summary.counts.size(); ++status) {
      std::string key(run_status_names[status]);
      std::ranges::replace(key, '-', '_');
      report.count(std::move(key), summary.counts[status]);
    }
    report.number("success_rate", summary.success.value, "", 3)
        .number("median_time", summary.seconds, "s", 5)
        .number("median_first_solution_time", summary.first_solution_seconds, "s", 5)
        .number("median_length_ratio", summary.length_ratio, "", 4)
        .number("median_tightened_length_ratio", summary.tightened_length_ratio, "", 4);
  }
  return Report()
      .count("queries", queries.size())
      .group("difficulty", std::move(grades))
      .list("planners", std::move(planners))
      .number("map_resolution", benchmark.resolution, "m")
      .number("time", benchmark.seconds, "s", 1);
}

}  // namespace spokecity
