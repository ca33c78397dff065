#include "world/validity.h"

#include <fmt/core.h>

#include <algorithm>

#include "world/city_limits.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {

std::optional<std::string> outline_fault(const Polygon& outline) {
  // Most footprints pass here, far sooner than through GEOS.
  if (outline.holes.empty() && outline.outer.size() <= 4 && area_of(outline) > 1e-3 &&
      is_convex(outline.outer)) {
    return std::nullopt;
  }
  const auto fault = polygon_fault(outline);
  if (!fault) return std::nullopt;
  return fmt::format(
      "has an outline that is not a valid polygon ({}); list the corners in order round it, with "
      "any holes inside and apart",
      *fault);
}

std::optional<std::string> corner_count_fault(const Polygon& outline) {
  std::size_t corners = outline.outer.size();
  for (const Ring& hole : outline.holes) corners += hole.size();
  if (corners <= most_building_corners) return std::nullopt;
  return fmt::format("has {} corners, and the limit is {}; simplify it", corners,
                     most_building_corners);
}

std::optional<std::string> volume_fault(const Volume& volume) {
  if (volume.min_height >= volume.height) {
    return fmt::format("has min-height {} and height {}; make min-height the lower",
                       volume.min_height, volume.height);
  }
  if (volume.roof == RoofShape::flat) {
    if (volume.roof_height == 0) return std::nullopt;
    return fmt::format(R"(has roof-height {} on a flat roof; add roof="gable" or roof="hip")",
                       volume.roof_height);
  }
  if (!std::holds_alternative<Rectangle>(volume.footprint)) {
    return "has a pitched roof on a polygon; give a centre, width and depth, or a flat roof";
  }
  if (const double room = volume.height - volume.min_height; volume.roof_height >= room) {
    return fmt::format("has roof-height {}, which leaves no walls; give less than {}",
                       volume.roof_height, room);
  }
  return std::nullopt;
}

std::optional<std::string> parts_fault(const Building& building) {
  if (building.parts.empty()) return std::nullopt;
  constexpr double tolerance = 0.02;
  const Polygon envelope = outline_of(building.body.footprint);
  double tallest = 0;
  for (std::size_t i = 0; i < building.parts.size(); ++i) {
    tallest = std::max(tallest, building.parts[i].height);
    const Polygon part = outline_of(building.parts[i].footprint);
    for (const Vec2& corner : part.outer) {
      if (const double beyond = distance_to(envelope, corner); beyond > tolerance) {
        return fmt::format(
            "has part {} reaching {:.2f} m outside its footprint; move them together", i + 1,
            beyond);
      }
    }
  }
  if (std::abs(tallest - building.body.height) <= tolerance) return std::nullopt;
  return fmt::format("has height {} but its tallest part has {}; make them agree",
                     building.body.height, tallest);
}

}  // namespace spokecity
