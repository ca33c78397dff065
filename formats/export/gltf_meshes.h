#pragma once

#include "formats/export/gltf_materials.h"

// Our meshes and nodes in a glTF model, which has x east, y up and z south.
namespace spokecity {

inline Eigen::Vector3f y_up(const Eigen::Vector3f& v) {
  return {v.x(), v.z(), -v.y()};
}

/// x, y, z, w.
inline Eigen::Vector4f y_up_rotation(const Eigen::Quaterniond& q) {
  return Eigen::Vector4d(q.x(), q.z(), -q.y(), q.w()).cast<float>();
}

/// With no material. Its vertices hold the share of `tint` that their colours are.
tinygltf::Primitive add_gltf_primitive(tinygltf::Model& model, const Mesh& mesh, Color tint);

int add_gltf_mesh(tinygltf::Model& model, GltfMaterials& materials, const std::string& name,
                  const Meshes& meshes);

/// Adds a node under the scene's group of that name, which is made if there is none.
int add_grouped_node(tinygltf::Model& model, std::string_view group, tinygltf::Node node);

}  // namespace spokecity
