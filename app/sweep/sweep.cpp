#include "app/sweep/sweep.h"

#include <fmt/core.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <set>

#include "app/cli/terminal.h"
#include "app/sweep/results_table.h"
#include "app/sweep/run_cases.h"
#include "app/sweep/slurm.h"
#include "app/sweep/split_datasets.h"
#include "app/sweep/study_check.h"
#include "app/sweep/summary_page.h"
#include "app/sweep/sweep_folder.h"
#include "formats/files/staged_set.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

using CaseNumbers = std::vector<std::size_t>;

CaseNumbers chosen_cases(const SweepOptions& options, std::size_t total) {
  if (options.only_case) return {*options.only_case};
  const Shard shard = options.shard.value_or(Shard{});
  CaseNumbers numbers;
  for (std::size_t number = 1; number <= total; ++number) {
    if (number % shard.count == shard.index % shard.count) numbers.push_back(number);
  }
  return numbers;
}

CaseNumbers due_cases(const Study& study, CaseNumbers numbers, const SweepOptions& options) {
  std::erase_if(numbers, [&](std::size_t number) {
    const CaseRecord record = read_case_record(study, case_of(study, number), options.folder);
    return !is_due(record.status, options.retry_failed);
  });
  return numbers;
}

/// A worker is one core. Left to itself, a sweep of fewer cases than cores shares those out.
RunOptions run_options_for(const SweepOptions& options, std::size_t due) {
  if (options.workers) return {*options.workers, 1, options.retry_failed};
  const auto cores =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  const std::size_t workers = std::clamp<std::size_t>(due, 1, cores);
  return {static_cast<int>(workers), static_cast<int>(cores / workers), options.retry_failed};
}

SweepResult submit_sweep(const SweepOptions& options, const std::filesystem::path& study_file,
                         const CaseNumbers& due, std::size_t total) {
  SlurmRequest request{study_file, options.folder};
  request.shard_count = std::min<std::size_t>(options.slurm_shards, total);
  std::set<std::size_t> shards;
  for (const std::size_t number : due) shards.insert((number - 1) % request.shard_count + 1);
  request.shards.assign(shards.begin(), shards.end());
  if (options.retry_failed) request.sweep_flags.emplace_back("--retry-failed");
  if (options.workers) request.sweep_flags.push_back(fmt::format("--workers={}", *options.workers));
  request.sbatch_flags = options.sbatch_flags;
  const SlurmJobs jobs = submit_to_slurm(request);
  return {Report()
              .count("cases", total)
              .count("due", due.size())
              .count("tasks", shards.size())
              .text("array_job", jobs.array)
              .text("merge_job", jobs.merge)};
}

void write_sweep_results(const Study& study, const std::vector<CaseRecord>& records,
                         const std::filesystem::path& folder, Report& report) {
  Warnings warnings;
  StagedSet files;
  write_results_table(study, records, folder / "results.csv");
  write_sweep_record(study, records, folder / "record.json");
  write_sweep_summary(study, records, folder, warnings);
  write_split_datasets(study, folder);
  files.commit();
  print_warnings(warnings);
  report.text("results", (folder / "results.csv").string())
      .text("summary", (folder / "summary.html").string())
      .text("record", (folder / "record.json").string());
}

void count_statuses(const CaseNumbers& numbers, const std::vector<CaseRecord>& records,
                    SweepResult& result) {
  for (std::size_t i = 0; i < case_status_names.size(); ++i) {
    const auto status = static_cast<CaseStatus>(i);
    const std::size_t count = std::ranges::count(records, status, &CaseRecord::status);
    std::string key(case_status_names[i]);
    std::ranges::replace(key, ' ', '_');
    result.report.count(key, count);
    if (count == 0 || status < CaseStatus::failed) continue;
    const auto first = std::ranges::find(records, status, &CaseRecord::status);
    result.problems.push_back(fmt::format(
        "{} of {} cases {}, the first being case {}{}; run the sweep again{}", count,
        records.size(), status == CaseStatus::failed ? key : "are " + key,
        numbers[first - records.begin()], first->message.empty() ? "" : " (" + first->message + ")",
        status == CaseStatus::failed ? " with --retry-failed once that is mended" : ""));
  }
}

void compare_with_record(const StudySource& source, const CaseNumbers& numbers,
                         const std::vector<CaseRecord>& records, SweepResult& result) {
  std::size_t reproduced = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto recorded = source.recorded.find(numbers[i]);
    if (recorded == source.recorded.end() || records[i].status >= CaseStatus::killed) continue;
    if (const auto difference = first_difference(records[i], recorded->second)) {
      result.problems.push_back(
          fmt::format("case {}: {} differs from the record", numbers[i], *difference));
    } else {
      ++reproduced;
    }
  }
  result.report.count("reproduced", reproduced);
}

}  // namespace

StudySource read_checked_study(const SweepOptions& options) {
  Warnings warnings;
  StudySource source = read_study_source(options.study, warnings);
  print_warnings(warnings);
  if (options.only_case) require_within("--case", *options.only_case, 1, count_cases(source.study));
  check_study(source.study, options.study.string());
  return source;
}

SweepResult run_sweep(const StudySource& source, const SweepOptions& options,
                      const Progress& progress) {
  const Study& study = source.study;
  const auto total = static_cast<std::size_t>(count_cases(study));
  const CaseNumbers numbers = chosen_cases(options, total);
  const auto study_file = claim_sweep_folder(study, options.folder);

  const CaseNumbers due = options.merge ? CaseNumbers() : due_cases(study, numbers, options);
  if (options.slurm) return submit_sweep(options, study_file, due, total);
  const std::size_t ran =
      run_cases(study, due, options.folder, run_options_for(options, due.size()), progress);
  if (options.only_case && ran == 0) {
    print_warnings({fmt::format(
        "case {} was not run, as {} holds it already; give a new folder to run it again",
        *options.only_case, options.folder.string())});
  }

  std::vector<CaseRecord> records;
  records.reserve(numbers.size());
  for (const std::size_t number : numbers) {
    records.push_back(read_case_record(study, case_of(study, number), options.folder));
  }
  SweepResult result;
  result.report.count("cases", numbers.size()).count("run_now", ran);
  count_statuses(numbers, records, result);
  if (!source.recorded.empty()) compare_with_record(source, numbers, records, result);
  if (numbers.size() == total) write_sweep_results(study, records, options.folder, result.report);
  return result;
}

}  // namespace spokecity
