#pragma once

#include "viewer/edit/city_object.h"
#include "viewer/scene/stroke.h"
#include "world/geometry/pose.h"

// Lines that mark things out. The 3D view draws them as they are, and the map from above.
namespace spokecity {

Stroke ground_stroke(const Polyline& line, const Terrain& terrain, Color color);
Stroke ring_stroke(const Ring& ring, const Terrain& terrain, Color color);
Stroke circle_stroke(const Vec2& center, double radius, const Terrain& terrain, Color color);

/// A building's cage, or the edge of anything else.
Strokes outline_strokes(const CityObject& object, const Terrain& terrain, Color color);

/// The box round a target.
Strokes outline_strokes(const Target& target, const Pose& pose, Color color);

/// A ring on the ground with a pole `height` tall.
Strokes pin_strokes(const Vec2& place, double height, const Terrain& terrain, Color color);

}  // namespace spokecity
