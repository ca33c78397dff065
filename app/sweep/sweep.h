#pragma once

#include <filesystem>
#include <optional>

#include "app/sweep/sweep_folder.h"
#include "pipeline/reports/report.h"

namespace spokecity {

/// Every `count`th case, starting with case `index`. Index 0 is the same as index `count`, so parts
/// may be numbered from 0 or from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

/// At most one of `shard`, `only_case`, `merge` and `slurm`.
struct SweepOptions {
  std::filesystem::path study;
  std::filesystem::path folder;
  std::optional<int> workers;
  bool retry_failed = false;
  std::optional<Shard> shard;
  std::optional<std::uint64_t> only_case;
  bool merge = false;
  bool slurm = false;
  int slurm_shards = 20;
  std::vector<std::string> sbatch_flags;
};

struct SweepResult {
  Report report;
  Warnings problems;  ///< Cases that failed, are missing or differ from their record.
};

/// Throws InputError for a mistake in the study or the options, and changes nothing.
StudySource read_checked_study(const SweepOptions& options);

SweepResult run_sweep(const StudySource& source, const SweepOptions& options,
                      const Progress& progress);

}  // namespace spokecity
