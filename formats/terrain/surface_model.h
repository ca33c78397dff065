#pragma once

#include "formats/terrain/elevation_source.h"

namespace spokecity {

/// A raster of the heights of roofs, trees and ground alike, in any CRS.
class SurfaceModel {
 public:
  /// Unless an origin is given, a height map in a world frame keeps that frame, and any other
  /// raster gets one at its centre.
  SurfaceModel(const std::filesystem::path& file, const ElevationOptions& options,
               const std::optional<LatLon>& origin, Warnings& warnings);

  const LatLon& origin() const { return origin_; }

  /// A box that holds the raster, in the world frame.
  const Box2& extent() const { return extent_; }

  /// Cells over `window`, each no lower than any pixel that overlaps it, and not finite if any of
  /// it has no data. They double in size until they are few enough, so the cells of a smaller
  /// window nest within those of a larger, and are no higher.
  Grid read(const Box2& window) const;

 private:
  ElevationSource source_;
  LatLon origin_;
  Box2 extent_;
  double finest_ = 0;
};

}  // namespace spokecity
