#include "formats/flight/camera_file.h"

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

}  // namespace

CameraFile read_camera_file(const std::filesystem::path& file) {
  const CsvTable table = read_csv(file);
  if (table.find_column("vehicle") || table.find_column("velocity_east")) {
    return {CameraFileKind::flight, {}, read_flight_replay(file).track, true};
  }
  std::size_t columns_read = 0;
  for (const std::string& name : table.header()) {
    if (find_name(name, geographic_columns)) continue;
    if (!find_name(name, pose_columns)) {
      throw InputError("{}: a camera has no column \"{}\"; give {}", file.string(), name,
                       list_of_choices(pose_columns));
    }
    ++columns_read;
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
