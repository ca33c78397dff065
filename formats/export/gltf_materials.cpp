#include "formats/export/gltf_materials.h"

#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <cmath>

#include "formats/export/gltf_buffer.h"
#include "formats/export/material_values.h"
#include "formats/pictures/image_encoding.h"

namespace spokecity {
namespace {

int add_gltf_texture(tinygltf::Model& model, const std::string& name, const std::string& jpeg) {
  if (model.samplers.empty()) {
    tinygltf::Sampler& sampler = model.samplers.emplace_back();
    sampler.minFilter = TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_LINEAR;
    sampler.magFilter = TINYGLTF_TEXTURE_FILTER_LINEAR;
  }
  tinygltf::Image image;
  image.name = name;
  image.mimeType = "image/jpeg";
  image.bufferView = add_gltf_view(model, std::as_bytes(std::span(jpeg)));
  tinygltf::Texture texture;
  texture.sampler = 0;
  texture.source = append_indexed(model.images, std::move(image));
  return append_indexed(model.textures, std::move(texture));
}

}  // namespace

Color brightest_color(const Mesh& mesh, Color most) {
  for (const Vertex& vertex : mesh.vertices) {
    most = {std::max(most.red, vertex.color.red), std::max(most.green, vertex.color.green),
            std::max(most.blue, vertex.color.blue)};
  }
  return most;
}

void GltfMaterials::Texture::encode(const Image& image) {
  color = encode_jpeg(image, 92);
  gloss = mean_gloss(image);
  // Grey, so that it compresses well: roughness is read from green, and metalness is scaled to 0.
  Image grey(image.width, image.height, 1);
  bool varies = false;
  for (std::size_t i = 0; i < grey.bytes.size(); ++i) {
    const double here = image.bytes[4 * i + 3];
    grey.bytes[i] = static_cast<std::uint8_t>(255 * roughness_of(here));
    varies = varies || std::abs(here - gloss) > 32;
  }
  if (varies) roughness = encode_jpeg(grey, 85);
}

GltfMaterials::GltfMaterials(const Scene& scene) {
  for (const SceneNode& node : scene.nodes) {
    for (const Mesh& mesh : node.meshes) {
      if (mesh.material.empty()) continue;
      Color& tint = textures_[mesh.material].tint;
      tint = brightest_color(mesh, tint);
    }
  }
  tbb::parallel_for_each(textures_,
                         [&](auto& entry) { entry.second.encode(scene.textures.at(entry.first)); });
}

std::size_t GltfMaterials::image_bytes() const {
  std::size_t bytes = 0;
  for (const auto& [name, texture] : textures_) {
    bytes += texture.color.size() + texture.roughness.size();
  }
  return bytes;
}

GltfMaterial GltfMaterials::add_for(const Mesh& mesh, tinygltf::Model& model) {
  const Texture* texture = mesh.material.empty() ? nullptr : &textures_.at(mesh.material);
  const Color tint = texture != nullptr ? texture->tint : brightest_color(mesh);
  const std::string name = texture != nullptr ? mesh.material : "#" + color_text(tint);
  const auto [entry, is_new] = indices_.try_emplace(name, static_cast<int>(model.materials.size()));
  if (!is_new) return {entry->second, tint};

  tinygltf::Material& material = model.materials.emplace_back();
  material.name = name;
  tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
  const Eigen::Vector3f factor = linear_color(tint);
  surface.baseColorFactor = {factor[0], factor[1], factor[2], 1};
  surface.metallicFactor = 0;
  surface.roughnessFactor = 0.7;
  if (texture != nullptr) {
    surface.baseColorTexture.index = add_gltf_texture(model, name, texture->color);
    surface.roughnessFactor = texture->roughness.empty() ? roughness_of(texture->gloss) : 1;
    if (!texture->roughness.empty()) {
      surface.metallicRoughnessTexture.index =
          add_gltf_texture(model, name + "-roughness", texture->roughness);
    }
  }
  return {entry->second, tint};
}

int GltfMaterials::add_for(Finish finish, const Eigen::Vector3f& color, bool glows,
                           tinygltf::Model& model) {
  const FinishLook& look = look_of_finish(finish);
  const auto level = [&](int channel) {
    return std::lround(255 * srgb_from_linear(color[channel]));
  };
  const std::string name =
      fmt::format("{} #{:02x}{:02x}{:02x}", look.name, level(0), level(1), level(2));
  const auto [entry, is_new] = indices_.try_emplace(name, static_cast<int>(model.materials.size()));
  if (!is_new) return entry->second;

  tinygltf::Material& material = model.materials.emplace_back();
  material.name = name;
  material.doubleSided = finish == Finish::leaf;
  if (glows) material.emissiveFactor = {color[0], color[1], color[2]};
  tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
  surface.baseColorFactor = {color[0], color[1], color[2], 1};
  surface.metallicFactor = look.metallic;
  surface.roughnessFactor = look.roughness;
  return entry->second;
}

}  // namespace spokecity
