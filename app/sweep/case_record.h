#pragma once

#include <nlohmann/json_fwd.hpp>

#include <optional>
#include <variant>

#include "app/sweep/study.h"

namespace spokecity {

/// From best to worst. `no_answer` is a result, such as no path or a crash in flight; `killed` was
/// stopped from outside, and is run again by the next sweep; `missing` has not been run.
enum class CaseStatus { done, no_answer, failed, killed, missing };
inline constexpr Names<5> case_status_names{"done", "no answer", "failed", "killed", "missing"};

using ResultValue = std::variant<double, std::string>;

/// What one case did. Its folder holds it as `case.json`.
struct CaseRecord {
  CaseStatus status = CaseStatus::missing;
  std::string message;  ///< The step that gave the status, and what it said.
  std::vector<std::string> commands;
  std::vector<std::pair<std::string, ResultValue>> results;  ///< By column.
  std::map<std::string, std::string> checksums;  ///< SHA-256, by path within the folder.
};

/// Adds what a step printed with `--json` as columns named STEP.KEY. True and false become 1 and 0.
void add_results(const std::string& step, std::string_view printed, CaseRecord& record);

/// Null where the case has no such result.
const ResultValue* result_of(const CaseRecord& record, const std::string& column);

/// The status, file or column in which two runs of a case differ, timings aside; or nothing.
std::optional<std::string> first_difference(const CaseRecord& again, const CaseRecord& recorded);

/// Without `timings`, the same case gives the same JSON on every run.
nlohmann::ordered_json record_as_json(const StudyCase& chosen, const CaseRecord& record,
                                      bool timings);

/// Throws some std::exception unless `record_as_json` wrote it.
CaseRecord record_from_json(const nlohmann::ordered_json& json);

void write_case_record(const Study& study, const StudyCase& chosen, const CaseRecord& record,
                       const std::filesystem::path& case_folder);

/// From a sweep's folder; its status is `missing` where the case has not been run. Throws
/// InputError if what is there came from other commands, other input files or another release.
CaseRecord read_case_record(const Study& study, const StudyCase& chosen,
                            const std::filesystem::path& sweep_folder);

}  // namespace spokecity
