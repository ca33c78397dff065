#include "citygen/geometry/ground_frame.h"

namespace spokecity {

Ring GroundFrame::to_world(Ring local) const {
  for (Vec2& point : local) point = to_world(point);
  return local;
}

Ring GroundFrame::to_local(Ring world) const {
  for (Vec2& point : world) point = Vec2(along.dot(point - origin), cross(along, point - origin));
  return world;
}

Rectangle GroundFrame::rectangle(const Box2& local, bool turned) const {
  const Vec2 size = to_millimetre(Vec2(local.sizes()));
  const double angle = degrees(rotation_of(turned ? left_of(along) : along));
  return {to_millimetre(to_world(Vec2(local.center()))), size[turned ? 1 : 0], size[turned ? 0 : 1],
          radians(std::round(angle * 1000) / 1000 + 0.0)};
}

}  // namespace spokecity
