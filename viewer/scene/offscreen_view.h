#pragma once

#include "viewer/scene/offscreen_context.h"
#include "viewer/scene/scene_renderer.h"

namespace spokecity {

/// Pictures of a world with no display and no Qt. Use it from the thread that made it.
class OffscreenView {
 public:
  /// Keeps both references.
  OffscreenView(const World& world, const TextureCatalogue& catalogue, const SceneOptions& options)
      : scene_(world, catalogue, options) {}

  CityScene& scene() { return scene_; }

  /// Builds the tiles that the view needs and the scene lacks, and draws.
  void draw(const Viewpoint& view) {
    scene_.load(view);
    renderer_.draw(scene_, view);
  }

  /// Of the last frame, as SceneRenderer gives them.
  Image color() const { return renderer_.color(); }
  std::vector<float> depth() const { return renderer_.depth(); }

 private:
  OffscreenContext context_;
  SceneRenderer renderer_;
  CityScene scene_;
};

}  // namespace spokecity
