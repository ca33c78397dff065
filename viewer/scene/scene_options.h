#pragma once

#include "sim/light.h"

namespace spokecity {

/// How a scene is drawn. The defaults suit a window.
struct SceneOptions {
  Daylight daylight;
  bool shadows = true;
  int shadow_size = 2048;  ///< Texels a side in each of three cascades. Fixed once a scene is made.
  int samples = 4;         ///< For each pixel; 1 turns anti-aliasing off.
  int anisotropy = 8;      ///< 1 for plain trilinear textures.

  /// Tiles within these many metres of the eye have full and reduced detail; the rest have far.
  double full_range = 800;
  double reduced_range = 3500;

  /// Props, instanced trees and targets leave out detail that is smaller than this many pixels.
  double model_pixels = 1.5;
};

/// For a single picture, which may take a second.
inline SceneOptions still_options() {
  return {.shadow_size = 3072, .full_range = 1800, .reduced_range = 6000, .model_pixels = 0.75};
}

}  // namespace spokecity
