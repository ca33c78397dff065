#pragma once

#include "app/sweep/case_record.h"
#include "world/base/progress.h"

// A sweep's output folder, and the record in it.
namespace spokecity {

/// A study file, or a sweep's `record.json`.
struct StudySource {
  Study study;
  std::map<std::size_t, CaseRecord> recorded;  ///< A record's finished cases, by number.
};

/// Warns where a record was made by another release or from input files that have since changed.
StudySource read_study_source(const std::filesystem::path& path, Warnings& warnings);

/// Makes the folder this study's, or checks that it is. Throws InputError if it holds anything
/// else. Returns the file there from which the study can be read again.
std::filesystem::path claim_sweep_folder(const Study& study, const std::filesystem::path& folder);

/// `records` are all the study's, in order.
void write_sweep_record(const Study& study, const std::vector<CaseRecord>& records,
                        const std::filesystem::path& path);

}  // namespace spokecity
