#pragma once

#include <limits>
#include <map>
#include <utility>

#include "world/meshing/mesh.h"

namespace spokecity {

/// The mesh's triangles sorted into meshes by `key_of(triangle's index)`, in order of key.
template <typename KeyOf>
auto split_mesh(const Mesh& mesh, KeyOf key_of) {
  using Key = decltype(key_of(0));
  std::map<Key, std::vector<std::uint32_t>> members;
  for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) members[key_of(i)].push_back(i);

  constexpr std::uint32_t unused = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> renumbered(mesh.vertices.size(), unused);
  std::vector<std::pair<Key, Mesh>> parts;
  for (const auto& [key, triangles] : members) {
    Mesh part{mesh.material};
    part.triangles.reserve(triangles.size());
    for (const std::uint32_t index : triangles) {
      for (std::uint32_t& corner : part.triangles.emplace_back(mesh.triangles[index])) {
        if (renumbered[corner] == unused) {
          renumbered[corner] = part.vertices.size();
          part.vertices.push_back(mesh.vertices[corner]);
        }
        corner = renumbered[corner];
      }
    }
    for (const std::uint32_t index : triangles) {
      for (const std::uint32_t corner : mesh.triangles[index]) renumbered[corner] = unused;
    }
    part.vertices.shrink_to_fit();
    parts.emplace_back(key, std::move(part));
  }
  return parts;
}

}  // namespace spokecity
