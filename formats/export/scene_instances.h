#pragma once

#include <map>
#include <string>
#include <vector>

#include "world/meshing/instance.h"

// Props and instanced trees, for formats that share their meshes and for those that cannot.
namespace spokecity {

struct SceneInstances {
  std::vector<Instances> by_tile;
  std::map<ModelId, Model> models;   ///< All that they name.
  std::map<ModelId, double> errors;  ///< In metres: what each may leave out; none at first.

  /// The coarsest level within its error that shows anything.
  const Mesh& mesh_of(const ModelId& model) const;

  /// With every instance counted.
  std::size_t triangles() const;

  /// Sets the least error at which the trees have at most `most` triangles, and likewise for the
  /// props, which a forest thus leaves as fine as they were. Failing that, the coarsest levels.
  void fit_within(std::size_t most);
};

/// Builds the models, on all cores.
SceneInstances scene_instances(std::vector<Instances> by_tile);

/// As in "lamp_2".
std::string model_title(const ModelId& model);

/// An export stands still at time 0. Nothing for what is not a working signal.
std::optional<SignalAspect> exported_aspect(const Instance& instance);

/// What multiplies the colour of a vertex: the tint, or the dark of a signal's unlit lens.
Color finish_factor(Finish finish, Color tint, std::optional<SignalAspect> aspect);

/// Appends the instance in the world frame, with its colours and labels.
void append_instance(const Instance& instance, const Mesh& model, Mesh& mesh);

/// For readers that draw one side of a triangle.
void add_backs_of_leaves(Mesh& mesh);

}  // namespace spokecity
