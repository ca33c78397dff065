#pragma once

#include <array>

#include "formats/text/csv_table.h"
#include "world/base/text_values.h"
#include "world/geometry/pose.h"

namespace spokecity {

inline constexpr Names<7> pose_columns{"east", "north", "up", "heading", "pitch", "roll", "time"};

struct PoseTableRules {
  std::size_t required_columns = pose_columns.size();  ///< The rest are 0 where they are absent.
  std::array<double, pose_columns.size()> greatest{};  ///< How far from 0 each may be.
  bool equal_times = false;                            ///< Whether rows may share a time.
};

/// A pose for each row, from metres, degrees and seconds. The rows must be in order of time.
Track poses_in(const CsvTable& table, const PoseTableRules& rules);

}  // namespace spokecity
