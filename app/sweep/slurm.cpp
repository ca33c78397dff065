#include "app/sweep/slurm.h"

#include <fmt/format.h>

#include "app/sweep/steps.h"
#include "formats/files/file_io.h"
#include "pipeline/process/child_process.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// "1-3,7", which stays short however many shards there are.
std::string array_indices(const std::vector<std::size_t>& shards) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < shards.size(); first = ++last) {
    while (last + 1 < shards.size() && shards[last + 1] == shards[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(shards[first])
                                 : fmt::format("{}-{}", shards[first], shards[last]));
  }
  return fmt::format("{}", fmt::join(runs, ","));
}

/// Slurm expands each % in a log's whole path, and none at all once it meets a backslash.
std::string log_flag(const SlurmRequest& request, std::string_view pattern) {
  std::string flag = "--output=";
  for (const char letter : (absolute(request.folder) / "slurm/").string()) {
    if (letter == '\\') {
      throw InputError(
          "{}: Slurm cannot write logs to a path with a backslash; give another folder",
          request.folder.string());
    }
    flag.append(letter == '%' ? 2 : 1, letter);
  }
  return flag.append(pattern);
}

/// Returns the job's id. `arguments` is shell text that follows the sweep's own.
std::string submit_job(const SlurmRequest& request, const std::string& name,
                       const std::string& arguments, std::vector<std::string> flags) {
  const auto home = absolute(request.folder) / "slurm";
  create_directories(home);
  const std::string sweep =
      shell_line({own_program().string(), "sweep", absolute(request.study).string(), "-o",
                  absolute(request.folder).string()});
  write_file(home / (name + ".sh"), fmt::format("#!/bin/sh\nexec {} {}\n", sweep, arguments));

  flags.insert(flags.begin(), {"sbatch", "--parsable", "--job-name=spokecity-" + name});
  flags.insert(flags.end(), request.sbatch_flags.begin(), request.sbatch_flags.end());
  flags.push_back(name + ".sh");
  const ChildOutcome outcome = run_child(flags, home);
  if (outcome.status == 127) {
    throw InputError("--slurm needs sbatch, which is not on the PATH; run this on a login node");
  }
  if (outcome.status != 0) {
    throw InputError("Slurm refused the {} job: {}", name, last_message(outcome.err));
  }
  return std::string(split(outcome.out, ';').front());
}

}  // namespace

SlurmJobs submit_to_slurm(const SlurmRequest& request) {
  SlurmJobs jobs;
  std::vector<std::string> merge_flags{log_flag(request, "merge-%j.log")};
  if (!request.shards.empty()) {
    jobs.array = submit_job(
        request, "shard",
        fmt::format("--shard \"$SLURM_ARRAY_TASK_ID/{}\" {}", request.shard_count,
                    shell_line(request.sweep_flags)),
        {log_flag(request, "shard-%A-%a.log"), "--array=" + array_indices(request.shards)});
    merge_flags.push_back("--dependency=afterany:" + jobs.array);
  }
  jobs.merge = submit_job(request, "merge", "--merge", merge_flags);
  return jobs;
}

}  // namespace spokecity
