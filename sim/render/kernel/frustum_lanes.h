#pragma once

#include "sim/render/kernel/trace_lanes.h"

// Bounds on packets' rays, by interval arithmetic, and the walk of a wide tree with them. One test
// culls a node's children for a whole batch, and one more each child for all its packets.
namespace spokecity::kernel {
namespace {

using FourFloats = float __attribute__((vector_size(16)));

inline constexpr int child_lanes = lane_count < wide_bvh_width ? lane_count : wide_bvh_width;
using ChildFloats = float __attribute__((vector_size(4 * child_lanes)));

#ifdef __AVX2__
inline FourFloats least(FourFloats a, FourFloats b) {
  return _mm_min_ps(a, b);
}

inline FourFloats greatest(FourFloats a, FourFloats b) {
  return _mm_max_ps(a, b);
}
#endif

/// Combines the rays' values of one quantity, down to four.
template <typename Pick, typename Combine>
inline FourFloats folded(const RayGroups& rays, Pick pick, Combine combine) {
  Floats lanes = pick(rays.groups[0]);
#pragma GCC unroll 4
  for (int i = 1; i < group_count; ++i) lanes = combine(lanes, pick(rays.groups[i]));
#if defined(__AVX512BW__)
  const ChildFloats half =
      combine(__builtin_shufflevector(lanes, lanes, 0, 1, 2, 3, 4, 5, 6, 7),
              __builtin_shufflevector(lanes, lanes, 8, 9, 10, 11, 12, 13, 14, 15));
#else
  const ChildFloats half = lanes;
#endif
#ifdef __AVX2__
  return combine(__builtin_shufflevector(half, half, 0, 1, 2, 3),
                 __builtin_shufflevector(half, half, 4, 5, 6, 7));
#else
  return half;
#endif
}

/// Combines all the rays' values of each of x, y, z and a fourth quantity.
template <typename Pick, typename Combine>
inline FourFloats over_rays(const RayGroups& rays, Pick pick, Combine combine) {
  FourFloats rows[4];
#pragma GCC unroll 4
  for (int row = 0; row < 4; ++row)
    rows[row] = folded(rays, [&](const RayLanes& group) { return pick(group, row); }, combine);
  const auto paired = [&](FourFloats a, FourFloats b) {
    return combine(__builtin_shufflevector(a, b, 0, 2, 4, 6),
                   __builtin_shufflevector(a, b, 1, 3, 5, 7));
  };
  return paired(paired(rows[0], rows[1]), paired(rows[2], rows[3]));
}

inline unsigned children_at_most(ChildFloats a, ChildFloats b) {
#ifdef __AVX2__
  return _mm256_movemask_ps(reinterpret_cast<__m256>(a <= b));
#else
  return bits_at_most(a, b);
#endif
}

/// The frustums of a batch's packets, and after them one that holds them all.
struct Frustums {
  static constexpr int whole = batch_size;
  static constexpr int padded_count = 2 * batch_size;

  /// A ray can be beyond a box's lower side only if the last origin, moving at the highest
  /// direction, is; and likewise for the upper. Each gives a least or a greatest distance, by the
  /// direction's sign. The reciprocal for the other is not a number, and so bounds nothing.
  struct Side {
    float origin[padded_count];
    float to_entry[padded_count];
    float to_exit[padded_count];
  };
  alignas(64) Side sides[2][3];
  float far[padded_count];
  unsigned active = 0;
  unsigned wide = 0;  ///< The packets whose rays are so far apart that each is tested at a node.

  /// The least, then the greatest.
  FourFloats all_origins[2] = {FourFloats{} + farthest_reach, FourFloats{} - farthest_reach};
  FourFloats all_directions[2] = {all_origins[0], all_origins[1]};

  Frustums() {
    __builtin_memset(sides, 0, sizeof sides);
    __builtin_memset(far, 0, sizeof far);
  }

  void set(int index, const FourFloats (&origins)[2], const FourFloats (&directions)[2]) {
    const FourFloats unknown = FourFloats{} + __builtin_nanf("");
#pragma GCC unroll 2
    for (int side = 0; side < 2; ++side) {
      const FourFloats reciprocal =
          least(greatest(1.0F / (directions[1 - side] + 0.0F), FourFloats{} - 1e12F),
                FourFloats{} + 1e12F);
      const auto enters = side == 0 ? reciprocal > 0.0F : reciprocal < 0.0F;
      const FourFloats to_entry = enters ? reciprocal : unknown;
      const FourFloats to_exit = enters ? unknown : reciprocal;
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        sides[side][axis].origin[index] = origins[1 - side][axis];
        sides[side][axis].to_entry[index] = to_entry[axis];
        sides[side][axis].to_exit[index] = to_exit[axis];
      }
    }
    far[index] = origins[1][3];
  }

  void add(int index, const RayGroups& rays) {
    const auto of = [](Triple RayLanes::* triple) {
      return [triple](const RayLanes& group, int row) {
        const Triple& values = group.*triple;
        return row == 0 ? values.x : row == 1 ? values.y : row == 2 ? values.z : group.far;
      };
    };
    const auto lesser = [](auto a, auto b) { return least(a, b); };
    const auto greater = [](auto a, auto b) { return greatest(a, b); };
    const FourFloats origins[2] = {over_rays(rays, of(&RayLanes::origin), lesser),
                                   over_rays(rays, of(&RayLanes::origin), greater)};
    const FourFloats directions[2] = {over_rays(rays, of(&RayLanes::direction), lesser),
                                      over_rays(rays, of(&RayLanes::direction), greater)};
    set(index, origins, directions);
    active |= 1U << index;
    const auto apart = (origins[1] - origins[0] > 4.0F) | (directions[1] - directions[0] > 0.06F);
    wide |= (apart[0] | apart[1] | apart[2]) & (1U << index);
    all_origins[0] = least(all_origins[0], origins[0]);
    all_origins[1] = greatest(all_origins[1], origins[1]);
    all_directions[0] = least(all_directions[0], directions[0]);
    all_directions[1] = greatest(all_directions[1], directions[1]);
  }

  /// `planes(side, axis)` gives boxes' sides, and `pick(values)` frustums' values, lane by lane.
  template <typename Values, typename Planes, typename Pick>
  Values entry_to(Planes planes, Pick pick, Values& exit) const {
    Values entries[2] = {};
    Values exits[2] = {pick(far), pick(far)};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
#pragma GCC unroll 2
      for (int side = 0; side < 2; ++side) {
        const Values offset = planes(side, axis) - pick(sides[side][axis].origin);
        entries[side] = greatest(offset * pick(sides[side][axis].to_entry), entries[side]);
        exits[side] = least(offset * pick(sides[side][axis].to_exit), exits[side]);
      }
    }
    exit = least(exits[0], exits[1]);
    return greatest(entries[0], entries[1]);
  }

  /// A bit for each child that one frustum meets. No ray enters one before its entry.
  unsigned children_met(const WideNode& node, int frustum, float* entries) const {
    unsigned met = 0;
#pragma GCC unroll 2
    for (int at = 0; at < wide_bvh_width; at += child_lanes) {
      const auto planes = [&](int side, int axis) {
        ChildFloats values;
        __builtin_memcpy(&values, node.bounds[side][axis] + at, sizeof values);
        return values;
      };
      ChildFloats exit;
      const ChildFloats entry = entry_to(
          planes, [frustum](const float* values) { return values[frustum] - ChildFloats{}; }, exit);
      store(entries + at, entry);
      met |= children_at_most(entry, exit) << at;
    }
    return met;
  }

  /// A bit for each of these packets that meets one child.
  unsigned packets_met(const WideNode& node, int child, unsigned packets, float* entries) const {
    unsigned met = 0;
#pragma GCC unroll 4
    for (int at = 0; at < batch_size; at += lane_count) {
      Floats exit;
      const Floats entry =
          entry_to([&](int side, int axis) { return all(node.bounds[side][axis][child]); },
                   [at](const float* values) { return load(values + at); }, exit);
      store(entries + at, entry);
      met |= bits_at_most(entry, exit) << at;
    }
    return met & packets;
  }

  /// A bit for each packet that still reaches as far as its entry.
  unsigned reaching(const float* entries) const {
    unsigned bits = 0;
#pragma GCC unroll 4
    for (int at = 0; at < batch_size; at += lane_count)
      bits |= bits_at_most(load(entries + at), load(far + at)) << at;
    return bits;
  }

  void shorten(int index, const RayGroups& rays) {
    const auto greater = [](auto a, auto b) { return greatest(a, b); };
    FourFloats ends = folded(rays, [](const RayLanes& group) { return group.far; }, greater);
    ends = greatest(ends, __builtin_shufflevector(ends, ends, 2, 3, 0, 1));
    far[index] = greatest(ends[0], ends[1]);
  }
};

inline void prefetch_child(const WideNode* nodes, const CentredTriangle* triangles,
                           const WideNode& node, int child) {
  const char* start = reinterpret_cast<const char*>(nodes);
  if (node.count[child] == 0) start += sizeof(WideNode) * node.first[child];
  if (node.count[child] > 0) start = reinterpret_cast<const char*>(triangles + node.first[child]);
#pragma GCC unroll 4
  for (int line = 0; line < 4; ++line) __builtin_prefetch(start + 64 * line);
}

/// Calls `visit(node, child, packet)` for the leaves that each packet may meet, roughly from near
/// to far if `InOrder`. It returns whether it shortened any ray.
template <bool InOrder, typename Visit>
inline void walk_wide_tree(const WideNode* nodes, const CentredTriangle* triangles,
                           Frustums& frustums, const RayGroups* rays, Visit visit) {
  struct Waiting {
    const WideNode* parent;
    float entry;  ///< Of the first of its packets.
    std::uint16_t packets;
    std::uint16_t slot;  ///< Its depth times the tree's width, plus its place in its parent.
  };
  Waiting stack[wide_bvh_width * deepest_bvh];
  alignas(64) float entries[wide_bvh_width * deepest_bvh][batch_size];
  int size = 0;
  const auto open = [&](const WideNode& node, unsigned packets, int first_slot) {
    alignas(32) float own_entries[wide_bvh_width];
    const bool alone = (packets & (packets - 1)) == 0;
    const int below = size;
    for (unsigned children = frustums.children_met(
             node, alone ? __builtin_ctz(packets) : Frustums::whole, own_entries);
         children != 0; children &= children - 1) {
      const int child = __builtin_ctz(children);
      float* to = entries[first_slot + child];
      unsigned met = packets;
      if (alone) {
        for (int at = 0; at < batch_size; at += lane_count) store(to + at, all(own_entries[child]));
      } else {
        met = frustums.packets_met(node, child, packets, to);
        if (met == 0) continue;
      }
      const Waiting waiting{&node, to[__builtin_ctz(met)], static_cast<std::uint16_t>(met),
                            static_cast<std::uint16_t>(first_slot + child)};
      prefetch_child(nodes, triangles, node, child);
      int place = size++;
      for (; InOrder && place > below && stack[place - 1].entry < waiting.entry; --place)
        stack[place] = stack[place - 1];
      stack[place] = waiting;
    }
  };
  const WideNode* next = nodes;
  unsigned packets = frustums.active;
  for (int first_slot = 0;;) {
    open(*next, packets, first_slot);
    for (packets = 0; packets == 0;) {
      if (size == 0) return;
      const Waiting waiting = stack[--size];
      const WideNode& parent = *waiting.parent;
      const int child = waiting.slot % wide_bvh_width;
      packets = waiting.packets & frustums.reaching(entries[waiting.slot]);
      const bool is_leaf = parent.count[child] != 0;
      unsigned doubtful = is_leaf ? packets : packets & frustums.wide;
      for (; doubtful != 0; doubtful &= doubtful - 1) {
        const int packet = __builtin_ctz(doubtful);
        packets ^= (any_in_box(parent.bounds[0], parent.bounds[1], child, rays[packet]) ? 0U : 1U)
                   << packet;
      }
      for (; is_leaf && packets != 0; packets &= packets - 1) {
        const int packet = __builtin_ctz(packets);
        if (visit(parent, child, packet)) frustums.shorten(packet, rays[packet]);
      }
      next = nodes + parent.first[child];
      first_slot = waiting.slot - child + wide_bvh_width;
    }
  }
}

}  // namespace
}  // namespace spokecity::kernel
