#pragma once

#include <filesystem>

#include "planner/benchmark/benchmark.h"

// A benchmark's CSV files. Queries and repeats are numbered from 1.
namespace spokecity {

/// The ends of the queries in a table such as `queries_table` makes.
std::vector<Query> read_queries(const std::filesystem::path& file);
std::string queries_table(const std::vector<Query>& queries);

/// A row for each run. Only the columns whose names end in `time` differ between two benchmarks
/// that count iterations.
std::string runs_table(const Benchmark& benchmark, const Spelling& spell);

}  // namespace spokecity
