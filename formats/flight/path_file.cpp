#include "formats/flight/path_file.h"

#include "formats/files/file_io.h"
#include "formats/flight/path_table.h"
#include "formats/gdal/world_frame.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"
#include "world/path_limits.h"

namespace spokecity {

Path read_path(const std::filesystem::path& file) {
  return path_in(read_csv(file), file);
}

Path path_in(const CsvTable& table, const std::filesystem::path& file) {
  const std::array columns{table.column("east"), table.column("north"), table.column("up")};
  if (table.rows() < 2) {
    throw InputError("{} has {} under its header; a path needs at least two", file.string(),
                     table.rows() == 0 ? "no rows" : "one row");
  }
  Path path(table.rows());
  for (std::size_t row = 0; row < path.size(); ++row) {
    for (int axis = 0; axis < 3; ++axis) {
      path[row][axis] = table.number(row, columns[axis]);
      if (std::abs(path[row][axis]) <= farthest_path_coordinate) continue;
      table.fail(row, fmt::format("{} is {}; give metres in the world frame, within {} of 0",
                                  table.header()[columns[axis]], table.text(row, columns[axis]),
                                  farthest_path_coordinate));
    }
  }
  return path;
}

void write_path(const Path& path, const std::filesystem::path& file,
                const std::optional<LatLon>& origin) {
  std::optional<WorldFrame> frame;
  if (origin) frame.emplace(*origin);
  StagedFile staged(file);
  staged.write(frame ? "east,north,up,latitude,longitude\n" : "east,north,up\n");
  for (const Vec3& point : path) {
    // Every digit is kept: a rounded path is not the one that was checked.
    staged.write(fmt::format("{},{},{}", number_text(point.x()), number_text(point.y()),
                             number_text(point.z())));
    if (frame) {
      const LatLon place = frame->to_geographic(plan_of(point));
      staged.write(fmt::format(",{:.9f},{:.9f}", place.latitude, place.longitude));
    }
    staged.write("\n");
  }
  staged.commit();
}

}  // namespace spokecity
