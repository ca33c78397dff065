#include "formats/export/scene.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <utility>

namespace spokecity {
namespace {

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

std::vector<SceneNode> objects_of_tile(const Meshes& meshes, std::size_t tile) {
  std::map<std::pair<SemanticClass, Id>, Meshes> objects;
  for (const Mesh& mesh : meshes) {
    const auto object_of = [&](std::size_t triangle) {
      const auto [semantic, instance] = mesh.labels[triangle];
      const bool alone = semantic == SemanticClass::building || semantic == SemanticClass::wall;
      return std::pair(semantic, alone ? instance : 0);
    };
    for (auto& [object, part] : split_mesh(mesh, object_of)) {
      objects[object].push_back(std::move(part));
    }
  }
  std::vector<SceneNode> nodes;
  for (auto& [object, parts] : objects) {
    const auto [semantic, id] = object;
    const std::string_view kind = name_of(semantic, semantic_class_names);
    nodes.push_back(
        {id != 0 ? fmt::format("{}_{}", kind, id) : fmt::format("{}_tile_{}", kind, tile), "",
         semantic, id, std::move(parts)});
  }
  return nodes;
}

/// The mean of a triangle's corners, as 0xRRGGBB.
std::uint32_t triangle_color(const Mesh& mesh, std::size_t triangle) {
  Eigen::Array3i sum(1, 1, 1);
  for (const std::uint32_t corner : mesh.triangles[triangle]) {
    const Color color = mesh.vertices[corner].color;
    sum += Eigen::Array3i(color.red, color.green, color.blue);
  }
  return sum[0] / 3 << 16 | sum[1] / 3 << 8 | sum[2] / 3;
}

struct ColorUse {
  std::size_t triangles = 0;
  std::uint32_t shown_as = 0;
  int squared_error = std::numeric_limits<int>::max();
};
using ColorUses = std::unordered_map<std::uint32_t, ColorUse>;

/// Steps show most on wide, smoothly tinted land, and where there is no texture to hide them.
int palette_size(const std::string& material) {
  if (material == "ground" || material.empty()) return 24;
  return material == "foliage" ? 12 : 5;
}

/// Starts from the commonest colour, then adds whichever is worst served by those chosen so far.
void choose_palette(ColorUses& uses, int most_colors) {
  const auto need = [](const ColorUses::value_type& use) {
    return std::tuple(use.second.squared_error, use.second.triangles, use.first);
  };
  for (int count = 0; count < most_colors && !uses.empty(); ++count) {
    const auto [error, triangles, chosen] = need(*std::ranges::max_element(uses, {}, need));
    if (error == 0) return;
    for (auto& [color, use] : uses) {
      const Color a = rgb(color);
      const Color b = rgb(chosen);
      const Eigen::Vector3i gap(a.red - b.red, a.green - b.green, a.blue - b.blue);
      if (gap.squaredNorm() < use.squared_error) use = {use.triangles, chosen, gap.squaredNorm()};
    }
  }
}

}  // namespace

std::vector<SceneNode> nodes_by_object(std::vector<Meshes> tiles, const City& city) {
  std::vector<std::vector<SceneNode>> by_tile(tiles.size());
  tbb::parallel_for(std::size_t{0}, tiles.size(), [&](std::size_t tile) {
    by_tile[tile] = objects_of_tile(std::exchange(tiles[tile], {}), tile);
  });

  std::unordered_map<Id, const std::string*> names;
  for (const Building& building : city.buildings) names[building.id] = &building.name;
  std::vector<SceneNode> nodes;
  for (std::vector<SceneNode>& tile : by_tile) {
    for (SceneNode& node : tile) {
      if (const auto name = names.find(node.id); name != names.end()) node.name = *name->second;
      nodes.push_back(std::move(node));
    }
  }
  std::ranges::stable_sort(nodes, {},
                           [](const SceneNode& node) { return std::pair(node.semantic, node.id); });
  return nodes;
}

std::vector<SceneNode> nodes_by_tile(std::vector<Meshes> tiles) {
  std::vector<SceneNode> nodes;
  for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
    if (tiles[tile].empty()) continue;
    nodes.push_back(
        {fmt::format("tile_{}", tile), "", SemanticClass::sky, 0, std::move(tiles[tile])});
  }
  return nodes;
}

void fold_colors(std::vector<SceneNode>& nodes) {
  std::map<std::string, ColorUses> palettes;
  for (const SceneNode& node : nodes) {
    for (const Mesh& mesh : node.meshes) {
      ColorUses& uses = palettes[mesh.material];
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        ++uses[triangle_color(mesh, i)].triangles;
      }
    }
  }
  for (auto& [material, uses] : palettes) choose_palette(uses, palette_size(material));

  tbb::parallel_for_each(nodes, [&](SceneNode& node) {
    for (const Mesh& mesh : std::exchange(node.meshes, {})) {
      const ColorUses& uses = palettes.at(mesh.material);
      const auto shown_as = [&](std::size_t i) {
        return uses.at(triangle_color(mesh, i)).shown_as;
      };
      for (auto& [color, part] : split_mesh(mesh, shown_as)) {
        for (Vertex& vertex : part.vertices) vertex.color = rgb(color);
        node.meshes.push_back(std::move(part));
      }
    }
  });
}

std::string title_of(const SceneNode& node) {
  return node.name.empty() ? node.key : node.key + ' ' + node.name;
}

}  // namespace spokecity
