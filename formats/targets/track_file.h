#pragma once

#include <span>

#include "formats/files/file_io.h"
#include "world/geometry/pose.h"
#include "world/target.h"

namespace spokecity {

/// About 3 GB.
inline constexpr double most_track_rows = 50e6;

/// Writes `tracks.csv` a moment at a time, so that a long one needs no memory.
class TrackWriter {
 public:
  /// Keeps the reference.
  TrackWriter(const std::vector<Target>& targets, const std::filesystem::path& path);

  /// A pose for each target.
  void add(double time, std::span<const Pose> poses);

  /// Without this, any old file stays as it was.
  void commit() { file_.commit(); }

 private:
  const std::vector<Target>& targets_;
  StagedFile file_;
};

}  // namespace spokecity
