#include "formats/export/export_frame.h"

#include "formats/gdal/world_frame.h"

namespace spokecity {

Vec3 ExportFrame::point(const Vec3& in_world) const {
  const Vec3 offset = in_world - origin;
  return at_height(Eigen::Rotation2Dd(rotation) * plan_of(offset), offset.z());
}

Pose ExportFrame::pose(Pose in_world) const {
  in_world.position = point(in_world.position);
  in_world.heading -= rotation;
  return in_world;
}

UprightBox ExportFrame::box(const UprightBox& in_world) const {
  return {point(in_world.center), in_world.size, in_world.rotation + rotation};
}

std::vector<Solid> ExportFrame::solids(std::vector<Solid> in_world) const {
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(rotation).toRotationMatrix();
  const auto place_in_frame = [&](Vec2& corner) { corner = turn * (corner - plan_of(origin)); };
  for (Solid& solid : in_world) {
    std::ranges::for_each(solid.footprint.outer, place_in_frame);
    for (Ring& hole : solid.footprint.holes) std::ranges::for_each(hole, place_in_frame);
    place_in_frame(solid.top.anchor);
    solid.top.gradient = turn * solid.top.gradient;
    solid.top.height -= origin.z();
    solid.bottom -= origin.z();
  }
  return in_world;
}

ExportFrame local_frame_at(const Vec3& point, const LatLon& world_origin) {
  const WorldFrame world(world_origin);
  const LatLon place = world.to_geographic(plan_of(point));
  // About 10 m along the meridian, away from the nearer pole.
  const double step = place.latitude > 0 ? -1e-4 : 1e-4;
  const Vec2 along = world.from_geographic({place.latitude + step, place.longitude});
  const Vec2 north = (along - plan_of(point)) / step;
  return {place, point, wrap_angle(heading_of(north))};
}

}  // namespace spokecity
