#pragma once

#include <filesystem>

#include "world/base/progress.h"
#include "world/geometry/pose.h"
#include "world/path.h"

namespace spokecity {

enum class CameraFileKind { poses, path, flight };

/// A table that says where a camera goes. Its columns tell which kind it is.
struct CameraFile {
  CameraFileKind kind = CameraFileKind::poses;
  Path path;
  Track track;         ///< Of poses or a flight.
  bool timed = false;  ///< Without a `time` column, every time is 0.
};

/// A flight is a log from `spokecity fly`, and a path has only `east`, `north` and `up`. Poses add
/// `heading`, and may add `pitch`, `roll` and `time`. Other columns are passed over with a note,
/// unless one looks like a misspelling of a column that is missing.
CameraFile read_camera_file(const std::filesystem::path& file, Warnings& warnings);

}  // namespace spokecity
