#include "formats/export/voxel_export.h"

#include <fmt/format.h>

#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "formats/text/decimal_text.h"

namespace spokecity {

std::filesystem::path voxel_placement_path(const std::filesystem::path& map) {
  return map.string() + ".json";
}

void write_voxel_map(const Occupancy& occupancy, const LatLon& origin,
                     const std::filesystem::path& path) {
  const OccupancyFrame& frame = occupancy.frame;
  const Eigen::Array3i& count = frame.count;
  StagedFile placement(voxel_placement_path(path));
  const Vec3 corner = frame.bounds().min();
  placement.write(fmt::format(
      R"({{"resolution": {}, "corner": [{}], "cells": [{},{},{}], "latitude": {}, "longitude": {}}})"
      "\n",
      frame.resolution, decimal_text({corner.x(), corner.y(), corner.z()}, 6, ','), count.x(),
      count.y(), count.z(), origin.latitude, origin.longitude));

  StagedFile map(path);
  map.write(fmt::format("voxel {} {} {}\n", count.x(), count.y(), count.z()));
  std::vector<std::string> line_ends(count.z());
  for (int z = 0; z < count.z(); ++z) line_ends[z] = fmt::format("{}\n", z);
  std::string lines;
  for (int y = 0; y < count.y(); ++y) {
    for (int x = 0; x < count.x(); ++x) {
      const std::string start = decimal_text({1.0 * x, 1.0 * y}, 0) + ' ';
      lines.clear();
      for (int z = 0; z < occupancy.stack_at(x, y); ++z) lines.append(start).append(line_ends[z]);
      for (const CellRun& run : occupancy.runs_at(x, y)) {
        for (int z = run.first; z < run.end; ++z) lines.append(start).append(line_ends[z]);
      }
      map.write(lines);
    }
  }
  StagedSet files;
  map.commit();
  placement.commit();
  files.commit();
}

}  // namespace spokecity
