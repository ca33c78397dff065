#pragma once

#include "app/sweep/case_record.h"
#include "world/base/progress.h"

namespace spokecity {

/// A page of HTML that needs no other file: each result's mean and confidence interval against the
/// options that vary, and the cases that did not finish. `records` are all the study's, in order.
std::string sweep_summary_page(const Study& study, const std::vector<CaseRecord>& records,
                               Warnings& warnings);

}  // namespace spokecity
