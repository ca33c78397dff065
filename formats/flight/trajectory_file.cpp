#include "formats/flight/trajectory_file.h"

#include "formats/files/file_io.h"
#include "formats/flight/path_table.h"
#include "formats/gdal/world_frame.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::vector<double> times_in(const CsvTable& table, std::size_t column) {
  std::vector<double> times(table.rows());
  for (std::size_t row = 0; row < times.size(); ++row) {
    times[row] = table.number(row, column);
    if (std::abs(times[row]) > 1e12) {
      table.fail(row, fmt::format("time is {}; give seconds", table.text(row, column)));
    }
    if (row > 0 && times[row] <= times[row - 1]) {
      table.fail(row, fmt::format("time is {}, after a row at {}; make the times increase",
                                  times[row], times[row - 1]));
    }
  }
  return times;
}

/// None unless the table has all three columns.
std::vector<Vec3> vectors_in(const CsvTable& table, const std::string& name) {
  const std::array columns{table.find_column(name + "_east"), table.find_column(name + "_north"),
                           table.find_column(name + "_up")};
  if (!columns[0] || !columns[1] || !columns[2]) return {};
  std::vector<Vec3> vectors(table.rows());
  for (std::size_t row = 0; row < vectors.size(); ++row) {
    for (int axis = 0; axis < 3; ++axis) vectors[row][axis] = table.number(row, *columns[axis]);
  }
  return vectors;
}

}  // namespace

Trajectory read_trajectory(const std::filesystem::path& file, Warnings& warnings) {
  const CsvTable table = read_csv(file);
  Trajectory trajectory{path_in(table, file)};
  const auto time = table.find_column("time");
  if (!time) return trajectory;
  try {
    trajectory.times = times_in(table, *time);
    trajectory.velocities = vectors_in(table, "velocity");
    trajectory.accelerations = vectors_in(table, "acceleration");
  } catch (const InputError& error) {
    warnings.push_back(Message("{} ({})", error.message(),
                               trajectory.timed() ? "that column is left out"
                                                  : "the table is taken for a path with no times"));
  }
  return trajectory;
}

void write_trajectory(const Trajectory& trajectory, const std::filesystem::path& file,
                      const std::optional<LatLon>& origin) {
  const std::size_t rows = trajectory.path.size();
  require_argument(trajectory.times.size() == rows && trajectory.velocities.size() == rows &&
                       trajectory.accelerations.size() == rows,
                   "a trajectory needs a time, a velocity and an acceleration in each row");
  std::optional<WorldFrame> frame;
  if (origin) frame.emplace(*origin);
  StagedFile staged(file);
  staged.write(
      "time,east,north,up,velocity_east,velocity_north,velocity_up,acceleration_east,"
      "acceleration_north,acceleration_up");
  staged.write(frame ? ",latitude,longitude\n" : "\n");
  for (std::size_t row = 0; row < rows; ++row) {
    std::string line = number_text(trajectory.times[row]);
    for (const auto* column :
         {&trajectory.path, &trajectory.velocities, &trajectory.accelerations}) {
      // Adding 0 turns -0 into 0.
      for (const double value : (*column)[row]) line += "," + number_text(value + 0.0);
    }
    if (frame) {
      const LatLon place = frame->to_geographic(plan_of(trajectory.path[row]));
      line += fmt::format(",{:.9f},{:.9f}", place.latitude, place.longitude);
    }
    staged.write(line + "\n");
  }
  staged.commit();
}

}  // namespace spokecity
