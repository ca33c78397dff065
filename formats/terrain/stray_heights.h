#pragma once

#include <optional>
#include <vector>

namespace spokecity {

/// What is learnt, as a raster is read, of values that stand for no data without being declared so.
/// Such a value is a window's lowest or highest, with a cliff between it and all the others.
struct StrayHeights {
  /// In metres. They lie far below the sea, where no real ground is level at the foot of a cliff.
  std::vector<double> voids;

  /// One that may be real, such as a sea at 0 or a tower's roof, and so is kept.
  std::optional<double> doubtful;

  /// Learns from a window of heights in metres, and sets its voids to NaN.
  void screen(std::vector<double>& heights, double pixel_size);
};

}  // namespace spokecity
