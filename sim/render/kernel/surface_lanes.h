#pragma once

#include "sim/render/kernel/finish_lanes.h"

// From the triangle that a ray met to its depth, label, normal and colour.
namespace spokecity::kernel {
namespace {

struct CornerLanes {
  Triple position;
  TexturePoint uv;
  Ints normal;
  Ints color;
};

struct TriangleLanes {
  CornerLanes corners[3];
  Ints label;
  TextureLanes texture;
};

/// Where the models stand. The city's triangles stay where they are.
struct PlacementLanes {
  Triple axes[3];
  Triple position;
  Ints label;
  Ints tint;
  Ints lit_finish;
  Ints part;

  Triple turned(const Triple& v) const { return axes[0] * v.x + axes[1] * v.y + axes[2] * v.z; }

  /// Keeps a normal square to its surface, however the model is stretched.
  Triple turned_normal(const Triple& n) const {
    return normalized(cross(axes[1], axes[2]) * n.x + cross(axes[2], axes[0]) * n.y +
                      cross(axes[0], axes[1]) * n.z);
  }
};

/// Calls `put(lanes, value)` for each of a triangle's values, with the value in every lane.
template <typename Put>
inline void spread_triangle(const SceneTables& scene, std::int32_t index, TriangleLanes& lanes,
                            Put put) {
  const PackedTriangle& packed = scene.triangles[index];
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const PackedVertex& vertex = scene.vertices[packed.corners[i]];
    CornerLanes& corner = lanes.corners[i];
    put(corner.position.x, all(vertex.position[0]));
    put(corner.position.y, all(vertex.position[1]));
    put(corner.position.z, all(vertex.position[2]));
    put(corner.uv.u, all(vertex.uv[0]));
    put(corner.uv.v, all(vertex.uv[1]));
    put(corner.normal, all(vertex.normal));
    put(corner.color, all(vertex.color));
  }
  const TextureShape& shape = scene.textures[packed.texture];
  put(lanes.label, all(packed.label));
  put(lanes.texture.index, all(packed.texture));
  put(lanes.texture.width, all(shape.width));
  put(lanes.texture.height, all(shape.height));
  put(lanes.texture.top_level, all(shape.top_level));
}

/// Neighbouring rays mostly meet the same few triangles, so each is read once and spread over the
/// lanes that met it. A lane that met nothing gets the first of them.
inline TriangleLanes fetch_triangles(const SceneTables& scene, Ints triangle, Ints hit) {
  unsigned waiting = bits_of(hit);
  const std::int32_t first = triangle[__builtin_ctz(waiting)];
  TriangleLanes lanes;
  spread_triangle(scene, first, lanes, [](auto& to, auto value) { to = value; });
  for (waiting &= ~bits_of(triangle == first); waiting != 0;) {
    const std::int32_t index = triangle[__builtin_ctz(waiting)];
    const Ints same = triangle == index;
    waiting &= ~bits_of(same);
    spread_triangle(scene, index, lanes, [same](auto& to, auto value) { to = same ? value : to; });
  }
  return lanes;
}

inline void fetch_placements(const SceneTables& scene, Ints model, PlacementLanes& lanes) {
  for (unsigned waiting = bits_of(model >= 0); waiting != 0;) {
    const std::int32_t index = model[__builtin_ctz(waiting)];
    const Ints same = model == index;
    waiting &= ~bits_of(same);
    const PlacedModel& placed = index < scene.fixed.count
                                    ? scene.fixed.models[index]
                                    : scene.moving.models[index - scene.fixed.count];
    for (int i = 0; i < 3; ++i) lanes.axes[i] = choose(same, all(placed.axes[i]), lanes.axes[i]);
    lanes.position = choose(same, all(placed.position), lanes.position);
    lanes.label = same ? all(placed.label) : lanes.label;
    lanes.tint = same ? all(placed.tint) : lanes.tint;
    lanes.lit_finish =
        same ? all(std::int32_t{scene.lit_finishes[placed.signal]}) : lanes.lit_finish;
    lanes.part = same ? all(placed.part) : lanes.part;
  }
}

inline Triple unpacked_normal(Ints normal) {
  const auto part = [normal](int shift) {
    return as_floats(((normal >> shift) & 1023) - 511) * (1.0F / 511);
  };
  return {part(0), part(10), part(20)};
}

/// A ray's meeting with a triangle.
struct Meeting {
  Ints hit;
  Triple direction;
  Floats depth;
  Triple corner;  ///< The triangle's first, from which the next three are measured.
  Triple edges[2];
  Triple point;
  Triple facing;
  Triple normals[3];
  Ints tint;
  Ints lit_finish;
};

inline Triple lit_windows(const SceneTables& scene, const TriangleLanes& triangle,
                          const TexturePoint& offset, const Material& material) {
  Ints bays{};
  Ints floors{};
  for (int lane = 0; lane < lane_count; ++lane) {
    bays[lane] = scene.textures[triangle.texture.index[lane]].bays;
    floors[lane] = scene.textures[triangle.texture.index[lane]].floors;
  }
  const CornerLanes& first = triangle.corners[0];
  const TexturePoint room{(first.uv.u + offset.u) * as_floats(bays),
                          (first.uv.v + offset.v) * as_floats(floors)};
  return window_glow(material, room, triangle.label, first.normal, floors) *
         (bays > 0 ? all(scene.night) : Floats{});
}

inline void resolve_material(const SceneTables& scene, const TriangleLanes& triangle,
                             const Meeting& meeting, TextureFilter filter, int at, Packet& packet) {
  // The gradients of the second and third corners' weights.
  const Triple area = cross(meeting.edges[0], meeting.edges[1]);
  const Floats per_area = 1.0F / greatest(dot(area, area), all(1e-30F));
  const Triple to_second = cross(meeting.edges[1], area) * per_area;
  const Triple to_third = cross(area, meeting.edges[0]) * per_area;
  const CornerLanes(&corners)[3] = triangle.corners;
  const auto texture_change = [&](const Triple& move) {
    const Floats second = dot(move, to_second);
    const Floats third = dot(move, to_third);
    return TexturePoint{
        (corners[1].uv.u - corners[0].uv.u) * second + (corners[2].uv.u - corners[0].uv.u) * third,
        (corners[1].uv.v - corners[0].uv.v) * second + (corners[2].uv.v - corners[0].uv.v) * third};
  };
  const Floats travelled = meeting.hit ? meeting.depth + load(packet.travelled + at) : Floats{};
  const Floats per_approach = 1.0F / least(dot(meeting.direction, meeting.facing), all(-1e-6F));
  const auto footprint_side = [&](const Triple& turn) {
    const Floats slide = dot(turn, meeting.facing) * per_approach;
    return texture_change((turn - meeting.direction * slide) * travelled);
  };
  const TexturePoint offset = texture_change(meeting.point);
  const Material material = filter_texture(
      scene, triangle.texture,
      {fraction(corners[0].uv.u) + offset.u, fraction(corners[0].uv.v) + offset.v},
      footprint_side(load(packet.across, at)), footprint_side(load(packet.down, at)), filter);

  const Floats second = saturated(dot(meeting.point, to_second));
  const Floats third = saturated(dot(meeting.point, to_third));
  const auto between = [&](const Triple& a, const Triple& b, const Triple& c) {
    return a + (b - a) * second + (c - a) * third;
  };
  Triple tint = linear_from_packed(corners[0].color);
  if (any((corners[1].color != corners[0].color) | (corners[2].color != corners[0].color))) {
    tint =
        between(tint, linear_from_packed(corners[1].color), linear_from_packed(corners[2].color));
  }
  FinishedSurface surface{{material.albedo * tint, material.gloss}, material.gloss, {}};
  if (scene.night > 0) surface.glow = lit_windows(scene, triangle, offset, material);
  const Ints finish = (corners[0].color >> 24) & meeting.hit;
  if (any(finish != 0)) {
    apply_finish(finish, meeting.tint, meeting.lit_finish, travelled * scene.onlooker.pixel_angle,
                 scene.night, surface);
  }

  // A leaf has its clump's normal on both its sides.
  const Ints leaf = finish == leaf_finish;
  Triple normal = normalized(between(meeting.normals[0], meeting.normals[1], meeting.normals[2]));
  normal = normal * (((dot(normal, meeting.facing) < 0.0F) & ~leaf) != 0 ? all(-1.0F) : all(1.0F));

  // Shadow rays start on the curved surface that the corners' normals imply, or its facets would
  // shade one another.
  const auto bulge = [](const Triple& from_corner, const Triple& corner_normal) {
    return corner_normal * clamped(-dot(from_corner, corner_normal) - 0.01F, 0, 0.5F);
  };
  const Triple curve = between(bulge(meeting.point, meeting.normals[0]),
                               bulge(meeting.point - meeting.edges[0], meeting.normals[1]),
                               bulge(meeting.point - meeting.edges[1], meeting.normals[2]));
  const Floats rounding = (magnitude(meeting.corner.x) + magnitude(meeting.corner.y)) * 1e-6F;
  const Floats clearance = 0.004F + rounding + meeting.depth * 2e-5F;
  const Triple lift = choose(leaf, Triple{}, curve + meeting.facing * clearance);
  const Triple lifted = meeting.corner + (meeting.point + lift);

  store(packet.normal, at, choose(meeting.hit, normal, Triple{}));
  store(packet.lifted, at, choose(meeting.hit, lifted, Triple{}));
  store(packet.albedo, at, choose(meeting.hit, surface.material.albedo, Triple{}));
  store(packet.glow, at, surface.glow);
  store(packet.gloss + at, meeting.hit ? surface.material.gloss : Floats{});
  store(packet.traced_gloss + at, meeting.hit ? surface.traced_gloss : Floats{});
  store(packet.finish + at, finish);
}

inline void resolve_lanes(const SceneTables& scene, TextureFilter filter, int at, Packet& packet) {
  const Hits& hits = packet.hits;
  const Ints hit = (load(hits.triangle + at) >= 0) & load(packet.rays.active + at);
  if (!any(hit)) {
    store(packet.depth + at, Floats{});
    store(packet.label + at, Ints{});
    store(packet.part + at, Ints{});
    store(packet.gloss + at, Floats{});
    store(packet.traced_gloss + at, Floats{});
    store(packet.finish + at, Ints{});
    store(packet.facing, at, Triple{});
    store(packet.normal, at, Triple{});
    store(packet.lifted, at, Triple{});
    store(packet.albedo, at, Triple{});
    return;
  }
  const Ints model = hit ? load(hits.model + at) : all(-1);
  const TriangleLanes triangle =
      fetch_triangles(scene, hit ? load(hits.triangle + at) : all(-1), hit);

  Meeting meeting;
  meeting.hit = hit;
  meeting.direction = direction_of(packet.rays, at);
  meeting.corner = triangle.corners[0].position;
  for (int i = 0; i < 2; ++i) meeting.edges[i] = triangle.corners[i + 1].position - meeting.corner;
  for (int i = 0; i < 3; ++i) meeting.normals[i] = unpacked_normal(triangle.corners[i].normal);
  meeting.tint = all(0xffffff);
  meeting.lit_finish = Ints{};
  Ints label = triangle.label;
  Ints part{};
  if (any(model >= 0)) {
    const Floats one = all(1.0F);
    const Floats zero{};
    PlacementLanes placement{
        {{one, zero, zero}, {zero, one, zero}, {zero, zero, one}}, {}, label, meeting.tint, {}, {}};
    fetch_placements(scene, model, placement);
    meeting.corner = placement.position + placement.turned(meeting.corner);
    for (Triple& edge : meeting.edges) edge = placement.turned(edge);
    for (Triple& normal : meeting.normals)
      normal = choose(model >= 0, placement.turned_normal(normal), normal);
    meeting.tint = placement.tint;
    meeting.lit_finish = placement.lit_finish;
    label = placement.label;
    part = placement.part;
  }

  const Triple from_corner = origin_of(packet.rays, at) - meeting.corner;
  const Triple front = normalized(cross(meeting.edges[0], meeting.edges[1]));
  const Floats approach = dot(meeting.direction, front);
  const Floats exact = -dot(from_corner, front) / approach;

  // A triangle seen edge on has no useful plane.
  const Floats traced = hit ? load(packet.rays.far + at) : Floats{};
  const Ints sound = (magnitude(exact - traced) < 0.01F + 1e-4F * traced) & (exact > 0.0F) & hit;
  meeting.depth = sound ? exact : traced;
  meeting.point = from_corner + meeting.direction * meeting.depth;
  meeting.facing = front * (approach > 0.0F ? all(-1.0F) : all(1.0F));

  store(packet.depth + at, meeting.depth);
  store(packet.label + at, label & hit);
  store(packet.part + at, part);
  store(packet.facing, at, choose(hit, meeting.facing, Triple{}));
  if (filter.most_taps > 0) resolve_material(scene, triangle, meeting, filter, at, packet);
}

}  // namespace
}  // namespace spokecity::kernel
