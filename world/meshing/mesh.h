#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "world/city.h"
#include "world/target.h"

namespace spokecity {

/// The values are those of datasets' class images: append, never reorder.
enum class SemanticClass : std::uint8_t {
  sky,
  ground,
  road,
  pavement,
  building,
  tree,
  water,
  wall,
  sphere,
  bus,
  car,
  pedestrian,
  aircraft,
  van,
  truck,
  motorcycle,
  bicycle,
  bridge,
  pole,
  wire,
  lamp,
  signal,
  sign,
  fence,
  hedge,
  furniture,
  tower,
  crane
};
inline constexpr Names<28> semantic_class_names{
    "sky",    "ground",     "road",    "pavement", "building",   "tree",     "water",
    "wall",   "sphere",     "bus",     "car",      "pedestrian", "aircraft", "van",
    "truck",  "motorcycle", "bicycle", "bridge",   "pole",       "wire",     "lamp",
    "signal", "sign",       "fence",   "hedge",    "furniture",  "tower",    "crane"};

/// The classes that a dataset can show, and lists. Only a simulation's sensors see aircraft.
inline constexpr std::size_t dataset_class_count = 12;

/// The colour of each class in semantic images.
inline constexpr std::array<Color, semantic_class_names.size()> semantic_palette{
    rgb(0x87b8e8), rgb(0x9cb36b), rgb(0x6b5b7b), rgb(0xd9a7c7), rgb(0x8c8c8c), rgb(0x2f7d32),
    rgb(0x1f5fbf), rgb(0xa9744f), rgb(0xffd21f), rgb(0xff8c1a), rgb(0x19d3e6), rgb(0xe6263c),
    rgb(0xffffff), rgb(0x2b7bff), rgb(0x7a3ff0), rgb(0xff4fd8), rgb(0x9be619), rgb(0xb08c8c),
    rgb(0x4a4a4a), rgb(0x101010), rgb(0xfff2a8), rgb(0xfaaa1e), rgb(0xdcdc00), rgb(0xd8b98a),
    rgb(0x5aa85a), rgb(0x00968c), rgb(0x8f2f5f), rgb(0xc85a00)};

constexpr SemanticClass class_of(TargetKind kind) {
  constexpr std::array classes{SemanticClass::sphere,     SemanticClass::bus,
                               SemanticClass::car,        SemanticClass::pedestrian,
                               SemanticClass::van,        SemanticClass::truck,
                               SemanticClass::motorcycle, SemanticClass::bicycle};
  return classes[static_cast<std::size_t>(kind)];
}

struct Label {
  SemanticClass semantic = SemanticClass::sky;
  Id instance = 0;  ///< The object's id; 0 for all that lies on the ground.
};

/// What a surface is besides its colour. All corners of a triangle have the same.
enum class Finish : std::uint8_t {
  matt,
  paint,  ///< Glossy, and multiplied by an instance's tint.
  dyed,   ///< Matt, and multiplied by an instance's tint.
  leaf,   ///< As `dyed`, and sunlight shows through it.
  glass,
  metal,
  lamp,  ///< Glows in its own colour at night.
  /// These three glow while an instance's signal shows them, and are dark otherwise.
  red_light,
  amber_light,
  green_light
};

constexpr bool is_tinted(Finish finish) {
  return finish == Finish::paint || finish == Finish::dyed || finish == Finish::leaf;
}

struct Vertex {
  Eigen::Vector3f position;
  Eigen::Vector3f normal;
  Eigen::Vector2f uv;  ///< (0, 0) is the image's top left and (1, 1) its bottom right; it repeats.
  Color color;         ///< Multiplies the texture.
  Finish finish = Finish::matt;
};

/// Triangles of one material, counter-clockwise from outside.
struct Mesh {
  std::string material;  ///< A texture's name, or empty for the vertices' colours alone.
  std::vector<Vertex> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  std::vector<Label> labels;  ///< One for each triangle.
};

/// At most one mesh for each material.
using Meshes = std::vector<Mesh>;

}  // namespace spokecity
