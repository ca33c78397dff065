#include "world/meshing/ring_mesh.h"

#include "world/meshing/mesh_builder.h"

namespace spokecity {
namespace {

struct RingCorner {
  Vec3 position;
  Vec3 normal;
  WildShares shares;
  int post = -1;  ///< Its number in the block, if it is one.
};

using RingFace = std::vector<RingCorner>;

/// Moves the part of a convex face where a share is above 0 into `inside`.
void cut_ring_face(RingFace& face, int cover, RingFace& inside) {
  inside.clear();
  const auto is_in = [cover](const RingCorner& corner) { return corner.shares[cover] > 0; };
  if (std::ranges::none_of(face, is_in)) return;
  if (std::ranges::all_of(face, is_in)) return face.swap(inside);
  RingFace outside;
  for (std::size_t i = 0; i < face.size(); ++i) {
    const RingCorner& a = face[i];
    const RingCorner& b = face[(i + 1) % face.size()];
    (is_in(a) ? inside : outside).push_back(a);
    if (is_in(a) == is_in(b)) continue;
    // Always from the outer end, so that the neighbour gets the same bits.
    const RingCorner& from = is_in(a) ? b : a;
    const RingCorner& to = is_in(a) ? a : b;
    const double t = from.shares[cover] / (from.shares[cover] - to.shares[cover]);
    const RingCorner cut{from.position + t * (to.position - from.position),
                         (from.normal + t * (to.normal - from.normal)).normalized(),
                         from.shares + t * (to.shares - from.shares)};
    inside.push_back(cut);
    outside.push_back(cut);
  }
  face.swap(outside);
}

/// The faces of one material, which share their posts.
class RingSheet {
 public:
  RingSheet(GroundPatch patch, std::size_t posts, MeshBuilder& builder)
      : patch_(std::move(patch)),
        mesh_(&builder.mesh(patch_.material)),
        vertex_of_post_(posts, -1) {}

  void add(const RingFace& face) {
    if (face.size() < 3) return;
    const std::uint32_t hub = vertex_for(face[0]);
    std::uint32_t last = vertex_for(face[1]);
    for (std::size_t i = 2; i < face.size(); ++i) {
      const std::uint32_t next = vertex_for(face[i]);
      mesh_->triangles.push_back({hub, last, next});
      mesh_->labels.push_back({patch_.semantic, 0});
      last = next;
    }
  }

 private:
  std::uint32_t vertex_for(const RingCorner& corner) {
    if (corner.post >= 0 && vertex_of_post_[corner.post] >= 0) return vertex_of_post_[corner.post];
    const auto index = static_cast<int>(mesh_->vertices.size());
    if (corner.post >= 0) vertex_of_post_[corner.post] = index;
    const Vec2 point = plan_of(corner.position);
    const Vec3 normal = patch_.semantic == SemanticClass::water ? Vec3::UnitZ() : corner.normal;
    mesh_->vertices.push_back({corner.position.cast<float>(), normal.cast<float>(),
                               patch_.frame.uv_at(point).cast<float>(),
                               patch_.color ? patch_.color(point, normal) : Color{}});
    return index;
  }

  GroundPatch patch_;
  Mesh* mesh_;
  std::vector<int> vertex_of_post_;
};

}  // namespace

Meshes build_ring_block(const CellBlock& block, const Box2& left_out, const Terrain& terrain,
                        const LandCover& cover, const TextureCatalogue& catalogue) {
  const Grid& grid = terrain.grid_of(block.level);
  const Eigen::Array2i count = block.end - block.first + 1;
  std::vector<RingCorner> posts(count.prod());
  const auto post_at = [&](int column, int row) -> const RingCorner& {
    const int number = (row - block.first.y()) * count.x() + column - block.first.x();
    if (posts[number].post < 0) {
      const Vec2 point = grid.center(column, row);
      posts[number] = {at_height(point, terrain.post_height(block.level, column, row)),
                       smooth_ground_normal(terrain, point), cover.look().shares_at(point), number};
    }
    return posts[number];
  };

  MeshBuilder builder;
  RingSheet fields(cover.patchwork(), posts.size(), builder);
  RingSheet water(water_patch({}, catalogue), posts.size(), builder);
  std::vector<RingSheet> wild;
  wild.reserve(wild_covers.size());
  for (const WildCover each : wild_covers) {
    wild.emplace_back(cover.wild_patch(each, true), posts.size(), builder);
  }
  RingFace face;
  RingFace inside;
  const auto add_triangle = [&](const RingCorner& a, const RingCorner& b, const RingCorner& c) {
    face = {a, b, c};
    if (is_far_water(terrain, a.position.z(), b.position.z(), c.position.z()))
      return water.add(face);
    for (int top = static_cast<int>(wild.size()) - 1; top >= 0; --top) {
      cut_ring_face(face, top, inside);
      wild[top].add(inside);
    }
    fields.add(face);
  };
  any_cell_of(block, [&](int column, int row) {
    if (left_out.contains((grid.center(column, row) + grid.center(column + 1, row + 1)) / 2))
      return false;
    add_triangle(post_at(column, row), post_at(column + 1, row), post_at(column + 1, row + 1));
    add_triangle(post_at(column, row), post_at(column + 1, row + 1), post_at(column, row + 1));
    return false;
  });
  return builder.finish();
}

}  // namespace spokecity
