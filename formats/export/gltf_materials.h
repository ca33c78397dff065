#pragma once

#include <tiny_gltf.h>

#include <map>
#include <string>

#include "formats/export/scene.h"

namespace spokecity {

/// A material carries as much of the colour as it can, and the vertices only the rest, so that
/// trees are still green in a program that ignores vertex colours.
struct GltfMaterial {
  int index = 0;
  Color tint;  ///< No vertex that uses the material is brighter in any channel.
};

/// In each channel, and no darker than `most`.
Color brightest_color(const Mesh& mesh, Color most = {0, 0, 0});

/// The materials of one glTF model, with the scene's textures as JPEG files.
class GltfMaterials {
 public:
  /// Keeps no reference.
  explicit GltfMaterials(const Scene& scene);

  std::size_t image_bytes() const;

  /// Adds the mesh's material to the model, unless it is there. A textured mesh is the scene's.
  GltfMaterial add_for(const Mesh& mesh, tinygltf::Model& model);

  /// The same for a part of a prop or a tree, of a colour in linear light.
  int add_for(Finish finish, const Eigen::Vector3f& color, bool glows, tinygltf::Model& model);

 private:
  struct Texture {
    Color tint{0, 0, 0};
    std::string color;
    std::string roughness;  ///< Empty where the gloss hardly varies.
    double gloss = 0;

    void encode(const Image& image);
  };

  std::map<std::string, Texture> textures_;
  std::map<std::string, int> indices_;
};

}  // namespace spokecity
