#pragma once

#include "sim/render/kernel/frustum_lanes.h"

// Packets of rays through a whole scene: the city's triangles, and the models placed in it.
namespace spokecity::kernel {
namespace {

/// Where rays cross a triangle's plane.
struct Crossing {
  Floats along;
  Floats approach;
  Floats inside;  ///< The distance in the plane to the nearest edge; negative outside.
};

inline Crossing crossing_of(const CentredTriangle& triangle, const RayLanes& rays) {
  const Triple origin = rays.origin - all(triangle.center);
  const Floats approach = dot(rays.direction, all(triangle.normal));
  const Floats along = -dot(origin, all(triangle.normal)) / approach;
  const Triple outwards = through_rows(triangle.outwards, origin + rays.direction * along);
  return {
      along, approach,
      triangle.inradius + along * 3e-7F - greatest(greatest(outwards.x, outwards.y), outwards.z)};
}

/// `near` is that of the rays which count.
inline Ints is_met(const Crossing& crossing, Floats near, Floats far) {
  return least(crossing.inside, least(crossing.along - near, far - crossing.along)) > 0.0F;
}

/// Returns whether any ray met it.
template <bool AnyHit>
inline bool meet_city_leaf(const SceneTables& scene, const WideNode& node, int child,
                           RayGroups& rays, Hits* hits) {
  const std::int32_t first = node.first[child];
  const std::int32_t end = first + node.count[child];
  __builtin_prefetch(scene.city_triangles + end - 1);
  __builtin_prefetch(scene.city_triangles + end - 1 - (end - first) / 4);
  if constexpr (!AnyHit) {
    __builtin_prefetch(scene.triangles + first);
    __builtin_prefetch(scene.triangles + end - 1);
  }
  bool found = false;
#pragma GCC unroll 1
  for (int group = 0; group < group_count; ++group) {
    // The box keeps a sliver's margin from reaching far beyond its point.
    const Passage passage =
        passage_through(node.bounds[0], node.bounds[1], child, rays.groups[group]);
    if (bits_at_most(passage.entry, passage.exit) == 0) continue;
    RayLanes lanes = rays.groups[group];
    const Floats near = passage.entry <= passage.exit ? lanes.near : all(farthest_reach);
    Ints triangles = all(-1);
    Floats approach{};
    for (std::int32_t i = first; i < end; ++i) {
      const Crossing crossing = crossing_of(scene.city_triangles[i], lanes);
      const Ints met = is_met(crossing, near, lanes.far);
      lanes.far = met ? (AnyHit ? all(-farthest_reach) : crossing.along) : lanes.far;
      triangles = met ? all(i) : triangles;
      approach = met ? crossing.approach : approach;
    }
    const int at = group * lane_count;
    if (!AnyHit && node.semantic[child] == wire_class) {
      for (std::int32_t i = first; i < end; ++i) {
        Crossing crossing = crossing_of(scene.city_triangles[i], lanes);
        crossing.inside += crossing.along * scene.onlooker.pixel_angle;
        store(hits->by_wire + at,
              load(hits->by_wire + at) | is_met(crossing, near, rays.groups[group].far));
      }
    }
    rays.groups[group].far = lanes.far;
    found |= any(triangles >= 0);
    if constexpr (!AnyHit) {
      const auto put = [&](auto* to, auto values) {
        store(to + at, triangles >= 0 ? values : load(to + at));
      };
      put(hits->triangle, triangles);
      put(hits->model, all(-1));
      put(hits->approach, approach);
    }
  }
  return found;
}

/// A ray that is not active follows one that is, so as not to widen the frustum. Returns whether
/// any is active.
inline bool gather_rays(const Rays& from, RayGroups& rays) {
  unsigned alive = 0;
  for (int at = 0; at < packet_size; at += lane_count)
    alive |= bits_of(load(from.active + at)) << at;
  if (alive == 0) return false;
  rays.lead = __builtin_ctz(alive);
#pragma GCC unroll 4
  for (int group = 0; group < group_count; ++group) {
    const int at = group * lane_count;
    const Ints wanted = load(from.active + at);
    const auto or_lead = [&](const float(&values)[3][packet_size]) {
      return choose(
          wanted, load(values, at),
          {all(values[0][rays.lead]), all(values[1][rays.lead]), all(values[2][rays.lead])});
    };
    const Triple direction = or_lead(from.direction);
    rays.groups[group] = {
        or_lead(from.origin), direction, reciprocal_of(direction),
        wanted ? load(from.near + at) : Floats{},
        wanted ? least(load(from.far + at), all(farthest_reach)) : all(-farthest_reach)};
  }
  return true;
}

/// `first` is the number in `hits` of the first of `placed`. Returns whether any ray met it.
template <bool AnyHit>
inline bool meet_object(const SceneTables& scene, const PlacedTables& placed, std::int32_t first,
                        const WideNode& node, int child, RayGroups& rays, Hits* hits) {
  bool found = false;
  for (std::int32_t i = node.first[child]; i < node.first[child] - node.count[child]; ++i) {
    meet_model<AnyHit>(scene, placed.models[i], rays, [&](int group, Ints met, Ints triangles) {
      found |= any(met);
      if constexpr (!AnyHit) {
        const int at = group * lane_count;
        store(hits->triangle + at, met ? triangles : load(hits->triangle + at));
        store(hits->model + at, met ? all(first + i) : load(hits->model + at));
      }
    });
  }
  return found;
}

/// `rays_of` and `hits_of` take a packet's number.
template <bool AnyHit, typename RaysOf, typename HitsOf>
inline void trace_scene(const SceneTables& scene, int count, RaysOf rays_of, HitsOf hits_of) {
  RayGroups rays[batch_size];
  Frustums frustums;
  for (int i = 0; i < count; ++i) {
    if (gather_rays(rays_of(i), rays[i])) frustums.add(i, rays[i]);
  }
  if (frustums.active == 0) return;
  frustums.set(Frustums::whole, frustums.all_origins, frustums.all_directions);
#pragma GCC unroll 1
  for (int moves = 0; moves < 2; ++moves) {
    const PlacedTables& placed = moves != 0 ? scene.moving : scene.fixed;
    if (placed.tree == nullptr) continue;
    const auto visit = [&](const WideNode& node, int child, int packet) {
      if ((scene.onlooker.unseen >> node.semantic[child] & 1) != 0) return false;
      if (node.count[child] > 0)
        return meet_city_leaf<AnyHit>(scene, node, child, rays[packet], hits_of(packet));
      return meet_object<AnyHit>(scene, placed, moves * scene.fixed.count, node, child,
                                 rays[packet], hits_of(packet));
    };
    walk_wide_tree<!AnyHit>(placed.tree, scene.city_triangles, frustums, rays, visit);
  }
  for (unsigned left = frustums.active; left != 0; left &= left - 1) {
    const int i = __builtin_ctz(left);
    for (int group = 0; group < group_count; ++group)
      store(rays_of(i).far + group * lane_count, rays[i].groups[group].far);
  }
}

[[gnu::flatten]] inline void intersect(const SceneTables& scene, Packet* packets, int count) {
  for (int i = 0; i < count; ++i) {
    for (int at = 0; at < packet_size; at += lane_count) {
      store(packets[i].hits.triangle + at, all(-1));
      store(packets[i].hits.model + at, all(-1));
      store(packets[i].hits.by_wire + at, Ints{});
    }
  }
  trace_scene<false>(
      scene, count, [packets](int i) -> Rays& { return packets[i].rays; },
      [packets](int i) { return &packets[i].hits; });
}

[[gnu::flatten]] inline void occlude(const SceneTables& scene, Probes* probes, int count) {
  trace_scene<true>(
      scene, count, [probes](int i) -> Rays& { return probes[i]; },
      [](int /*i*/) -> Hits* { return nullptr; });
}

}  // namespace
}  // namespace spokecity::kernel
