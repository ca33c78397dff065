#pragma once

#include "formats/export/gltf_materials.h"
#include "formats/export/scene_instances.h"

namespace spokecity {

/// A node for each instance, in its class's group. Those of one model share its vertices, and
/// those that also have one tint share a mesh.
void add_gltf_instances(tinygltf::Model& model, GltfMaterials& materials,
                        const SceneInstances& instances);

}  // namespace spokecity
