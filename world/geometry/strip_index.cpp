#include "world/geometry/strip_index.h"

#include <algorithm>

namespace spokecity {

void StripIndex::add(const Polyline& line, double half_width) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    strips_.push_back({line[i - 1], line[i], half_width});
    boxes_.add(grown(Box2(line[i - 1]).extend(line[i]), half_width));
  }
}

bool StripIndex::covers(const Vec2& point, double margin) const {
  return std::ranges::any_of(boxes_.find(grown(Box2(point), margin)), [&](std::size_t found) {
    const Strip& strip = strips_[found];
    return distance_to_segment(point, strip.from, strip.to) <= strip.half_width + margin;
  });
}

}  // namespace spokecity
