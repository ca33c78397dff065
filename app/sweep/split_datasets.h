#pragma once

#include "app/sweep/study.h"

namespace spokecity {

/// For each `render` step of a study with splits, lists its cities' datasets as one in
/// `datasets/STEP/`: a COCO file for each split, and Ultralytics' files. No picture is copied.
void write_split_datasets(const Study& study, const std::filesystem::path& folder);

}  // namespace spokecity
