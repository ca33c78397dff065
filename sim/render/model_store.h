#pragma once

#include <vector>

#include "sim/render/kernel/model_tables.h"
#include "world/meshing/instance.h"

namespace spokecity {

/// What is known of a model besides its triangles.
struct StoredModel {
  Box3 box;  ///< Round all its levels.
  std::vector<Lamp> lamps;
  std::uint32_t first_triangle = 0;  ///< Of its finest level, among all the models'.
  std::uint32_t triangle_count = 0;
};

/// Every level of every model, ready for rays.
struct ModelStore {
  std::vector<StoredModel> models;
  std::vector<kernel::ModelLevels> levels;
  std::vector<kernel::BvhNode> nodes;
  std::vector<kernel::FlatTriangle> triangles;
};

/// Puts each mesh's triangles into the store's order, which runs model by model and level by level.
ModelStore store_models(std::vector<Model>& models);

}  // namespace spokecity
