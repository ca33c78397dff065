#include "formats/export/gltf_instances.h"

#include <Eigen/SVD>
#include <fmt/format.h>

#include <cassert>
#include <unordered_map>

#include "formats/export/gltf_buffer.h"
#include "formats/export/gltf_meshes.h"
#include "formats/export/material_values.h"
#include "formats/export/palette.h"
#include "formats/export/split_mesh.h"

namespace spokecity {
namespace {

/// An importer copies a model for each of its tints, so there are no more than these.
constexpr int most_gltf_tints = 16;

void set_gltf_turn(tinygltf::Node& node, const Eigen::Matrix3d& rotation) {
  const Eigen::Vector4f turn = y_up_rotation(Eigen::Quaterniond(rotation).normalized());
  node.rotation.assign(turn.begin(), turn.end());
}

/// A node scales, turns and then moves, and cannot shear. So a sheared one gets a child that turns
/// first, by the singular value decomposition, and that holds the mesh.
void place_gltf_node(tinygltf::Model& model, tinygltf::Node& node,
                     const Eigen::AffineCompact3d& world_from_model) {
  const Vec3 place = world_from_model.translation();
  node.translation = {to_millimetre(place.x()), to_millimetre(place.z()),
                      to_millimetre(-place.y())};
  Vec3 scale = world_from_model.linear().colwise().norm();
  Eigen::Matrix3d rotation = world_from_model.linear().colwise().normalized();
  if (!rotation.isUnitary(1e-5)) {
    const Eigen::JacobiSVD<Eigen::Matrix3d> parts(world_from_model.linear(),
                                                  Eigen::ComputeFullU | Eigen::ComputeFullV);
    assert(parts.info() == Eigen::Success);
    const double sign = parts.matrixU().determinant() < 0 ? -1 : 1;
    scale = parts.singularValues();
    rotation = sign * parts.matrixU();
    tinygltf::Node child;
    child.name = node.name + "_mesh";
    child.mesh = std::exchange(node.mesh, -1);
    set_gltf_turn(child, sign * parts.matrixV().transpose());
    node.children = {append_indexed(model.nodes, std::move(child))};
  }
  set_gltf_turn(node, rotation);
  if (!scale.isOnes(1e-6)) node.scale = {scale.x(), scale.z(), scale.y()};
}

/// Adds each model and each of its looks once.
class GltfModels {
 public:
  GltfModels(tinygltf::Model& model, GltfMaterials& materials, const SceneInstances& instances)
      : model_(model), materials_(materials), instances_(instances) {
    for (const Instances& tile : instances.by_tile) {
      for (const Instance& instance : tile) tints_[instance.model].count(instance.tint);
    }
    for (auto& [id, palette] : tints_) palette.choose(most_gltf_tints);
  }

  int mesh_for(const Instance& instance) {
    const std::uint32_t tint = tints_.at(instance.model).shown_as(instance.tint);
    const auto aspect = exported_aspect(instance);
    const auto [entry, is_new] = meshes_.try_emplace({instance.model, tint, aspect});
    if (!is_new) return entry->second;

    tinygltf::Mesh mesh;
    mesh.name = model_title(instance.model);
    for (const auto& [finish, brightest, primitive] : parts_of(instance.model)) {
      const Color factor = finish_factor(finish, rgb(tint), aspect);
      const bool glows = finish >= Finish::red_light && factor == Color{};
      mesh.primitives.emplace_back(primitive).material = materials_.add_for(
          finish, linear_color(brightest).cwiseProduct(linear_color(factor)), glows, model_);
    }
    return entry->second = append_indexed(model_.meshes, std::move(mesh));
  }

 private:
  struct Part {
    Finish finish = Finish::matt;
    Color brightest;
    tinygltf::Primitive primitive;
  };

  const std::vector<Part>& parts_of(const ModelId& id) {
    const auto [entry, is_new] = parts_.try_emplace(id);
    if (!is_new) return entry->second;
    const Mesh& mesh = instances_.mesh_of(id);
    const auto finish_of = [&](std::size_t i) {
      return mesh.vertices[mesh.triangles[i][0]].finish;
    };
    for (const auto& [finish, part] : split_mesh(mesh, finish_of)) {
      const Color brightest = brightest_color(part);
      entry->second.push_back({finish, brightest, add_gltf_primitive(model_, part, brightest)});
    }
    return entry->second;
  }

  tinygltf::Model& model_;
  GltfMaterials& materials_;
  const SceneInstances& instances_;
  std::map<ModelId, Palette> tints_;
  std::map<ModelId, std::vector<Part>> parts_;
  std::map<std::tuple<ModelId, std::uint32_t, std::optional<SignalAspect>>, int> meshes_;
};

}  // namespace

void add_gltf_instances(tinygltf::Model& model, GltfMaterials& materials,
                        const SceneInstances& instances) {
  using tinygltf::Value;
  GltfModels models(model, materials, instances);
  std::unordered_map<Id, int> pieces;
  for (const Instances& tile : instances.by_tile) {
    for (const Instance& instance : tile) {
      const std::string_view kind = name_of(instance.label.semantic, semantic_class_names);
      const Id id = instance.label.instance;
      tinygltf::Node node;
      node.name = fmt::format("{}_{}", kind, id);
      if (const int piece = pieces[id]++; piece > 0) node.name += fmt::format("_{}", piece);
      node.mesh = models.mesh_for(instance);
      node.extras = Value(Value::Object{{"id", Value(static_cast<int>(id))}});
      place_gltf_node(model, node, instance.world_from_model);
      add_grouped_node(model, kind, std::move(node));
    }
  }
}

}  // namespace spokecity
