#include "formats/export/gltf_meshes.h"

#include <algorithm>

#include "formats/export/gltf_buffer.h"
#include "formats/export/material_values.h"

namespace spokecity {
namespace {

constexpr int gltf_short = TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;

template <typename ValueOf>
int add_attribute(tinygltf::Model& model, const Mesh& mesh, int component, int type,
                  ValueOf value_of) {
  std::vector<decltype(value_of(Vertex{}))> values(mesh.vertices.size());
  std::ranges::transform(mesh.vertices, values.begin(), value_of);
  return add_gltf_accessor(model, values, component, type, TINYGLTF_TARGET_ARRAY_BUFFER);
}

template <typename Index>
int add_indices(tinygltf::Model& model, const Mesh& mesh, int component) {
  std::vector<Index> indices;
  indices.reserve(3 * mesh.triangles.size());
  for (const auto& triangle : mesh.triangles) {
    indices.insert(indices.end(), triangle.begin(), triangle.end());
  }
  return add_gltf_accessor(model, indices, component, TINYGLTF_TYPE_SCALAR,
                           TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
}

/// Leaves the colours, which depend on the material.
tinygltf::Primitive add_gltf_shape(tinygltf::Model& model, const Mesh& mesh) {
  tinygltf::Primitive primitive;
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  primitive.indices =
      mesh.vertices.size() < 65535
          ? add_indices<std::uint16_t>(model, mesh, gltf_short)
          : add_indices<std::uint32_t>(model, mesh, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT);

  primitive.attributes["POSITION"] =
      add_attribute(model, mesh, gltf_float, TINYGLTF_TYPE_VEC3,
                    [](const Vertex& vertex) { return y_up(vertex.position); });
  Eigen::AlignedBox3f box;
  for (const Vertex& vertex : mesh.vertices) box.extend(y_up(vertex.position));
  model.accessors.back().minValues.assign(box.min().begin(), box.min().end());
  model.accessors.back().maxValues.assign(box.max().begin(), box.max().end());

  primitive.attributes["NORMAL"] =
      add_attribute(model, mesh, gltf_float, TINYGLTF_TYPE_VEC3,
                    [](const Vertex& vertex) { return y_up(vertex.normal.normalized()); });
  if (!mesh.material.empty()) {
    primitive.attributes["TEXCOORD_0"] =
        add_attribute(model, mesh, gltf_float, TINYGLTF_TYPE_VEC2,
                      [](const Vertex& vertex) { return vertex.uv; });
  }

  return primitive;
}

void add_gltf_colors(tinygltf::Model& model, const Mesh& mesh, Color tint,
                     tinygltf::Primitive& primitive) {
  const auto differs = [&](const Vertex& vertex) { return vertex.color != tint; };
  if (std::ranges::any_of(mesh.vertices, differs)) {
    const Eigen::Array3f whole = linear_color(tint).array().max(1e-6F);
    const auto share_of_tint = [&](const Vertex& vertex) {
      const Eigen::Array3f share = (65535 * linear_color(vertex.color).array() / whole).round();
      const Eigen::Array3<std::uint16_t> level = share.cast<std::uint16_t>();
      return std::array<std::uint16_t, 4>{level[0], level[1], level[2], 65535};
    };
    primitive.attributes["COLOR_0"] =
        add_attribute(model, mesh, gltf_short, TINYGLTF_TYPE_VEC4, share_of_tint);
    model.accessors.back().normalized = true;
  }
}

}  // namespace

tinygltf::Primitive add_gltf_primitive(tinygltf::Model& model, const Mesh& mesh, Color tint) {
  tinygltf::Primitive primitive = add_gltf_shape(model, mesh);
  add_gltf_colors(model, mesh, tint, primitive);
  return primitive;
}

int add_gltf_mesh(tinygltf::Model& model, GltfMaterials& materials, const std::string& name,
                  const Meshes& meshes) {
  tinygltf::Mesh added;
  added.name = name;
  for (const Mesh& mesh : meshes) {
    tinygltf::Primitive& primitive = added.primitives.emplace_back(add_gltf_shape(model, mesh));
    const GltfMaterial material = materials.add_for(mesh, model);
    primitive.material = material.index;
    add_gltf_colors(model, mesh, material.tint, primitive);
  }
  return append_indexed(model.meshes, std::move(added));
}

int add_grouped_node(tinygltf::Model& model, std::string_view group, tinygltf::Node node) {
  std::vector<int>& groups = model.scenes[0].nodes;
  auto parent =
      std::ranges::find_if(groups, [&](int index) { return model.nodes[index].name == group; });
  if (parent == groups.end()) {
    parent = groups.insert(parent, append_indexed(model.nodes, {}));
    model.nodes.back().name = group;
  }
  const int index = append_indexed(model.nodes, std::move(node));
  model.nodes[*parent].children.push_back(index);
  return index;
}

}  // namespace spokecity
