#include "world/meshing/far_mesh.h"

#include <algorithm>

#include "world/meshing/ground_look.h"
#include "world/meshing/ground_patches.h"
#include "world/meshing/road_pieces.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// From afar a texture is its average colour, which its family's name is enough to tell.
Color distant_color(std::string_view texture) {
  static constexpr std::array<std::pair<std::string_view, Color>, 11> families{
      {{"glass", rgb(0x64798a)},
       {"brick", rgb(0x8e6654)},
       {"roof-tile", rgb(0x96604a)},
       {"roof-slate", rgb(0x585c62)},
       {"roof", rgb(0x84827e)},
       {"park", rgb(0x5f7a42)},
       {"garden", rgb(0x5a7242)},
       {"field", rgb(0x8e8e54)},
       {"water", rgb(0x3c5c6c)},
       {"sand", rgb(0xc0b08c)},
       {"car-park", rgb(0x606062)}}};
  const auto found = std::ranges::find_if(
      families, [&](const auto& family) { return texture.starts_with(family.first); });
  return found != families.end() ? found->second : rgb(0xa09a90);
}

Color far_ground_color(const Vec2& point, const Vec3& normal,
                       const std::vector<GroundPatch>& patches) {
  const auto top =
      std::find_if(patches.rbegin(), patches.rend() - 1, [&](const GroundPatch& patch) {
        return patch.material != imagery_material &&
               std::ranges::any_of(patch.shapes,
                                   [&](const Polygon& shape) { return contains(shape, point); });
      });
  // The shade stands in for a pale texture.
  return top->color ? shaded(top->color(point, normal), 0.86) : distant_color(top->material);
}

void add_far_ground(const Box2& box, const std::vector<GroundPatch>& patches,
                    const Terrain& terrain, double spacing, MeshBuilder& builder) {
  const Eigen::Array2i cells = (box.sizes() / spacing).array().round().max(1).cast<int>();
  const Vec2 step = box.sizes().array() / cells.cast<double>();
  // One more ring of vertices, dropped straight down from the edge, is the skirt.
  const std::uint32_t stride = cells.x() + 3;
  std::vector<Vertex> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  for (int row = -1; row <= cells.y() + 1; ++row) {
    for (int column = -1; column <= cells.x() + 1; ++column) {
      const Vec2 cell(std::clamp(column, 0, cells.x()), std::clamp(row, 0, cells.y()));
      const Vec2 point = box.min() + step.cwiseProduct(cell);
      const double drop = cell == Vec2(column, row) ? 0 : spacing / 4;
      const Vec3 normal = smooth_ground_normal(terrain, point);
      const auto here = static_cast<std::uint32_t>(vertices.size());
      vertices.push_back({at_height(point, terrain.height_at(point) - drop).cast<float>(),
                          normal.cast<float>(),
                          {0, 0},
                          far_ground_color(point, normal, patches)});
      if (row < 0 || column < 0) continue;
      triangles.push_back({here - stride - 1, here - stride, here});
      triangles.push_back({here - stride - 1, here, here - 1});
    }
  }
  builder.add_triangles("", {SemanticClass::ground, 0}, vertices, triangles);
}

/// A ribbon held clear of the coarse ground, which may lie above the true ground.
void add_far_road(const RoadPiece& piece, const Terrain& terrain, double spacing,
                  MeshBuilder& builder) {
  if (piece.road->type == RoadType::path) return;
  const Surface surface{"", rgb(0x707072), {SemanticClass::road, 0}};
  const auto lifted = [&](const Vec2& point) {
    return MeshCorner{at_height(point, terrain.height_at(point) + spacing / 25)};
  };
  for (std::size_t i = 1; i < piece.points.size(); ++i) {
    const Vec2 along = piece.points[i] - piece.points[i - 1];
    const Vec2 side = left_of(along.normalized()) * half_span_of(*piece.road);
    const int steps = static_cast<int>(along.norm() / spacing / 2) + 1;
    for (int step = 0; step < steps; ++step) {
      const Vec2 from = piece.points[i - 1] + along * step / steps;
      const Vec2 to = from + along / steps;
      builder.add_face(surface, {lifted(from - side), lifted(to - side), lifted(to + side),
                                 lifted(from + side)});
    }
  }
}

void add_far_prism(const Ring& ring, double bottom, double top, const Surface& walls,
                   const Surface& roof, MeshBuilder& builder) {
  std::vector<MeshCorner> cap;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    builder.add_face(
        walls,
        {{at_height(a, bottom)}, {at_height(b, bottom)}, {at_height(b, top)}, {at_height(a, top)}});
    cap.push_back({at_height(a, top)});
  });
  builder.add_face(roof, cap);
}

/// The smallest rectangle round a footprint that lies along its first edge.
Ring box_round(const Footprint& footprint) {
  Ring ring = outline_of(footprint).outer;
  if (ring.size() <= 4 && is_convex(ring)) return ring;
  const Eigen::Rotation2Dd world_from_edge(rotation_of(ring[1] - ring[0]));
  Box2 box;
  for (const Vec2& corner : ring) box.extend(world_from_edge.inverse() * corner);
  return corners_of(Rectangle{world_from_edge * box.center(), box.sizes().x(), box.sizes().y(),
                              world_from_edge.angle()});
}

void add_far_building(const Building& building, const Terrain& terrain, MeshBuilder& builder) {
  const Label label{SemanticClass::building, building.id};
  const Surface walls{"", distant_color(building.body.texture), label};
  const Surface roof{"", distant_color(building.body.roof_texture), label};
  const double base = base_of(building, terrain);
  // Only a tall building's parts can be told apart.
  const bool whole = building.body.height < 30;
  for (const Volume& volume : whole ? std::span(&building.body, 1) : volumes_of(building)) {
    if (!whole && volume.height - volume.min_height < 6) continue;
    add_far_prism(box_round(volume.footprint), base + volume.min_height - 3,
                  base + volume.height - volume.roof_height / 2, walls, roof, builder);
  }
}

}  // namespace

void add_far_tile(const Box2& box, const TileContent& content, const std::vector<GroundPatch>& land,
                  const Terrain& terrain, double spacing, MeshBuilder& builder) {
  add_far_ground(box, land, terrain, spacing, builder);
  for (const RoadPiece& piece : road_pieces_in(content, box)) {
    add_far_road(piece, terrain, spacing, builder);
  }
  for (const auto& building : content.buildings) add_far_building(*building, terrain, builder);
  for (const auto& wall : content.walls) {
    const Surface stone{"", distant_color(wall->texture), {SemanticClass::wall, wall->id}};
    for (const Solid& piece : solids_of(*wall, terrain)) {
      add_far_prism(piece.footprint.outer, piece.bottom, piece.top.height, stone, stone, builder);
    }
  }
}

}  // namespace spokecity
