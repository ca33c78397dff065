#pragma once

#include "world/geometry/polygon.h"

namespace spokecity {

struct SoundPolygons {
  Polygons polygons;      ///< Valid, oriented, in whole millimetres, and none under 0.1 m².
  bool repaired = false;  ///< One of those given was not valid.
};

/// From any rings at all. Polygons that overlap or share a side are joined.
SoundPolygons sound_polygons(const Polygons& shapes);

}  // namespace spokecity
