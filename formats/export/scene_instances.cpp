#include "formats/export/scene_instances.h"

#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include <set>

namespace spokecity {

const Mesh& SceneInstances::mesh_of(const ModelId& model) const {
  const std::vector<ModelLevel>& levels = models.at(model).levels;
  const Mesh* mesh = &levels.at(0).mesh;
  for (const ModelLevel& level : levels) {
    if (level.error <= errors.at(model) && !level.mesh.triangles.empty()) mesh = &level.mesh;
  }
  return *mesh;
}

std::size_t SceneInstances::triangles() const {
  std::size_t sum = 0;
  for (const Instances& tile : by_tile) {
    for (const Instance& instance : tile) sum += mesh_of(instance.model).triangles.size();
  }
  return sum;
}

void SceneInstances::fit_within(std::size_t most) {
  std::array<std::map<ModelId, std::size_t>, 2> groups;
  for (const Instances& tile : by_tile) {
    for (const Instance& instance : tile) {
      ++groups[instance.label.semantic == SemanticClass::tree ? 0 : 1][instance.model];
    }
  }
  for (const auto& counts : groups) {
    std::set<double> candidates;
    for (const auto& [id, count] : counts) {
      for (const ModelLevel& level : models.at(id).levels) candidates.insert(level.error);
    }
    for (const double error : candidates) {
      std::size_t sum = 0;
      for (const auto& [id, count] : counts) {
        errors[id] = error;
        sum += count * mesh_of(id).triangles.size();
      }
      if (sum <= most) break;
    }
  }
}

SceneInstances scene_instances(std::vector<Instances> by_tile) {
  SceneInstances instances{std::move(by_tile)};
  for (const Instances& tile : instances.by_tile) {
    for (const Instance& instance : tile) {
      if (instances.models.try_emplace(instance.model).second) instances.errors[instance.model] = 0;
    }
  }
  tbb::parallel_for_each(instances.models,
                         [](auto& entry) { entry.second = build_model(entry.first); });
  return instances;
}

std::string model_title(const ModelId& model) {
  return fmt::format("{}_{}", model.name, model.variant);
}

std::optional<SignalAspect> exported_aspect(const Instance& instance) {
  return instance.timing ? std::optional(instance.timing->aspect_at(0)) : std::nullopt;
}

Color finish_factor(Finish finish, Color tint, std::optional<SignalAspect> aspect) {
  if (is_tinted(finish)) return tint;
  const int lens = static_cast<int>(finish) - static_cast<int>(Finish::red_light);
  return lens < 0 || aspect == static_cast<SignalAspect>(lens) ? Color{} : rgb(0x404040);
}

void append_instance(const Instance& instance, const Mesh& model, Mesh& mesh) {
  const Eigen::Matrix3f turn =
      instance.world_from_model.linear().inverse().transpose().cast<float>();
  const auto aspect = exported_aspect(instance);
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  const auto times = [](std::uint8_t a, std::uint8_t b) {
    return static_cast<std::uint8_t>((a * b + 127) / 255);
  };
  for (Vertex vertex : model.vertices) {
    const Color factor = finish_factor(vertex.finish, instance.tint, aspect);
    vertex.position = (instance.world_from_model * vertex.position.cast<double>()).cast<float>();
    vertex.normal = (turn * vertex.normal).normalized();
    vertex.color = {times(vertex.color.red, factor.red), times(vertex.color.green, factor.green),
                    times(vertex.color.blue, factor.blue)};
    mesh.vertices.push_back(vertex);
  }
  for (const auto& [a, b, c] : model.triangles) {
    mesh.triangles.push_back({first + a, first + b, first + c});
  }
  mesh.labels.resize(mesh.triangles.size(), instance.label);
}

void add_backs_of_leaves(Mesh& mesh) {
  const std::size_t fronts = mesh.triangles.size();
  for (std::size_t i = 0; i < fronts; ++i) {
    const auto [a, b, c] = mesh.triangles[i];
    if (mesh.vertices[a].finish == Finish::leaf) mesh.triangles.push_back({a, c, b});
  }
}

}  // namespace spokecity
