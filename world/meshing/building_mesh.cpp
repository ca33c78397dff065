#include <algorithm>

#include "world/geometry/triangulation.h"
#include "world/meshing/facade_mesh.h"
#include "world/meshing/object_meshes.h"
#include "world/meshing/texture_frame.h"
#include "world/solids.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// A convex piece of a solid's top, or of its underside if the ring is clockwise.
template <typename Corners>
void add_cap(const Corners& ring, const TopPlane& plane, const TextureFrame& frame,
             const Surface& surface, MeshBuilder& builder) {
  std::vector<MeshCorner> corners;
  corners.reserve(ring.size());
  for (const Vec2& point : ring) {
    corners.push_back({at_height(point, plane.at(point)), frame.uv_at(point)});
  }
  builder.add_face(surface, corners);
}

/// Along the first edge, which on a pitched roof is the eaves, and at true scale up the slope.
TextureFrame roof_frame(const Solid& solid, const TextureEntry& texture) {
  const Ring& ring = solid.footprint.outer;
  TextureFrame frame = true_scale_frame(texture, ring[0], (ring[1] - ring[0]).normalized());
  frame.v_axis *= std::sqrt(1 + solid.top.gradient.squaredNorm());
  return frame;
}

void add_top(const Solid& solid, const Polygon& area, const TextureEntry& texture, Color color,
             const Label& label, MeshBuilder& builder) {
  const TextureFrame frame = roof_frame(solid, texture);
  const Surface surface{texture.name, color, label};
  if (area.holes.empty() && area.outer.size() <= 4 && is_convex(area.outer)) {
    return add_cap(area.outer, solid.top, frame, surface, builder);
  }
  for (const Triangle2& triangle : triangles_of(area)) {
    add_cap(triangle, solid.top, frame, surface, builder);
  }
}

/// The outline with every corner moved inwards; nothing if that would turn an edge round.
std::optional<Polygon> inset_outline(const Polygon& outline, double distance) {
  bool reversed = false;
  const auto inset_ring = [&](const Ring& ring) {
    Polyline wrapped{ring.back()};
    wrapped.insert(wrapped.end(), ring.begin(), ring.end());
    wrapped.push_back(ring.front());
    const Polyline moved = offset_line(wrapped, distance);
    Ring inner(moved.begin() + 1, moved.end() - 1);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t next = (i + 1) % ring.size();
      const Ring border{ring[i], ring[next], inner[next], inner[i]};
      reversed = reversed || signed_area(border) <= 0 || !is_convex(border);
    }
    return inner;
  };
  Polygon inner{inset_ring(outline.outer)};
  for (const Ring& hole : outline.holes) inner.holes.push_back(inset_ring(hole));
  if (reversed || outline_fault(inner)) return std::nullopt;
  return inner;
}

/// A coping round the edge, flush with the roof, outlines a building from the air.
void add_flat_roof(const Solid& solid, const TextureEntry& texture, Color color,
                   const TextureEntry* coping, const Label& label, MeshBuilder& builder) {
  constexpr double coping_width = 0.5;
  const auto inner = coping != nullptr && area_of(solid.footprint) > 60
                         ? inset_outline(solid.footprint, coping_width)
                         : std::nullopt;
  add_top(solid, inner ? *inner : solid.footprint, texture, color, label, builder);
  if (!inner) return;
  const auto add_border = [&](const Ring& edge, const Ring& inside) {
    for (std::size_t i = 0; i < edge.size(); ++i) {
      const std::size_t next = (i + 1) % edge.size();
      add_cap(std::array{edge[i], edge[next], inside[next], inside[i]}, solid.top,
              true_scale_frame(*coping, edge[i], (edge[next] - edge[i]).normalized()),
              {coping->name, Color{}, label}, builder);
    }
  };
  add_border(solid.footprint.outer, inner->outer);
  for (std::size_t i = 0; i < inner->holes.size(); ++i) {
    add_border(solid.footprint.holes[i], inner->holes[i]);
  }
}

/// Where no other part holds a raised part up, it is seen from below.
void add_underside(const Building& building, const Volume& volume, const Polygon& outline,
                   double elevation, const FacadeStyle& style, MeshBuilder& builder) {
  const bool held = std::ranges::any_of(building.parts, [&](const Volume& other) {
    if (other.min_height >= volume.min_height ||
        other.height - other.roof_height < volume.min_height - 0.01) {
      return false;
    }
    const Polygon below = outline_of(other.footprint);
    return std::ranges::all_of(
        outline.outer, [&](const Vec2& corner) { return distance_to(below, corner) < 0.02; });
  });
  if (held) return;
  for (Triangle2 triangle : triangles_of(outline)) {
    std::ranges::reverse(triangle);
    add_cap(triangle, TopPlane{.height = elevation},
            true_scale_frame(*style.plinth, outline.outer[0], {1, 0}),
            {style.plinth->name, Color{}, style.label}, builder);
  }
}

void add_gables(const Ring& corner, double eaves, double ridge, const FacadeStyle& style,
                MeshBuilder& builder) {
  const TextureEntry& texture = style.blank != nullptr ? *style.blank : *style.plinth;
  for (const std::size_t side : {1, 3}) {
    const Vec2& a = corner[side];
    const Vec2& b = corner[(side + 1) % 4];
    add_plain_wall({at_height(a, eaves), at_height(b, eaves), at_height((a + b) / 2, ridge)},
                   texture, style.color, style.label, builder);
  }
}

void add_volume(const Building& building, const Volume& volume, double base, const Terrain& terrain,
                const TextureCatalogue& catalogue, Detail detail, Random& random,
                MeshBuilder& builder) {
  const Volume& dressed = volume.texture.empty() ? building.body : volume;
  const Label label{SemanticClass::building, building.id};
  const FacadeStyle style = facade_style(catalogue, dressed.texture, dressed.color, label);
  const bool machinery = style.upper->role == TextureRole::other && volume.roof_texture.empty();
  const TextureEntry& roof =
      machinery ? *style.upper
                : texture_named(catalogue, volume.roof_texture.empty() ? building.body.roof_texture
                                                                       : volume.roof_texture);
  const Color roof_color = shaded(Color{}, Random(0, "roof shade", building.id).uniform(0.8, 1));

  const std::vector<Solid> solids = solids_of(volume, building.id, base, terrain);
  const bool pitched = solids.size() > 1;
  const Polygon outline = pitched ? outline_of(volume.footprint) : solids[0].footprint;
  const double ridge = base + volume.height;
  const double eaves = ridge - (pitched ? volume.roof_height : 0);
  add_facades(outline, {solids[0].bottom, eaves, volume.min_height == 0, !pitched}, style, terrain,
              random, builder);
  if (volume.min_height > 0) {
    add_underside(building, volume, outline, solids[0].bottom, style, builder);
  }
  if (!pitched) {
    const bool coped = detail == Detail::full && !machinery;
    return add_flat_roof(solids[0], roof, roof_color,
                         coped ? &texture_named(catalogue, "kerb") : nullptr, label, builder);
  }
  for (const Solid& slope : solids)
    add_top(slope, slope.footprint, roof, roof_color, label, builder);
  if (volume.roof == RoofShape::gable) add_gables(outline.outer, eaves, ridge, style, builder);
}

}  // namespace

void add_building(const Building& building, const Terrain& terrain,
                  const TextureCatalogue& catalogue, Detail detail, MeshBuilder& builder) {
  const double base = base_of(building, terrain);
  std::uint64_t number = 0;
  for (const Volume& volume : volumes_of(building)) {
    Random random(building.id, "facade", number++);
    const bool small = volume.min_height > 0 && area_of(outline_of(volume.footprint)) < 12;
    if (small && detail != Detail::full) continue;
    add_volume(building, volume, base, terrain, catalogue, detail, random, builder);
  }
}

void add_wall(const Wall& wall, const Terrain& terrain, const TextureCatalogue& catalogue,
              MeshBuilder& builder) {
  const TextureEntry& texture =
      texture_named(catalogue, wall.texture.empty() ? "city-wall" : wall.texture);
  const Label label{SemanticClass::wall, wall.id};
  for (const Solid& piece : solids_of(wall, terrain)) {
    for_each_edge(piece.footprint, [&](const Vec2& a, const Vec2& b) {
      add_plain_wall({at_height(a, piece.bottom), at_height(b, piece.bottom),
                      at_height(b, piece.top.height), at_height(a, piece.top.height)},
                     texture, Color{}, label, builder);
    });
    add_top(piece, piece.footprint, texture, Color{}, label, builder);
  }
}

}  // namespace spokecity
