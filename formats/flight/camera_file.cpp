#include "formats/flight/camera_file.h"

#include <algorithm>

#include "formats/files/text_file.h"
#include "formats/flight/flight_file.h"
#include "formats/flight/path_file.h"
#include "formats/flight/pose_table.h"
#include "formats/text/csv_table.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

/// `write_path` may add these. They repeat `east` and `north`, so they are not read.
constexpr Names<2> geographic_columns{"latitude", "longitude"};

constexpr double farthest_camera = farthest_path_coordinate;
constexpr PoseTableRules camera_pose_rules{
    .required_columns = 4,
    .greatest = {farthest_camera, farthest_camera, farthest_camera, 1e7, 180, 180, 1e10},
    .equal_times = true};

/// The column that an unknown one, such as "yaw", "pitch_deg" or "ptich", was probably meant to be.
std::optional<std::string_view> meant_pose_column(const CsvTable& table, const std::string& name) {
  const std::string typed = lower_case(name);
  for (const std::string_view column : pose_columns) {
    const bool alike = typed.find(column) != std::string::npos ||
                       typed.starts_with(column.substr(0, 3)) ||
                       std::ranges::is_permutation(typed, column) ||
                       (column == "heading" && typed.starts_with("yaw"));
    if (alike && !table.find_column(column)) return column;
  }
  return std::nullopt;
}

}  // namespace

CameraFile read_camera_file(const std::filesystem::path& file, Warnings& warnings) {
  const CsvTable table = read_csv(file);
  if (table.find_column("vehicle") || table.find_column("velocity_east")) {
    return {CameraFileKind::flight, {}, read_flight_replay(file).track, true};
  }
  std::size_t columns_read = 0;
  for (const std::string& name : table.header()) {
    if (name.empty() || find_name(name, geographic_columns)) continue;
    if (find_name(name, pose_columns)) {
      ++columns_read;
    } else if (const auto meant = meant_pose_column(table, name)) {
      throw InputError(R"({}: a camera has no column "{}"; rename it "{}", or remove it)",
                       file.string(), text_excerpt(name), *meant);
    } else {
      warnings.push_back(Message(R"({}: passed over the column "{}", which is not {})",
                                 file.string(), text_excerpt(name), list_of_choices(pose_columns)));
    }
  }
  if (columns_read <= 3) return {CameraFileKind::path, read_path(file)};
  if (table.rows() == 0) {
    throw InputError("{}: there are no rows; give one for each frame", file.string());
  }
  return {CameraFileKind::poses,
          {},
          poses_in(table, camera_pose_rules),
          table.find_column("time").has_value()};
}

}  // namespace spokecity
