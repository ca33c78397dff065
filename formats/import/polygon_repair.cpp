#include "formats/import/polygon_repair.h"

#include <algorithm>

#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

Polygon in_millimetres(Polygon polygon) {
  polygon = rounded_polygon(std::move(polygon));
  std::erase_if(polygon.holes, [](const Ring& hole) { return hole.size() < 3; });
  return polygon;
}

/// Rounding can make a valid polygon cross itself; a little shrinking then parts the two sides.
void add_rounded(const Polygon& valid, double shrink, Polygons& sound) {
  constexpr double least_area = 0.1;
  Polygon rounded = in_millimetres(valid);
  if (rounded.outer.size() < 3 || area_of(rounded) < least_area) return;
  if (!polygon_fault(rounded)) {
    sound.push_back(oriented(std::move(rounded)));
  } else if (shrink < 0.1) {
    for (const Polygon& piece : buffered({valid}, -shrink)) add_rounded(piece, 3 * shrink, sound);
  }
}

}  // namespace

SoundPolygons sound_polygons(const Polygons& shapes) {
  SoundPolygons sound;
  Polygons valid;
  for (const Polygon& shape : shapes) {
    Polygon polygon = in_millimetres(shape);
    if (polygon.outer.size() >= 3 && !polygon_fault(polygon)) {
      sound.repaired |= polygon.holes.size() != shape.holes.size();
      valid.push_back(std::move(polygon));
      continue;
    }
    sound.repaired = true;
    if (polygon.outer.size() >= 3) std::ranges::move(repaired(polygon), std::back_inserter(valid));
  }
  if (valid.size() > 1) valid = union_of(valid);
  for (const Polygon& polygon : valid) add_rounded(polygon, 0.003, sound.polygons);
  return sound;
}

}  // namespace spokecity
