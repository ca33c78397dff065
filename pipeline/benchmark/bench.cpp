#include "pipeline/benchmark/bench.h"

#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "pipeline/benchmark/benchmark_page.h"
#include "pipeline/benchmark/benchmark_tables.h"
#include "pipeline/benchmark/ompl_log.h"

namespace spokecity {
namespace {

ValueForm<std::vector<PlannerChoice>> planner_list_form() {
  return {{"NAME,..."},
          [](const Message& /*name*/, std::string_view text) {
            std::vector<PlannerChoice> planners;
            if (lower_case(text) == "all") return planners;
            for (const std::string_view name : split(text, ','))
              planners.push_back(planner_with_parameters(name));
            return planners;
          },
          [](const std::vector<PlannerChoice>& planners) {
            std::string names;
            for (const PlannerChoice& planner : planners)
              names += (names.empty() ? "" : ",") + planner.name;
            return names;
          }};
}

void warn_of_small_detours(const BenchmarkOptions& options, Warnings& warnings) {
  const auto count = std::ranges::count_if(options.queries, [&](const Query& query) {
    return query.reference.detour < options.detour.value_or(0);
  });
  if (count == 0) return;
  warnings.push_back(Message(
      "{} of the {} queries fall short of the @detour of {}, and are the nearest that were found; "
      "a lower @ceiling forces longer ways round",
      count, options.queries.size(), *options.detour));
}

}  // namespace

OptionTable options_of(BenchOptions& options) {
  const auto is_count = [](std::string_view text) { return parse_number(text).has_value(); };
  return joined(
      {{{"queries", options.queries, or_file_form("N|FILE", integer_form(), is_count),
         "How many random queries, or the queries.csv of another run"},
        Option("detour", options.detour, number_form("RATIO", detour_range),
               "Draw queries whose shortest path is at least this many times the straight line "
               "(default 1.05; fixed-wing 1)")
            .only_if([&options] { return options.queries.index() == 0; },
                     "is for random queries; give @queries a number"),
        {"planners", options.planners, planner_list_form(),
         "Names as for plan's planner, each with any OMPL parameters as in RRTstar:range=50; or "
         "\"all\" that suit the vehicle"},
        {"external", options.external, external_planner_form(),
         "Also run a planner of your own, as COMMAND PROBLEM.json PATH.csv"},
        {"runs", options.runs, integer_form(benchmark_runs_range), "Of each planner on each query"},
        {"jobs", options.jobs, integer_form(benchmark_jobs_range),
         "Runs at once; more than 1 disturbs their times"},
        {"timeout", options.timeout, seconds_form(),
         "Kill a run as hung (default 60, or 10 more than twice a budget of time)"}},
       options_of(options.search),
       options_of(options.rules)});
}

BenchmarkOptions benchmark_options_of(const BenchOptions& options,
                                      const std::filesystem::path& external_folder) {
  check_values_of(options);
  BenchmarkOptions benchmark{.rules = flight_rules_of(options.rules),
                             .area = options.search.area,
                             .detour = options.detour,
                             .planners = {options.planners.begin(), options.planners.end()},
                             .runs = options.runs,
                             .budget = options.search.budget,
                             .seed = options.search.seed,
                             .jobs = options.jobs,
                             .timeout = options.timeout,
                             .fork = options.fork};
  if (const int* count = std::get_if<int>(&options.queries)) {
    benchmark.query_count = *count;
  } else {
    benchmark.queries = read_queries(std::get<std::filesystem::path>(options.queries));
  }
  if (options.only_own) {
    benchmark.planners.clear();
  } else if (options.planners.empty()) {
    std::ranges::copy_if(
        built_in_planners(), std::back_inserter(benchmark.planners),
        [&](const PlannerChoice& planner) { return planner.suits(benchmark.rules.vehicle); });
  }
  benchmark.planners.insert(benchmark.planners.end(), options.own.begin(), options.own.end());
  for (const ExternalPlanner& planner : options.external) {
    benchmark.planners.push_back(competitor_for(planner, external_folder));
  }
  require_valid(benchmark);
  return benchmark;
}

void require_valid(const BenchOptions& options) {
  benchmark_options_of(options);
}

BenchResult compare_planners(const World& world, const BenchOptions& options, Warnings& warnings,
                             const Progress& progress) {
  std::optional<ExternalFolder> folder;
  if (!options.external.empty()) folder.emplace();
  const BenchmarkOptions benchmark = benchmark_options_of(options, folder ? folder->path() : "");
  Box2 area = extent_of(world.city);
  for (const Query& query : benchmark.queries)
    area.extend(plan_of(query.start)).extend(plan_of(query.goal));
  NoFlyZones zones =
      no_fly_zones_of(options.rules, world.city.origin, benchmark.area.value_or(area), warnings);
  const Obstacles obstacles(world, zones);
  if (folder) {
    folder->describe(obstacles, benchmark_area(obstacles, benchmark), benchmark.rules.clearance);
  }
  BenchResult result{run_benchmark(obstacles, benchmark, progress), std::move(zones)};
  warn_of_small_detours(result.benchmark.options, warnings);
  return result;
}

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

void write_benchmark(const BenchResult& result, const World& world,
                     const std::filesystem::path& folder, const Spelling& spell) {
  require_benchmark_folder(folder);
  const auto& [benchmark, zones] = result;
  const std::array contents{
      queries_table(benchmark.options.queries), runs_table(benchmark, spell),
      ompl_log(benchmark, world.city.name.empty() ? "city" : world.city.name, spell),
      benchmark_page(benchmark, world, zones, spell)};
  std::error_code reported_by_staging;
  std::filesystem::create_directory(folder, reported_by_staging);
  StagedSet files;
  for (std::size_t i = 0; i < contents.size(); ++i) {
    write_file(folder / benchmark_files[i], contents[i]);
  }
  files.commit();
}

}  // namespace spokecity
