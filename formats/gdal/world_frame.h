#pragma once

#include <memory>
#include <string>

#include "world/city.h"

namespace spokecity {

/// The world frame at an origin: a transverse Mercator on WGS84 with scale 1. Not thread-safe.
class WorldFrame {
 public:
  explicit WorldFrame(const LatLon& origin);
  ~WorldFrame();
  WorldFrame(const WorldFrame&) = delete;
  WorldFrame& operator=(const WorldFrame&) = delete;

  /// Its coordinate reference system, for GDAL.
  std::string wkt() const;

  /// Both throw InputError for a place that the frame cannot hold.
  Vec2 from_geographic(const LatLon& place) const;
  LatLon to_geographic(const Vec2& point) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
