#include "formats/export/obj_export.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>

#include "formats/export/material_values.h"
#include "formats/export/texture_files.h"
#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "formats/text/decimal_text.h"
#include "world/base/version.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {
namespace {

/// A name as one word of OBJ, where a space ends it, '#' starts a comment and '\' joins lines.
std::string obj_word(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter <= ' ' || letter == '#' || letter == '\\'; },
      '_');
  return text;
}

std::string mtl_entry(const std::string& name, Color color, MtlColors colors, double gloss) {
  const Eigen::Vector3f diffuse = colors == MtlColors::linear
                                      ? linear_color(color)
                                      : Eigen::Vector3f(color.red, color.green, color.blue) / 255;
  const double specular = 0.5 * gloss / 255;
  // Without Pr, Gazebo takes every surface for a mirror.
  return fmt::format(
      "\nnewmtl {0}\nKa {1}\nKd {1}\nKs {2}\nNs {3:.0f}\nPr {4:.2f}\nPm 0\nillum 2\n", name,
      decimal_text({diffuse[0], diffuse[1], diffuse[2]}, 4),
      decimal_text({specular, specular, specular}, 3), 10 + gloss / 2.55, roughness_of(gloss));
}

/// How many of each have been written. Positions and texture coordinates go in pairs.
struct ObjCounts {
  std::size_t vertices = 0;
  std::size_t normals = 0;
};

void append_obj_line(std::string& text, std::string_view keyword,
                     std::initializer_list<double> values, int decimals) {
  text += keyword;
  append_decimals(text, values, decimals);
  text += '\n';
}

void append_obj_mesh(std::string& text, const Mesh& mesh, ObjCounts& counts) {
  std::vector<std::size_t> normal_of(mesh.vertices.size());
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    const auto& [position, normal, uv, color, finish] = mesh.vertices[i];
    append_obj_line(text, "v ", {position.x(), position.y(), position.z()}, 3);
    // In OBJ, v runs up the image.
    append_obj_line(text, "vt ", {uv.x(), 1.0 - uv.y()}, mesh.material == imagery_material ? 6 : 4);
    if (i == 0 || normal != mesh.vertices[i - 1].normal) {
      append_obj_line(text, "vn ", {normal.x(), normal.y(), normal.z()}, 3);
      ++counts.normals;
    }
    normal_of[i] = counts.normals;
  }
  std::array<char, 80> corner_text;
  for (const auto& triangle : mesh.triangles) {
    text += 'f';
    for (const std::uint32_t corner : triangle) {
      const std::size_t vertex = counts.vertices + corner + 1;
      const char* end = fmt::format_to(corner_text.data(), FMT_COMPILE(" {}/{}/{}"), vertex, vertex,
                                       normal_of[corner]);
      text.append(corner_text.data(), end - corner_text.data());
    }
    text += '\n';
  }
  counts.vertices += mesh.vertices.size();
}

SceneNode placed_target(SceneNode model, const MovingTargets& targets, std::size_t index) {
  const Eigen::Isometry3f placement = world_from_body(targets[index].track[0].pose).cast<float>();
  model.key = target_key(targets, index);
  for (Mesh& mesh : model.meshes) {
    for (Vertex& vertex : mesh.vertices) {
      vertex.position = placement * vertex.position;
      vertex.normal = placement.linear() * vertex.normal;
    }
  }
  return model;
}

}  // namespace

ObjMaterials::ObjMaterials(const Scene& scene) : scene_(&scene) {
  add(scene.nodes);
}

void ObjMaterials::add(std::span<const SceneNode> nodes) {
  for (const SceneNode& node : nodes) {
    for (const Mesh& mesh : node.meshes) {
      const Color color = mesh.vertices.at(0).color;
      const auto [entry, is_new] = materials_.try_emplace({mesh.material, color_text(color)});
      if (!is_new) continue;
      const std::string texture = mesh.material.empty() ? "plain" : obj_word(mesh.material);
      entry->second = {fmt::format("{}_{}", texture, materials_.size()), color};
    }
  }
}

const std::string& ObjMaterials::name_for(const Mesh& mesh) const {
  return materials_.at({mesh.material, color_text(mesh.vertices.at(0).color)}).name;
}

std::string ObjMaterials::write_textures(const StagedFolder& folder, const std::string& subfolder,
                                         const std::string& prefix, MtlColors colors) const {
  const TextureFiles files = write_texture_files(*scene_, folder, subfolder);
  std::string text = fmt::format("# Spokecity {}\n", version());
  for (const auto& [key, material] : materials_) {
    const TextureFile* file = key.first.empty() ? nullptr : &files.at(key.first);
    text += mtl_entry(material.name, material.color, colors, file != nullptr ? file->gloss : 64);
    if (file != nullptr) text += fmt::format("map_Kd {}{}\n", prefix, file->name);
  }
  return text;
}

void write_obj_meshes(std::span<const SceneNode> nodes, const ObjMaterials& materials,
                      const std::string& library, StagedFile& file) {
  file.write(fmt::format("# Spokecity {}: metres, x east, y north, z up\nmtllib {}\n", version(),
                         library));
  ObjCounts counts;
  std::string text;
  for (const SceneNode& node : nodes) {
    file.write(fmt::format("o {}\n", obj_word(title_of(node))));
    for (const Mesh& mesh : node.meshes) {
      text = "usemtl " + materials.name_for(mesh) + '\n';
      append_obj_mesh(text, mesh, counts);
      file.write(text);
    }
  }
}

std::filesystem::path obj_folder_for(const std::filesystem::path& path) {
  if (ending_of(path) != ".obj") return path;
  return path.parent_path() / (obj_word(path.stem()) + ".files");
}

WrittenObj write_obj(Scene scene, const MovingTargets& targets, const std::filesystem::path& path) {
  const TargetModels models = models_of(targets);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    scene.nodes.push_back(placed_target(models.models[models.model_of[i]], targets, i));
  }
  const ObjMaterials materials(scene);
  const std::filesystem::path folder_path = obj_folder_for(path);
  StagedFolder folder(folder_path);
  if (!targets.empty()) write_track_table(targets, folder.place_for("tracks.csv"));

  if (folder_path == path) {
    folder.write("world.mtl",
                 materials.write_textures(folder, "textures", "textures/", MtlColors::srgb));
    StagedFile meshes(folder.place_for("world.obj"));
    write_obj_meshes(scene.nodes, materials, "world.mtl", meshes);
    meshes.commit();
    return {path / "world.obj", folder.commit()};
  }

  const std::filesystem::path library_path =
      std::filesystem::path(folder_path).replace_extension(".mtl");
  StagedFile library(library_path);
  library.write(
      materials.write_textures(folder, "", folder_path.filename().string() + '/', MtlColors::srgb));
  StagedFile meshes(path);
  write_obj_meshes(scene.nodes, materials, library_path.filename(), meshes);
  StagedSet files;
  const std::uint64_t bytes = folder.commit();
  library.commit();
  meshes.commit();
  files.commit();
  return {path, bytes + file_size(library_path) + file_size(path)};
}

}  // namespace spokecity
