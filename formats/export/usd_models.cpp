#include "formats/export/usd_models.h"

#include <fmt/format.h>

#include "formats/export/material_values.h"
#include "formats/export/split_mesh.h"
#include "formats/export/usd_meshes.h"

namespace spokecity {
namespace {

/// A renderer keeps a copy of a model and its materials for each of its tints.
constexpr int most_usd_tints = 8;

/// Of each finish in a model, where each colour is a mesh.
constexpr int most_usd_colors = 8;

/// Meshes of one finish and one colour each.
Meshes usd_parts_of(const Mesh& model) {
  const auto corner_of = [&](std::size_t i) { return model.vertices[model.triangles[i][0]]; };
  std::map<Finish, Palette> palettes;
  for (std::size_t i = 0; i < model.triangles.size(); ++i) {
    palettes[corner_of(i).finish].count(corner_of(i).color);
  }
  for (auto& [finish, palette] : palettes) palette.choose(most_usd_colors);
  const auto look_of = [&](std::size_t i) {
    const Vertex corner = corner_of(i);
    return std::pair(corner.finish, palettes.at(corner.finish).shown_as(corner.color));
  };
  Meshes parts;
  for (auto& [look, part] : split_mesh(model, look_of)) {
    for (Vertex& vertex : part.vertices) vertex.color = rgb(look.second);
    parts.push_back(std::move(part));
  }
  return parts;
}

UsdLook usd_look_of(const Mesh& part, Color factor = {}) {
  const Vertex& corner = part.vertices.at(0);
  const FinishLook& look = look_of_finish(corner.finish);
  return {linear_color(corner.color).cwiseProduct(linear_color(factor)), look.roughness,
          look.metallic};
}

void write_usd_parts(UsdWriter& usd, const std::string& name, const Meshes& parts) {
  const std::string path = fmt::format("{}/{}", usd_models_path, name);
  usd.open("def Xform", name);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string material = fmt::format("look_{}", i);
    write_usd_material(usd, path, material, usd_look_of(parts[i]));
    write_usd_mesh(usd, fmt::format("part_{}", i), parts[i], fmt::format("{}/{}", path, material));
  }
  usd.close();
}

void write_usd_tints(UsdWriter& usd, const Meshes& parts, Color tint,
                     std::optional<SignalAspect> aspect) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Finish finish = parts[i].vertices.at(0).finish;
    const bool lens = finish >= Finish::red_light;
    if (!lens && !is_tinted(finish)) continue;
    const Color factor = finish_factor(finish, tint, aspect);
    UsdLook look = usd_look_of(parts[i], factor);
    look.glows = lens && factor == Color{};
    override_usd_material(usd, fmt::format("look_{}", i), look);
  }
}

}  // namespace

UsdModels::Variant UsdModels::Variants::of(const Instance& instance) const {
  return {tints.shown_as(instance.tint), exported_aspect(instance)};
}

UsdModels::UsdModels(UsdWriter& usd, const SceneInstances& instances) {
  for (const Instances& tile : instances.by_tile) {
    for (const Instance& instance : tile) models_[instance.model].tints.count(instance.tint);
  }
  for (auto& [id, variants] : models_) variants.tints.choose(most_usd_tints);
  for (const Instances& tile : instances.by_tile) {
    for (const Instance& instance : tile) {
      Variants& variants = models_.at(instance.model);
      variants.names.try_emplace(variants.of(instance));
    }
  }

  for (auto& [id, variants] : models_) {
    const std::string model = usd_name(model_title(id));
    const Meshes parts = usd_parts_of(instances.mesh_of(id));
    write_usd_parts(usd, model, parts);
    int count = 0;
    for (auto& [variant, name] : variants.names) {
      name = fmt::format("{}_tint_{}", model, count++);
      usd.open("def Xform", name,
               {fmt::format("prepend references = <{}/{}>", usd_models_path, model)});
      write_usd_tints(usd, parts, rgb(variant.first), variant.second);
      usd.close();
    }
  }
}

const std::string& UsdModels::name_for(const Instance& instance) const {
  const Variants& variants = models_.at(instance.model);
  return variants.names.at(variants.of(instance));
}

void write_usd_model(UsdWriter& usd, const SceneNode& model) {
  write_usd_parts(usd, model.key, model.meshes);
}

}  // namespace spokecity
