#pragma once

#include "app/sweep/case_record.h"

namespace spokecity {

/// Every column that any case has, in order of first appearance, with the timings last.
std::vector<std::string> result_columns(const std::vector<CaseRecord>& records);

/// A row for each case. `records` are all the study's, in order.
void write_results_table(const Study& study, const std::vector<CaseRecord>& records,
                         const std::filesystem::path& path);

}  // namespace spokecity
