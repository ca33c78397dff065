#include "formats/flight/pose_table.h"

#include <fmt/format.h>

#include <optional>

namespace spokecity {

Track poses_in(const CsvTable& table, const PoseTableRules& rules) {
  std::array<std::optional<std::size_t>, pose_columns.size()> columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = i < rules.required_columns ? table.column(pose_columns[i])
                                            : table.find_column(pose_columns[i]);
  }
  Track track;
  track.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::array<double, pose_columns.size()> value{};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i]) value[i] = table.number(row, *columns[i]);
      if (std::abs(value[i]) <= rules.greatest[i]) continue;
      table.fail(row, fmt::format("{0} is {1}; give a value from -{2} to {2}", pose_columns[i],
                                  value[i], rules.greatest[i]));
    }
    const auto [east, north, up, heading, pitch, roll, time] = value;
    if (row > 0 && (rules.equal_times ? time < track.back().time : time <= track.back().time)) {
      table.fail(row, fmt::format("time is {}, after a row at {}; put the rows in order of time",
                                  time, track.back().time));
    }
    track.push_back({time, {{east, north, up}, radians(heading), radians(pitch), radians(roll)}});
  }
  return track;
}

}  // namespace spokecity
