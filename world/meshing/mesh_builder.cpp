#include "world/meshing/mesh_builder.h"

namespace spokecity {

void MeshBuilder::add_face(const Surface& surface, std::span<const MeshCorner> corners) {
  Vec3 normal(0, 0, 0);
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const Vec3& first = corners[0].position;
    normal += (corners[i - 1].position - first).cross(corners[i].position - first);
  }
  if (normal.squaredNorm() < 1e-16) return;
  normal.normalize();

  Mesh& target = mesh(surface.material);
  const auto first = static_cast<std::uint32_t>(target.vertices.size());
  for (const MeshCorner& corner : corners) {
    target.vertices.push_back({corner.position.cast<float>(), normal.cast<float>(),
                               corner.uv.cast<float>(), surface.color, surface.finish});
  }
  for (std::uint32_t i = 2; i < corners.size(); ++i) {
    target.triangles.push_back({first, first + i - 1, first + i});
    target.labels.push_back(surface.label);
  }
}

void MeshBuilder::add_triangles(std::string_view material, const Label& label,
                                std::span<const Vertex> vertices,
                                std::span<const std::array<std::uint32_t, 3>> triangles) {
  Mesh& target = mesh(material);
  const auto first = static_cast<std::uint32_t>(target.vertices.size());
  target.vertices.insert(target.vertices.end(), vertices.begin(), vertices.end());
  for (const auto& triangle : triangles) {
    target.triangles.push_back({first + triangle[0], first + triangle[1], first + triangle[2]});
    target.labels.push_back(label);
  }
}

Mesh& MeshBuilder::mesh(std::string_view material) {
  auto found = meshes_.find(material);
  if (found == meshes_.end()) found = meshes_.emplace(material, Mesh{std::string(material)}).first;
  return found->second;
}

Meshes MeshBuilder::finish() {
  Meshes meshes;
  for (auto& [material, mesh] : meshes_) {
    if (mesh.triangles.empty()) continue;
    mesh.vertices.shrink_to_fit();
    mesh.triangles.shrink_to_fit();
    mesh.labels.shrink_to_fit();
    meshes.push_back(std::move(mesh));
  }
  meshes_.clear();
  return meshes;
}

}  // namespace spokecity
