#pragma once

#include "sim/render/kernel/trace_lanes.h"

// What the things near a point do to its light. Each is a formula, so none adds noise.
namespace spokecity::kernel {
namespace {

/// Calls `visit(item)` for those whose boxes hold a point. An item must do nothing outside its box,
/// or a lane would depend on its neighbours.
template <typename Visit>
inline void for_each_near(const BvhNode* tree, const Triple& point, Visit visit) {
  if (tree == nullptr) return;
  const auto holds = [&point](const BvhNode& node, int child) {
    const auto beyond = [&](int axis, Floats x) {
      return greatest(node.lower[axis][child] - x, x - node.upper[axis][child]);
    };
    return bits_at_most(
               greatest(greatest(beyond(0, point.x), beyond(1, point.y)), beyond(2, point.z)),
               Floats{}) != 0;
  };
  walk_tree(tree, 0, 0, holds, visit, [] { return false; });
}

/// The share of the sky that vehicles, people and street furniture leave to a point.
inline Floats contact_openness(const PlacedTables& placed, const Triple& point, Ints instance) {
  Floats open = all(1.0F);
  for_each_near(placed.contact_tree, point, [&](std::int32_t i) {
    const ContactShadow& box = placed.contacts[i];
    const Triple local = through_rows(box.inverse, point - all(box.foot));
    const Floats outside =
        square_root(squared(greatest(magnitude(local.x) - box.core[0], Floats{})) +
                    squared(greatest(magnitude(local.y) - box.core[1], Floats{}))) -
        box.corner;
    const Floats near = saturated((box.reach - outside) * (1 / (1.12F * box.reach)));
    const Floats low =
        saturated(1.0F - local.z * (1 / box.height)) * saturated(2.0F + 3.0F * local.z);
    // Its own sides darken towards the ground alone.
    const Floats own = 0.6F * squared(squared(low));
    open *=
        1.0F - box.strength * (near * near * near) * (instance == all(box.instance) ? own : low);
  });
  return open;
}

/// The radiance of white at a point, from lamps. They cast no shadows.
inline Triple lamplight(const PlacedTables& placed, const Triple& point, const Triple& normal) {
  Triple light{};
  for_each_near(placed.lamp_tree, point, [&](std::int32_t i) {
    const PlacedLamp& lamp = placed.lamps[i];
    const Triple offset = all(lamp.position) - point;
    const Floats squares = dot(offset, offset);
    const Triple to_lamp = normalized(offset);
    const Floats cone =
        smooth_step((-dot(to_lamp, all(lamp.direction)) - lamp.rim) * (1.6F / (1 - lamp.rim)));
    const Floats fade = saturated(1.0F - squares * (1 / (lamp.reach * lamp.reach)));
    // Rough surfaces, roads above all, throw back more of a grazing light than Lambert's law says.
    const Floats cosine = dot(to_lamp, normal);
    const Floats facing = saturated(0.8F * cosine + 0.2F) * saturated(20.0F * cosine + 1.0F);
    light = light + all(lamp.intensity) * (cone * fade * facing / (squares + 9.0F));
  });
  return light;
}

}  // namespace
}  // namespace spokecity::kernel
