#include "world/meshing/target_models.h"

#include "world/meshing/models/street_models.h"
#include "world/meshing/target_rig.h"

namespace spokecity {
namespace {

ModelBuilder target_faces(const Target& target) {
  // In the order of the kinds.
  constexpr std::array usual_colors{rgb(0xff002a), rgb(0x1f5fae), rgb(0xb4b8bd), rgb(0xb8352e)};
  const Color color = target.color.value_or(usual_colors[static_cast<std::size_t>(target.kind)]);
  const Random variety(0, color_text(color));
  switch (target.kind) {
    case TargetKind::bus:
      return bus_model(color);
    case TargetKind::car:
      return car_model(color, variety);
    case TargetKind::pedestrian:
      return person_model(color, variety);
    default:
      break;
  }
  ModelBuilder sphere;
  sphere.add_ellipsoid({0, 0, 0}, {1, 1, 1}, color, 48);
  sphere.scale(target.radius);
  return sphere;
}

}  // namespace

Mesh target_model(const Target& target) {
  return target_faces(target).finish(class_of(target.kind));
}

TargetRig target_rig(const Target& target) {
  return {{Model{{{target_model(target)}}}}};
}

Box3 target_box(const Target& target) {
  if (target.kind != TargetKind::sphere) return target_faces(target).bounds();
  return {Vec3::Constant(-target.radius), Vec3::Constant(target.radius)};
}

ModelKey model_key_of(const Target& target) {
  return {target.kind, target.color ? color_text(*target.color) : "", target.radius};
}

}  // namespace spokecity
