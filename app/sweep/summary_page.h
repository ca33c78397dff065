#pragma once

#include "app/sweep/case_record.h"
#include "world/base/progress.h"

namespace spokecity {

/// Writes `summary.html`, which needs no other file, and `plots/`: each result's mean and
/// confidence interval against the options that vary, and the cases that did not finish. `records`
/// are all the study's, in order.
void write_sweep_summary(const Study& study, const std::vector<CaseRecord>& records,
                         const std::filesystem::path& folder, Warnings& warnings);

}  // namespace spokecity
