#pragma once

#include <map>
#include <tuple>

#include "formats/export/palette.h"
#include "formats/export/scene.h"
#include "formats/export/usd_writer.h"

namespace spokecity {

/// The abstract prim that holds what instances reference. Each model has its materials within it.
inline constexpr std::string_view usd_models_path = "/World/models";

/// The models of props and trees. Each one's meshes are written once, and each of its tints
/// references them and overrides some colours.
class UsdModels {
 public:
  /// Writes them into the open prim, which is at `usd_models_path`.
  UsdModels(UsdWriter& usd, const SceneInstances& instances);

  /// Of the prim that the instance references.
  const std::string& name_for(const Instance& instance) const;

 private:
  using Variant = std::pair<std::uint32_t, std::optional<SignalAspect>>;

  struct Variants {
    Palette tints;
    std::map<Variant, std::string> names;

    Variant of(const Instance& instance) const;
  };

  std::map<ModelId, Variants> models_;
};

/// A target's model, with its colours folded, likewise.
void write_usd_model(UsdWriter& usd, const SceneNode& model);

}  // namespace spokecity
