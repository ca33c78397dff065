#pragma once

#include <memory>

#include "viewer/scene/city_scene.h"

namespace spokecity {

/// Draws scenes in the OpenGL context that is current, which every function wants, the constructor
/// and destructor too.
class SceneRenderer {
 public:
  /// Throws std::runtime_error if the driver lacks what the shaders need.
  SceneRenderer();
  ~SceneRenderer();
  SceneRenderer(const SceneRenderer&) = delete;
  SceneRenderer& operator=(const SceneRenderer&) = delete;

  /// Draws the tiles that the scene has now into a buffer of the lens's size.
  void draw(CityScene& scene, const Viewpoint& view);

  /// Copies the last frame into an OpenGL frame buffer, and waits for it. Only a frame with one
  /// sample a pixel can be stretched.
  void show_in(unsigned frame_buffer, int width, int height) const;

  /// The last frame, in three channels.
  Image color() const;

  /// Metres along the camera's z, rows from the top; 0 is sky. With one sample a pixel, each value
  /// is that at the pixel's centre.
  std::vector<float> depth() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
