#include "formats/camera_file.h"

#include <fmt/format.h>

#include "formats/csv_table.h"
#include "formats/flight_file.h"
#include "formats/path_file.h"
#include "world/input_error.h"
#include "world/path_limits.h"
#include "world/text_values.h"

namespace spokecity {
namespace {

constexpr Names<7> pose_columns{"east", "north", "up", "heading", "pitch", "roll", "time"};

/// `write_path` may add these. They repeat `east` and `north`, so they are not read.
constexpr Names<2> geographic_columns{"latitude", "longitude"};

Track poses_in(const CsvTable& table) {
  constexpr std::size_t required = 4;
  constexpr double far = farthest_path_coordinate;
  constexpr std::array<double, pose_columns.size()> greatest{far, far, far, 1e7, 180, 180, 1e10};
  std::array<std::optional<std::size_t>, pose_columns.size()> columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = i < required ? table.column(pose_columns[i]) : table.find_column(pose_columns[i]);
  }
  Track track;
  track.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::array<double, pose_columns.size()> value{};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i]) value[i] = table.number(row, *columns[i]);
      if (std::abs(value[i]) <= greatest[i]) continue;
      table.fail(row, fmt::format("{0} is {1}; give a value from -{2} to {2}", pose_columns[i],
                                  value[i], greatest[i]));
    }
    if (row > 0 && value[6] < track.back().time) {
      table.fail(row, fmt::format("time is {}, after a row at {}; put the rows in order of time",
                                  value[6], track.back().time));
    }
    track.push_back(
        {value[6], {Vec3(value.data()), radians(value[3]), radians(value[4]), radians(value[5])}});
  }
  return track;
}

}  // namespace

CameraFile read_camera_file(const std::filesystem::path& file) {
  const CsvTable table = read_csv(file);
  if (table.find_column("vehicle") || table.find_column("velocity_east")) {
    return {CameraFileKind::flight, {}, read_flight(file), true};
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
  return {CameraFileKind::poses, {}, poses_in(table), table.find_column("time").has_value()};
}

}  // namespace spokecity
