#pragma once

#include <map>
#include <memory>
#include <span>

#include "world/base/image.h"
#include "world/meshing/instance.h"
#include "world/target.h"

namespace spokecity {

/// How a facade's texture is divided into rooms.
struct WindowGrid {
  int bays = 1;
  int floors = 1;
};

/// What a city of full detail has besides its meshes.
struct SceneDetail {
  std::vector<Instances> instances;
  std::map<std::string, WindowGrid, std::less<>> windows;  ///< Those lit at night, by material.
};

/// A city and its targets' models, ready for rays. It never changes, so any number of threads may
/// render it at once.
class RenderScene {
 public:
  /// `textures` has an image for each of the meshes' materials, as `load_textures` gives them.
  /// `built_area` holds all that stands on the ground. Only `with_aircraft` can any be posed in it.
  RenderScene(std::vector<Meshes> pieces, const std::map<std::string, Image, std::less<>>& textures,
              const Box2& built_area, std::span<const Target> targets = {},
              bool with_aircraft = false, SceneDetail detail = {});
  ~RenderScene();
  RenderScene(const RenderScene&) = delete;
  RenderScene& operator=(const RenderScene&) = delete;

  /// The city's, with each model counted once.
  std::size_t triangle_count() const;

  /// Changes with any triangle, instance, label or texel.
  std::uint64_t digest() const;

  struct State;
  const State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

/// The names of the materials that the meshes use, each once.
std::vector<std::string> materials_in(const std::vector<Meshes>& pieces);

}  // namespace spokecity
