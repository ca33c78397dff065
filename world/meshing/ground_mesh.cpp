#include "world/meshing/ground_mesh.h"

#include <bit>
#include <unordered_map>

#include "world/geometry/convex_pieces.h"
#include "world/geometry/polygon_ops.h"
#include "world/meshing/ground_look.h"

namespace spokecity {
namespace {

bool has_straight_corner(const Ring& ring) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2& corner = ring[(i + 1) % ring.size()];
    const Vec2 in = corner - ring[i];
    const Vec2 out = ring[(i + 2) % ring.size()] - corner;
    if (in.dot(out) > 0 && cross(in, out) < 1e-4 * in.dot(out)) return true;
  }
  return false;
}

/// Lays flat pieces of one patch on the terrain, sharing their vertices.
class PatchDraper {
 public:
  PatchDraper(const GroundPatch& patch, const Terrain& terrain, const Vec2& near,
              MeshBuilder& builder)
      : patch_(patch),
        terrain_(terrain),
        mesh_(builder.mesh(patch.material)),
        // Taking whole repeats off keeps the coordinates small enough for floats.
        repeats_(patch.material == imagery_material
                     ? Vec2(0, 0)
                     : Vec2(patch.frame.uv_at(near).array().floor())) {}

  void add_piece(const Ring& piece) {
    // A fan from a straight corner's neighbour would hold triangles with no area.
    const bool from_middle = piece.size() > 3 && has_straight_corner(piece);
    const std::uint32_t hub = vertex_at(from_middle ? centroid_of(piece) : piece[0]);
    for_each_edge(piece, [&](const Vec2& a, const Vec2& b) {
      const std::uint32_t first = vertex_at(a);
      add_triangle(hub, first, vertex_at(b));
    });
  }

  void add_skirt(const Vec2& a, const Vec2& b, double depth) {
    const std::uint32_t top_a = vertex_at(a);
    const std::uint32_t top_b = vertex_at(b);
    const auto low_a = static_cast<std::uint32_t>(mesh_.vertices.size());
    for (const std::uint32_t top : {top_a, top_b}) {
      mesh_.vertices.push_back(Vertex(mesh_.vertices[top]));
      mesh_.vertices.back().position.z() -= depth;
    }
    add_triangle(top_a, low_a, low_a + 1);
    add_triangle(top_a, low_a + 1, top_b);
  }

 private:
  void add_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    if (a == b || b == c || c == a) return;
    mesh_.triangles.push_back({a, b, c});
    mesh_.labels.push_back({patch_.semantic, 0});
  }

  Color color_at(const Vec2& point, const Vec3& normal) const {
    if (patch_.color) return patch_.color(point, normal);
    const bool mottled =
        patch_.semantic == SemanticClass::ground && patch_.material != imagery_material;
    return mottled ? mottle_color(point) : Color{};
  }

  std::uint32_t vertex_at(const Vec2& exact) {
    const std::array stored{static_cast<float>(exact.x()), static_cast<float>(exact.y())};
    const auto [found, fresh] =
        indices_.try_emplace(std::bit_cast<std::uint64_t>(stored), mesh_.vertices.size());
    if (fresh) {
      // The height follows from the stored floats, so every patch that has this point agrees on it.
      const Vec2 point(stored[0], stored[1]);
      const Vec3 normal = smooth_ground_normal(terrain_, point);
      mesh_.vertices.push_back({terrain_.point_at(point).cast<float>(), normal.cast<float>(),
                                (patch_.frame.uv_at(point) - repeats_).cast<float>(),
                                color_at(point, normal)});
    }
    return found->second;
  }

  const GroundPatch& patch_;
  const Terrain& terrain_;
  Mesh& mesh_;
  Vec2 repeats_;
  std::unordered_map<std::uint64_t, std::uint32_t> indices_;
};

/// The faces into which the patches' outlines divide the box.
Polygons ground_faces(const Box2& box, const std::vector<GroundPatch>& patches) {
  std::vector<Polyline> lines;
  const auto add_ring = [&](const Ring& ring) {
    if (bounds_of(ring).intersects(box)) lines.push_back(closed_line(ring));
  };
  add_ring(corners_of(box));
  for (const GroundPatch& patch : patches) {
    for (const Polygon& shape : patch.shapes) {
      add_ring(shape.outer);
      for (const Ring& hole : shape.holes) add_ring(hole);
    }
  }
  if (lines.size() == 1) return {{corners_of(box)}};
  return faces_between(lines);
}

/// Finds the patch that shows at a point.
class PatchFinder {
 public:
  explicit PatchFinder(const std::vector<GroundPatch>& patches) : patches_(patches) {
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      for (const Polygon& shape : patches[patch].shapes) {
        shapes_.push_back({patch, &shape, bounds_of(shape)});
      }
    }
  }

  /// The number of patches, for bare ground.
  std::size_t patch_at(const Vec2& point) const {
    std::size_t top = patches_.size();
    for (const auto& [patch, shape, bounds] : shapes_) {
      const std::string_view wanted = patches_[patch].only_on;
      if (!bounds.contains(point)) continue;
      if (!wanted.empty() && (top == patches_.size() || patches_[top].material != wanted)) continue;
      if (contains(*shape, point)) top = patch;
    }
    return top;
  }

 private:
  struct Shape {
    std::size_t patch;
    const Polygon* polygon;
    Box2 bounds;
  };

  const std::vector<GroundPatch>& patches_;
  std::vector<Shape> shapes_;
};

bool runs_along_side(const Vec2& a, const Vec2& b, const Box2& box) {
  for (int axis = 0; axis < 2; ++axis) {
    for (const double side : {box.min()[axis], box.max()[axis]}) {
      if (std::abs(a[axis] - side) < 1e-6 && std::abs(b[axis] - side) < 1e-6) return true;
    }
  }
  return false;
}

}  // namespace

void add_ground(const Box2& box, const GroundPatch& bare, const std::vector<GroundPatch>& patches,
                const Terrain& terrain, const Lattice& lattice, double skirt_depth,
                MeshBuilder& builder) {
  const PatchFinder finder(patches);
  std::vector<Polygons> faces_of_patch(patches.size() + 1);
  for (Polygon& face : ground_faces(box, patches)) {
    if (!grown(box, 1e-6).contains(bounds_of(face))) continue;
    faces_of_patch[finder.patch_at(point_inside(face))].push_back(std::move(face));
  }
  for (std::size_t patch = 0; patch <= patches.size(); ++patch) {
    PatchDraper draper(patch < patches.size() ? patches[patch] : bare, terrain, box.center(),
                       builder);
    const std::function<void(const Ring&)> lay = [&](const Ring& piece) {
      draper.add_piece(piece);
      for_each_edge(piece, [&](const Vec2& a, const Vec2& b) {
        if (runs_along_side(a, b, box)) draper.add_skirt(a, b, skirt_depth);
      });
    };
    for (const Polygon& face : faces_of_patch[patch]) {
      for (const Ring& convex : convex_pieces_of(face)) cut_along(lattice, convex, lay);
    }
  }
}

}  // namespace spokecity
