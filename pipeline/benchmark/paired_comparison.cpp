#include "pipeline/benchmark/paired_comparison.h"

#include <boost/math/distributions/students_t.hpp>

#include <numeric>

#include "pipeline/benchmark/benchmark_summary.h"

namespace spokecity {
namespace {

double plain_mean(const std::vector<double>& values) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

Estimate mean_with_interval(const std::vector<double>& values) {
  const double mean = plain_mean(values);
  double half = std::numeric_limits<double>::quiet_NaN();
  if (const double count = values.size(); count >= 2) {
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    half = quantile(boost::math::students_t(count - 1), 0.975) *
           std::sqrt(squares / (count - 1) / count);
  }
  return {mean, mean - half, mean + half};
}

Estimate ratio_from_logarithms(const std::vector<double>& logarithms) {
  const Estimate mean = mean_with_interval(logarithms);
  return {std::exp(mean.value), std::exp(mean.low), std::exp(mean.high)};
}

/// The interval is widened by one imagined query won and one lost. Without them, a few queries that
/// both planners always solve would show the two to be exactly alike.
Estimate difference_of_shares(std::vector<double> differences) {
  const double mean = plain_mean(differences);
  differences.insert(differences.end(), {-1, 1});
  const Estimate widened = mean_with_interval(differences);
  return {mean, std::clamp(widened.low, -1.0, mean), std::clamp(widened.high, mean, 1.0)};
}

PairedComparison compare_pair(const Benchmark& benchmark, std::size_t planner) {
  const std::size_t runs = benchmark.options.runs;
  PairedComparison pair{benchmark.options.planners[planner].name};
  std::vector<double> successes;
  std::vector<double> lengths;
  std::vector<double> tightened;
  std::vector<double> times;
  for (std::size_t query = 0; query < benchmark.options.queries.size(); ++query) {
    const auto own = runs_of(benchmark, planner).subspan(query * runs, runs);
    const auto other = runs_of(benchmark, 0).subspan(query * runs, runs);
    const auto log_ratio = [&](auto value_of) {
      const auto logarithm = [&](const BenchmarkRun& run) { return std::log(value_of(run)); };
      return plain_mean(solved_values(own, logarithm)) -
             plain_mean(solved_values(other, logarithm));
    };
    const auto lead = std::ranges::count_if(own, &BenchmarkRun::solved) -
                      std::ranges::count_if(other, &BenchmarkRun::solved);
    successes.push_back(1.0 * lead / runs);
    const double longer = log_ratio([](const BenchmarkRun& run) { return run.length; });
    if (std::isfinite(longer)) {
      tightened.push_back(longer);
      lengths.push_back(log_ratio([](const auto& run) { return run.figures.found_length; }));
      times.push_back(log_ratio(total_seconds));
    }
    if (lead == 0 && !(std::abs(longer) > optimum_tolerance)) {
      ++pair.tied;
    } else {
      ++((lead == 0 ? longer < 0 : lead > 0) ? pair.better : pair.worse);
    }
  }
  pair.success_difference = difference_of_shares(std::move(successes));
  pair.both_solved = tightened.size();
  pair.length_ratio = ratio_from_logarithms(lengths);
  pair.tightened_length_ratio = ratio_from_logarithms(tightened);
  pair.time_ratio = ratio_from_logarithms(times);
  return pair;
}

}  // namespace

std::vector<PairedComparison> compare_with_first(const Benchmark& benchmark) {
  std::vector<PairedComparison> pairs;
  pairs.reserve(benchmark.options.planners.size());
  for (std::size_t planner = 1; planner < benchmark.options.planners.size(); ++planner) {
    pairs.push_back(compare_pair(benchmark, planner));
  }
  return pairs;
}

}  // namespace spokecity
