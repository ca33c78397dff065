#pragma once

#include "sim/render/mirror_cache.h"
#include "sim/render/view_shader.h"

// Adaptive anti-aliasing. One ray with a filtered texture is enough in the middle of a surface, so
// more go only to pixels that contrast with a neighbour, or lie by a wire.
namespace spokecity {

/// What the ray through each pixel's centre saw.
class Glances {
 public:
  Glances(int width, int height);

  /// Takes a packet that has been shaded and exposed, and may overhang the image.
  void record(int left, int top, const kernel::Packet& packet, const kernel::Packet* reflections,
              const kernel::Exposure& exposure);

  /// Writes every pixel's colour, with more rays where they are needed. On all cores.
  void develop(const ViewShader& shader, const Lens& lens, Image& picture);

 private:
  int width_;
  int height_;
  int stride_;
  std::vector<kernel::Glance> glances_;  ///< With a border.
  std::vector<std::uint16_t> by_wire_;   ///< For each packet, a bit for each ray.
  MirrorCache mirrors_;

  kernel::Glance* row(int y) { return &glances_[static_cast<std::size_t>(y + 1) * stride_ + 1]; }
  std::uint16_t& by_wire(int left, int top);
  void repeat_edges();

  /// The rating above which pixels get more rays.
  int threshold_for(const kernel::Kernels& kernels, int samples);
};

}  // namespace spokecity
