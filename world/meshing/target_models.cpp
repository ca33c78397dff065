#include "world/meshing/target_models.h"

#include "world/meshing/models/moving_rigs.h"
#include "world/meshing/models/street_models.h"
#include "world/meshing/target_color.h"

namespace spokecity {

Color shown_color_of(const Target& target) {
  // In the order of the kinds.
  constexpr std::array<Color, target_kind_names.size()> usual_colors{
      rgb(0xff002a), rgb(0x1f5fae), rgb(0xb4b8bd), rgb(0xb8352e),
      rgb(0xeeeeec), rgb(0x25508f), rgb(0xa81c20), rgb(0x25508f)};
  return target.color.value_or(usual_colors[static_cast<std::size_t>(target.kind)]);
}

namespace {

bool has_rigid_model(const Target& target) {
  return target.kind == TargetKind::sphere ||
         (target.variant == 0 && target.kind <= TargetKind::pedestrian);
}

bool is_driven_target(const Target& target) {
  return !has_rigid_model(target) && target.kind != TargetKind::pedestrian &&
         !std::holds_alternative<Still>(target.move);
}

ModelBuilder rigid_target_faces(const Target& target) {
  const Color color = shown_color_of(target);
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
  Mesh whole;
  for (const Model& part : target_rig(target).parts) {
    const Mesh& mesh = part.levels.front().mesh;
    const auto first = static_cast<std::uint32_t>(whole.vertices.size());
    whole.vertices.insert(whole.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
    whole.labels.insert(whole.labels.end(), mesh.labels.begin(), mesh.labels.end());
    for (const auto& [a, b, c] : mesh.triangles)
      whole.triangles.push_back({first + a, first + b, first + c});
  }
  return whole;
}

TargetRig target_rig(const Target& target) {
  if (has_rigid_model(target)) {
    const ModelBuilder faces = rigid_target_faces(target);
    Model body{{{faces.finish(class_of(target.kind))}}};
    if (target.kind == TargetKind::bus || target.kind == TargetKind::car) {
      const Vec3 corner = faces.bounds().max();
      body.lamps = headlights_at({corner.x(), 0.55 * corner.y(), 0.7});
    }
    return {{std::move(body)}};
  }
  if (target.kind == TargetKind::pedestrian)
    return walker_rig(target.variant, shown_color_of(target));
  return vehicle_rig(target.kind, target.variant, shown_color_of(target), is_driven_target(target));
}

Box3 target_box(const Target& target) {
  if (target.kind == TargetKind::sphere) {
    return {Vec3::Constant(-target.radius), Vec3::Constant(target.radius)};
  }
  if (has_rigid_model(target)) return rigid_target_faces(target).bounds();
  if (target.kind == TargetKind::pedestrian) return walker_box(target.variant);
  return vehicle_box(target.kind, target.variant, is_driven_target(target));
}

ModelKey model_key_of(const Target& target) {
  return {target.kind, target.color ? color_text(*target.color) : "", target.radius, target.variant,
          is_driven_target(target)};
}

}  // namespace spokecity
