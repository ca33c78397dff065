#pragma once

#include "app/sweep/case_record.h"
#include "world/base/progress.h"

namespace spokecity {

struct RunOptions {
  int workers = 1;  ///< Cases at once.
  int threads = 1;  ///< For each of them.
  bool retry_failed = false;
};

/// Whether a case with this status is still to be run.
bool is_due(CaseStatus status, bool retry_failed);

/// Runs those of the numbered cases that are due, and returns how many that was. A case's folder
/// appears whole or not at all, so a kill loses only the cases under way; and a lock on each keeps
/// sweeps that share the folder from running one twice.
std::size_t run_cases(const Study& study, const std::vector<std::size_t>& numbers,
                      const std::filesystem::path& folder, const RunOptions& options,
                      const Progress& progress);

}  // namespace spokecity
