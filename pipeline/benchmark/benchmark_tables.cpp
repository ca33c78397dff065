#include "pipeline/benchmark/benchmark_tables.h"

#include <fmt/format.h>

#include "formats/text/csv_table.h"
#include "pipeline/benchmark/benchmark_summary.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr Names<6> query_end_columns{"start_east", "start_north", "start_height",
                                     "goal_east",  "goal_north",  "goal_height"};

std::string cell_if(bool known, double value, int decimals) {
  return known ? fmt::format("{:.{}f}", value, decimals) : "";
}

}  // namespace

std::vector<Query> read_queries(const std::filesystem::path& file) {
  const CsvTable table = read_csv(file);
  std::vector<Query> queries(table.rows());
  for (int i = 0; i < std::ssize(query_end_columns); ++i) {
    const std::size_t column = table.column(query_end_columns[i]);
    for (std::size_t row = 0; row < queries.size(); ++row) {
      (i < 3 ? queries[row].start : queries[row].goal)[i % 3] = table.number(row, column);
    }
  }
  require_within(file.string() + ": the number of queries", queries.size(), 1,
                 most_benchmark_queries);
  return queries;
}

std::string queries_table(const std::vector<Query>& queries) {
  std::string text =
      fmt::format("query,{},difficulty,effort,reference_length,reference,detour,solvable\n",
                  fmt::join(query_end_columns, ","));
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Query& query = queries[i];
    const bool solved = query.difficulty != Difficulty::unsolved;
    text += std::to_string(i + 1);
    for (const Vec3& end : {query.start, query.goal}) {
      for (const double value : end) text += "," + number_text(value);
    }
    const Reference& reference = query.reference;
    text += fmt::format(",{},{},{},{},{},{}\n", name_of(query.difficulty, difficulty_names),
                        cell_if(solved, query.effort, 0), cell_if(solved, reference.length, 3),
                        name_of(reference.kind, reference_kind_names),
                        cell_if(solved, reference.detour, 4), solvability_of(reference));
  }
  return text;
}

std::string runs_table(const Benchmark& benchmark, const Spelling& spell) {
  const std::vector<double> best = best_lengths(benchmark);
  std::string text =
      "planner,query,difficulty,run,seed,status,length,tightened_length,best_length,clearance,"
      "iterations,motion_checks,time,first_solution_time,tightening_time,note,"
      "reference_length,reference\n";
  for (const BenchmarkRun& run : benchmark.runs) {
    const bool solved = run.solved();
    const bool ended = run.has_figures();
    const SearchFigures& figures = run.figures;
    const Reference& reference = benchmark.options.queries[run.query].reference;
    const std::array cells{
        csv_text(benchmark.options.planners[run.planner].name),
        std::to_string(run.query + 1),
        std::string(name_of(benchmark.options.queries[run.query].difficulty, difficulty_names)),
        std::to_string(run.repeat + 1),
        std::to_string(run.seed),
        std::string(name_of(run.status, run_status_names)),
        cell_if(solved, figures.found_length, 3),
        cell_if(solved, run.length, 3),
        cell_if(std::isfinite(best[run.query]), best[run.query], 3),
        cell_if(solved, run.clearance, 3),
        cell_if(has_counts(benchmark, run), figures.iterations, 0),
        cell_if(has_counts(benchmark, run), figures.motion_checks, 0),
        cell_if(ended, figures.seconds, 6),
        cell_if(solved, first_solution_seconds(run), 6),
        cell_if(solved, figures.tightening_seconds, 6),
        csv_text(run.note.text(spell)),
        cell_if(std::isfinite(reference.length), reference.length, 3),
        std::string(name_of(reference.kind, reference_kind_names))};
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return text;
}

}  // namespace spokecity
