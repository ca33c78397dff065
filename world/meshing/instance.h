#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "world/meshing/mesh.h"

// Things that are drawn many times over are built once, as a model, and placed as instances.
namespace spokecity {

/// A light that is on at night, in its model's axes.
struct Lamp {
  Vec3 position{0, 0, 0};
  Vec3 direction{0, 0, -1};  ///< Of unit length.
  double half_angle = 1.3;   ///< Of its cone, at whose rim it has faded to nothing.
  double reach = 25;         ///< In metres, as far as it lights anything.
  double strength = 1;       ///< 1 is a street lamp.
  Color color;
};

/// One level of detail, coloured by its vertices alone. Its labels are not used.
struct ModelLevel {
  Mesh mesh;
  /// The size in metres of what it leaves out or moves: it is drawn where a pixel is at least that
  /// large. 0 for the first level.
  double error = 0;
};

/// In axes of its own, in metres. Every level lies within the solids of what it stands for.
struct Model {
  std::vector<ModelLevel> levels;  ///< The finest first.
  std::vector<Lamp> lamps;
};

/// Names a model: equal keys give equal models. A city should use no more than a few hundred.
struct ModelId {
  std::string_view name;  ///< Of static storage. With the variant it names the model in exports.
  std::uint32_t variant = 0;
  Model (*build)(std::string_view name, std::uint32_t variant) = nullptr;

  bool operator==(const ModelId& other) const {
    return name == other.name && variant == other.variant;
  }
  bool operator<(const ModelId& other) const {
    return std::pair(name, variant) < std::pair(other.name, other.variant);
  }
};

inline Model build_model(const ModelId& id) {
  return id.build(id.name, id.variant);
}

struct Instance {
  ModelId model;
  /// May scale and shear, but does not mirror.
  Eigen::AffineCompact3d world_from_model = Eigen::AffineCompact3d::Identity();
  Label label;
  Color tint;
  std::optional<SignalTiming> timing;
};

using Instances = std::vector<Instance>;

}  // namespace spokecity
