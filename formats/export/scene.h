#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/export/scene_instances.h"
#include "world/base/image.h"
#include "world/meshing/mesh.h"

// A city's meshes, regrouped as the formats with meshes want them.
namespace spokecity {

struct SceneNode {
  std::string key;          ///< Unique, and safe as a file name: "building_12", "road_tile_3".
  std::string name;         ///< What the city calls it: any text, or empty.
  SemanticClass semantic;   ///< `sky` where the node holds several classes.
  Id id = 0;                ///< 0 where it holds several objects.
  Meshes meshes;            ///< Without labels. Several may have one material.
  bool own_colors = false;  ///< Its colours are folded with those of its class alone.
};

struct Scene {
  std::vector<SceneNode> nodes;
  std::map<std::string, Image, std::less<>> textures;  ///< By material.
  SceneInstances instances;
};

enum class SceneGrouping { by_object, by_tile };

/// A node for each building, wall and bridge, and one for each other class in each tile.
std::vector<SceneNode> nodes_by_object(std::vector<Meshes> tiles, const City& city);

/// A node for each tile that has triangles.
std::vector<SceneNode> nodes_by_tile(std::vector<Meshes> tiles);

/// Copies of the models, for formats that cannot share them: a node for each object, or for each
/// class in each tile. The latter's leaves have two sides.
std::vector<SceneNode> instance_nodes(const SceneInstances& instances, SceneGrouping grouping);

/// For formats without vertex colours: splits the meshes so that all the vertices of each have one
/// colour, with a few colours for each material. Where a material has no more, they stay as they
/// are.
void fold_colors(std::vector<SceneNode>& nodes);

/// The key, then the name if there is one.
std::string title_of(const SceneNode& node);

}  // namespace spokecity
