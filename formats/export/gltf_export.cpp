#include "formats/export/gltf_export.h"

#include <fmt/format.h>
#include <tiny_gltf.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "formats/export/gltf_buffer.h"
#include "formats/export/gltf_instances.h"
#include "formats/export/gltf_meshes.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

/// A binary file states its length in 32 bits, and its JSON needs room too.
constexpr std::size_t most_gltf_bytes = 3'500'000'000;

/// Throws InputError for a scene that a file cannot hold.
void add_gltf_buffer(tinygltf::Model& model, const Scene& scene, const GltfMaterials& materials) {
  std::size_t bytes = materials.image_bytes();
  for (const SceneNode& node : scene.nodes) {
    for (const Mesh& mesh : node.meshes) {
      bytes += 40 * mesh.vertices.size() + 12 * mesh.triangles.size();
    }
  }
  if (bytes > most_gltf_bytes) {
    throw InputError("this city needs {:.1f} GB as glTF, which holds {:.1f} GB; export obj instead",
                     bytes / 1e9, most_gltf_bytes / 1e9);
  }
  // With room for the targets, so that the buffer is not copied as it grows.
  model.buffers.emplace_back().data.reserve(bytes + (std::size_t{128} << 20));
}

void add_animated_targets(tinygltf::Model& model, GltfMaterials& materials,
                          const MovingTargets& targets) {
  const TargetModels models = models_of(targets);
  const int first_mesh = static_cast<int>(model.meshes.size());
  for (const SceneNode& each : models.models)
    add_gltf_mesh(model, materials, each.key, each.meshes);

  std::vector<float> times(targets[0].track.size());
  std::ranges::transform(targets[0].track, times.begin(), &TimedPose::time);
  const int input = add_gltf_accessor(model, times, gltf_float, TINYGLTF_TYPE_SCALAR);
  model.accessors.back().minValues = {times.front()};
  model.accessors.back().maxValues = {times.back()};

  tinygltf::Animation& animation = model.animations.emplace_back();
  animation.name = "targets";
  const auto animate = [&](int node, const char* property, int output) {
    tinygltf::AnimationSampler sampler;
    sampler.input = input;
    sampler.output = output;
    tinygltf::AnimationChannel& channel = animation.channels.emplace_back();
    channel.sampler = append_indexed(animation.samplers, std::move(sampler));
    channel.target_node = node;
    channel.target_path = property;
  };

  for (std::size_t i = 0; i < targets.size(); ++i) {
    std::vector<Eigen::Vector3f> places(times.size());
    std::ranges::transform(targets[i].track, places.begin(), [](const TimedPose& sample) {
      return y_up(sample.pose.position.cast<float>());
    });
    std::vector<Eigen::Vector4f> turns(times.size());
    std::ranges::transform(rotations_along(targets[i].track), turns.begin(), y_up_rotation);

    tinygltf::Node node;
    node.name = target_key(targets, i);
    node.mesh = first_mesh + static_cast<int>(models.model_of[i]);
    node.translation.assign(places[0].begin(), places[0].end());
    node.rotation.assign(turns[0].begin(), turns[0].end());
    const int index = add_grouped_node(model, "target", std::move(node));
    animate(index, "translation", add_gltf_accessor(model, places, gltf_float, TINYGLTF_TYPE_VEC3));
    animate(index, "rotation", add_gltf_accessor(model, turns, gltf_float, TINYGLTF_TYPE_VEC4));
  }
}

}  // namespace

void write_gltf(const City& city, Scene scene, const MovingTargets& targets,
                const std::filesystem::path& path) {
  using tinygltf::Value;
  StagedFile file(path);
  GltfMaterials materials(scene);
  scene.textures.clear();
  tinygltf::Model model;
  add_gltf_buffer(model, scene, materials);
  model.asset.generator = fmt::format("Spokecity {}", version());
  model.defaultScene = 0;
  model.scenes.emplace_back().name = city.name;
  model.scenes[0].extras = Value(Value::Object{{"latitude", Value(city.origin.latitude)},
                                               {"longitude", Value(city.origin.longitude)}});

  for (SceneNode& object : scene.nodes) {
    tinygltf::Node node;
    node.name = title_of(object);
    node.mesh = add_gltf_mesh(model, materials, object.key, std::exchange(object.meshes, {}));
    Value::Object extras;
    if (object.id != 0) extras["id"] = Value(static_cast<int>(object.id));
    if (!object.name.empty()) extras["name"] = Value(object.name);
    if (!extras.empty()) node.extras = Value(std::move(extras));
    add_grouped_node(model, name_of(object.semantic, semantic_class_names), std::move(node));
  }
  add_gltf_instances(model, materials, scene.instances);
  if (!targets.empty()) add_animated_targets(model, materials, targets);

  const bool binary = ending_of(path) != ".gltf";
  std::ofstream stream(file.staging_path(), std::ios::binary);
  tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, false, binary);
  stream.close();
  if (!stream) {
    throw InputError("{}: cannot write all of it; free some space on the disk", path.string());
  }
  file.commit();
}

}  // namespace spokecity
