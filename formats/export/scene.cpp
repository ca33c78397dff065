#include "formats/export/scene.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "formats/export/palette.h"
#include "formats/export/split_mesh.h"

namespace spokecity {
namespace {

/// `id` is 0 for all of a class in a tile.
SceneNode node_for(SemanticClass semantic, Id id, std::size_t tile, Meshes meshes) {
  const std::string_view kind = name_of(semantic, semantic_class_names);
  return {id != 0 ? fmt::format("{}_{}", kind, id) : fmt::format("{}_tile_{}", kind, tile), "",
          semantic, id, std::move(meshes)};
}

std::vector<SceneNode> objects_of_tile(const Meshes& meshes, std::size_t tile) {
  std::map<std::pair<SemanticClass, Id>, Meshes> objects;
  for (const Mesh& mesh : meshes) {
    const auto object_of = [&](std::size_t triangle) {
      const auto [semantic, instance] = mesh.labels[triangle];
      const bool alone = semantic == SemanticClass::building || semantic >= SemanticClass::wall;
      return std::pair(semantic, alone ? instance : 0);
    };
    for (auto& [object, part] : split_mesh(mesh, object_of)) {
      objects[object].push_back(std::move(part));
    }
  }
  std::vector<SceneNode> nodes;
  nodes.reserve(objects.size());
  for (auto& [object, parts] : objects) {
    nodes.push_back(node_for(object.first, object.second, tile, std::move(parts)));
  }
  return nodes;
}

/// The mean of a triangle's corners.
Color triangle_color(const Mesh& mesh, std::size_t triangle) {
  Eigen::Array3i sum(1, 1, 1);
  for (const std::uint32_t corner : mesh.triangles[triangle]) {
    const Color color = mesh.vertices[corner].color;
    sum += Eigen::Array3i(color.red, color.green, color.blue);
  }
  return rgb(sum[0] / 3 << 16 | sum[1] / 3 << 8 | sum[2] / 3);
}

/// Steps show most on wide, smoothly tinted land, and where there is no texture to hide them.
int palette_size(const std::string& material) {
  if (material == "ground" || material.empty()) return 24;
  return material == "foliage" || material.starts_with("land-") ? 12 : 5;
}

/// A material, and a class that has its colours to itself, or else the sky.
using PaletteKey = std::pair<std::string, SemanticClass>;

PaletteKey palette_key(const SceneNode& node, const Mesh& mesh) {
  return {mesh.material, node.own_colors ? node.semantic : SemanticClass::sky};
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
  // A bridge may lie in several tiles.
  std::vector<SceneNode> whole;
  whole.reserve(nodes.size());
  for (SceneNode& node : nodes) {
    if (whole.empty() || whole.back().key != node.key) {
      whole.push_back(std::move(node));
    } else {
      std::ranges::move(node.meshes, std::back_inserter(whole.back().meshes));
    }
  }
  return whole;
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

std::vector<SceneNode> instance_nodes(const SceneInstances& instances, SceneGrouping grouping) {
  std::vector<std::vector<SceneNode>> by_tile(instances.by_tile.size());
  tbb::parallel_for(std::size_t{0}, by_tile.size(), [&](std::size_t tile) {
    std::map<std::pair<SemanticClass, Id>, Mesh> meshes;
    for (const Instance& instance : instances.by_tile[tile]) {
      const Id id = grouping == SceneGrouping::by_object ? instance.label.instance : 0;
      append_instance(instance, instances.mesh_of(instance.model),
                      meshes[{instance.label.semantic, id}]);
    }
    for (auto& [object, mesh] : meshes) {
      mesh.labels = {};
      if (grouping == SceneGrouping::by_tile) add_backs_of_leaves(mesh);
      SceneNode& node = by_tile[tile].emplace_back(node_for(object.first, object.second, tile, {}));
      node.meshes.push_back(std::move(mesh));
      node.own_colors = true;
    }
  });
  std::vector<SceneNode> nodes;
  for (std::vector<SceneNode>& tile : by_tile) std::ranges::move(tile, std::back_inserter(nodes));
  return nodes;
}

void fold_colors(std::vector<SceneNode>& nodes) {
  std::map<PaletteKey, Palette> palettes;
  for (const SceneNode& node : nodes) {
    for (const Mesh& mesh : node.meshes) {
      Palette& palette = palettes[palette_key(node, mesh)];
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        palette.count(triangle_color(mesh, i));
      }
    }
  }
  for (auto& [key, palette] : palettes) palette.choose(palette_size(key.first));

  tbb::parallel_for_each(nodes, [&](SceneNode& node) {
    for (const Mesh& mesh : std::exchange(node.meshes, {})) {
      const Palette& palette = palettes.at(palette_key(node, mesh));
      const auto shown_as = [&](std::size_t i) {
        return palette.shown_as(triangle_color(mesh, i));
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
