#pragma once

#include <map>
#include <string>
#include <vector>

#include "world/base/image.h"
#include "world/meshing/mesh.h"

// A city's meshes, regrouped as the formats with meshes want them.
namespace spokecity {

struct SceneNode {
  std::string key;         ///< Unique, and safe as a file name: "building_12", "road_tile_3".
  std::string name;        ///< What the city calls it: any text, or empty.
  SemanticClass semantic;  ///< `sky` where the node holds several classes.
  Id id = 0;               ///< A building's or a wall's.
  Meshes meshes;           ///< Without labels. Several may have one material.
};

struct Scene {
  std::vector<SceneNode> nodes;
  std::map<std::string, Image, std::less<>> textures;  ///< By material.
};

/// A node for each building and wall, and one for each other class in each tile.
std::vector<SceneNode> nodes_by_object(std::vector<Meshes> tiles, const City& city);

/// A node for each tile that has triangles.
std::vector<SceneNode> nodes_by_tile(std::vector<Meshes> tiles);

/// For formats without vertex colours: splits the meshes so that all the vertices of each have one
/// colour, with a few colours for each material. Where a material has no more, they stay as they
/// are.
void fold_colors(std::vector<SceneNode>& nodes);

/// The key, then the name if there is one.
std::string title_of(const SceneNode& node);

}  // namespace spokecity
