#pragma once

#include "sim/render/kernel/lanes.h"

// Packets of rays through one placed model. A whole packet takes each step together, so the hits
// are the same with every instruction set.
namespace spokecity::kernel {
namespace {

inline constexpr int group_count = packet_size / lane_count;

/// Rays end here at the latest. One that is finished ends as far behind its origin.
inline constexpr float farthest_reach = 1e18F;

struct RayLanes {
  Triple origin;
  Triple direction;
  Triple reciprocal;
  Floats near;
  Floats far;
};

struct RayGroups {
  RayLanes groups[group_count];
  int lead;  ///< The ray whose direction orders the boxes.

  int octant() const {
    const Triple& direction = groups[lead / lane_count].direction;
    const int lane = lead % lane_count;
    return (direction.x[lane] < 0 ? 1 : 0) | (direction.y[lane] < 0 ? 2 : 0) |
           (direction.z[lane] < 0 ? 4 : 0);
  }

  bool finished() const {
    unsigned alive = 0;
    for (const RayLanes& rays : groups) alive |= bits_at_most(rays.near, rays.far);
    return alive == 0;
  }
};

/// Both zeros count as positive.
inline Triple reciprocal_of(const Triple& direction) {
  const auto one = [](Floats x) { return clamped(1.0F / (x + 0.0F), -1e12F, 1e12F); };
  return {one(direction.x), one(direction.y), one(direction.z)};
}

/// Where each ray is within a box: nowhere, if its entry is beyond its exit.
struct Passage {
  Floats entry;
  Floats exit;
};

template <int Width>
inline Passage passage_through(const float (&lower)[3][Width], const float (&upper)[3][Width],
                               int child, const RayLanes& rays) {
  const auto reaching = [&](const float(&corner)[3][Width]) {
    return (Triple{all(corner[0][child]), all(corner[1][child]), all(corner[2][child])} -
            rays.origin) *
           rays.reciprocal;
  };
  const Triple to_lower = reaching(lower);
  const Triple to_upper = reaching(upper);
  return {greatest(greatest(least(to_lower.x, to_upper.x), least(to_lower.y, to_upper.y)),
                   greatest(least(to_lower.z, to_upper.z), rays.near)),
          least(least(greatest(to_lower.x, to_upper.x), greatest(to_lower.y, to_upper.y)),
                least(greatest(to_lower.z, to_upper.z), rays.far))};
}

template <int Width>
inline bool any_in_box(const float (&lower)[3][Width], const float (&upper)[3][Width], int child,
                       const RayGroups& rays) {
  unsigned bits = 0;
#pragma GCC unroll 4
  for (const RayLanes& group : rays.groups) {
    const Passage passage = passage_through(lower, upper, child, group);
    bits |= bits_at_most(passage.entry, passage.exit);
  }
  return bits != 0;
}

/// Calls `visit(item)` for the items of each leaf whose box `meets(node, child)`, roughly from near
/// to far, until `finished()` after a leaf.
template <typename Meets, typename Visit, typename Finished>
inline void walk_tree(const BvhNode* nodes, std::int32_t root, int octant, Meets meets, Visit visit,
                      Finished finished) {
  struct Entry {
    std::int32_t first;
    std::int32_t count;
  };
  Entry stack[bvh_width * deepest_bvh];
  stack[0] = {root, 0};
  for (int size = 1; size > 0;) {
    const Entry entry = stack[--size];
    if (entry.count > 0) {
      for (int i = 0; i < entry.count; ++i) visit(entry.first + i);
      if (finished()) return;
      continue;
    }
    const BvhNode& node = nodes[entry.first];
    unsigned met = 0;
#pragma GCC unroll 4
    for (int child = 0; child < bvh_width; ++child) met |= (meets(node, child) ? 1U : 0U) << child;
#pragma GCC unroll 4
    for (int place = 0; place < bvh_width; ++place) {
      const int child = node.order[octant] >> (2 * place) & 3;
      stack[size] = {node.first[child], node.count[child]};
      size += static_cast<int>(met >> child & 1);
    }
  }
}

/// With `AnyHit`, the walk ends when all the rays have.
template <bool AnyHit, typename Visit>
inline void walk_with_rays(const BvhNode* nodes, std::int32_t root, const RayGroups& rays,
                           Visit visit) {
  const auto meets = [&rays](const BvhNode& node, int child) {
    return any_in_box(node.lower, node.upper, child, rays);
  };
  walk_tree(nodes, root, rays.octant(), meets, visit,
            [&rays] { return AnyHit && rays.finished(); });
}

inline std::int32_t root_for(const SceneTables& scene, const PlacedModel& placed) {
  const ModelLevels& levels = scene.models.levels[placed.model];
  float squares = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const float offset = placed.position[axis] - scene.onlooker.position[axis];
    squares += offset * offset;
  }
  const float pixel =
      (__builtin_sqrtf(squares) / placed.scale - levels.radius) * scene.onlooker.pixel_angle;
  int level = 0;
  while (level + 1 < levels.count && levels.errors[level + 1] < pixel) ++level;
  return levels.roots[level];
}

/// Shortens the rays that meet the triangle, or with `AnyHit` finishes them. Returns those.
template <bool AnyHit>
inline Ints meet_triangle(const FlatTriangle& triangle, RayLanes& rays) {
  // Triangles overlap by this share of their size, so that no ray passes between two.
  constexpr float overlap = 2e-4F;
  const auto linear = [&triangle](int row, const Triple& v) {
    const float(&weights)[4] = triangle.rows[row];
    return v.x * weights[0] + v.y * weights[1] + v.z * weights[2];
  };
  const Floats along = -(linear(0, rays.origin) + triangle.rows[0][3]) / linear(0, rays.direction);
  const Triple point = rays.origin + rays.direction * along;
  const Floats second = linear(1, point) + triangle.rows[1][3];
  const Floats third = linear(2, point) + triangle.rows[2][3];
  const Floats inside = least(least(second, third), 1.0F - second - third) + overlap;
  const Ints met = least(inside, least(along - rays.near, rays.far - along)) > 0.0F;
  rays.far = met ? (AnyHit ? all(-farthest_reach) : along) : rays.far;
  return met;
}

/// Calls `hit(group, lanes, triangles)` for the rays that the model shortens or finishes.
template <bool AnyHit, typename Hit>
inline void meet_model(const SceneTables& scene, const PlacedModel& placed, RayGroups& rays,
                       Hit hit) {
  RayGroups local;
  local.lead = rays.lead;
  Floats skipped[group_count];
  Ints triangles[group_count];
  for (int group = 0; group < group_count; ++group) {
    const RayLanes& outer = rays.groups[group];
    const Triple origin = through_rows(placed.inverse, outer.origin - all(placed.position));
    const Triple direction = through_rows(placed.inverse, outer.direction);
    // Starting beside the model keeps the floats fine, however far off the eye is.
    const Floats skip = -dot(origin, direction) / greatest(dot(direction, direction), all(1e-20F));
    local.groups[group] = {origin + direction * skip, direction, reciprocal_of(direction),
                           outer.near - skip, outer.far - skip};
    skipped[group] = skip;
    triangles[group] = all(-1);
  }
  walk_with_rays<AnyHit>(scene.models.nodes, root_for(scene, placed), local, [&](std::int32_t i) {
#pragma GCC unroll 4
    for (int group = 0; group < group_count; ++group) {
      const Ints met = meet_triangle<AnyHit>(scene.models.triangles[i], local.groups[group]);
      triangles[group] = met ? all(i) : triangles[group];
    }
  });
  for (int group = 0; group < group_count; ++group) {
    const Ints met = triangles[group] >= 0;
    Floats& far = rays.groups[group].far;
    far = met ? local.groups[group].far + skipped[group] : far;
    hit(group, met, triangles[group] + scene.models.first_triangle);
  }
}

}  // namespace
}  // namespace spokecity::kernel
