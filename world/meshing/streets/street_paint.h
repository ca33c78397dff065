#pragma once

#include "world/meshing/streets/street_plan.h"

// Where paint goes on a carriageway. Sizes are in metres.
namespace spokecity {

inline constexpr double stop_line_gap = 1;
inline constexpr double stop_line_width = 0.4;
inline constexpr double narrowest_marked_road = 5;

/// Adds paint between two offsets from a centre line, a quadrilateral for each of its segments.
/// Offsets are to the left. `frame_of(station, distance)` places the texture at a segment's start.
template <typename FrameOf>
void add_paint(const Polyline& line, double left, double right, const TextureEntry& texture,
               const FrameOf& frame_of, const Box2& box, std::vector<GroundPatch>& patches,
               std::string_view only_on = "asphalt") {
  const Polyline left_edge = offset_line(line, left);
  const Polyline right_edge = offset_line(line, right);
  double distance = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 along = line[i] - line[i - 1];
    Ring quad{right_edge[i - 1], right_edge[i], left_edge[i], left_edge[i - 1]};
    if (signed_area(quad) > 0.01 && is_convex(quad) && bounds_of(quad).intersects(box)) {
      patches.push_back({{{std::move(quad)}},
                         texture.name,
                         SemanticClass::road,
                         frame_of(Station{line[i - 1], along.normalized()}, distance),
                         only_on});
    }
    distance += along.norm();
  }
}

}  // namespace spokecity
