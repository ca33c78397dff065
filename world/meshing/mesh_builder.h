#pragma once

#include <map>
#include <span>
#include <string_view>

#include "world/meshing/mesh.h"

namespace spokecity {

/// A corner of a face.
struct MeshCorner {
  Vec3 position;
  Vec2 uv{0, 0};
};

/// What a face is made of and what it is.
struct Surface {
  std::string_view material;
  Color color;
  Label label;
  Finish finish = Finish::matt;
};

/// Gathers faces into one mesh for each material.
class MeshBuilder {
 public:
  /// A flat convex face, counter-clockwise from outside. One with no area is dropped.
  void add_face(const Surface& surface, std::span<const MeshCorner> corners);
  void add_face(const Surface& surface, std::initializer_list<MeshCorner> corners) {
    add_face(surface, std::span(corners.begin(), corners.size()));
  }

  /// Triangles that share vertices, indexed from 0 within `vertices`.
  void add_triangles(std::string_view material, const Label& label,
                     std::span<const Vertex> vertices,
                     std::span<const std::array<std::uint32_t, 3>> triangles);

  /// The mesh of a material, to add to directly.
  Mesh& mesh(std::string_view material);

  /// The meshes that have triangles, in order of their materials' names. The builder is left empty.
  Meshes finish();

 private:
  std::map<std::string, Mesh, std::less<>> meshes_;
};

}  // namespace spokecity
