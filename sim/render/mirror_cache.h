#pragma once

#include <array>
#include <vector>

#include "sim/render/kernel/packet.h"

namespace spokecity {

/// The reflections at the pixels' centres. They cost half of a ray, and are mostly faint, so a
/// pixel's further rays borrow them from the nearest centres on the same face.
class MirrorCache {
 public:
  MirrorCache(int width, int height);

  /// Takes a shaded packet, which may overhang the image.
  void record(int left, int top, const kernel::Packet& packet, const kernel::Packet& reflections);

  /// The greatest difference in light, with its gloss, between the reflections of a pixel and of
  /// its neighbours on the same face.
  float contrast_at(int x, int y) const;

  /// Gives a ray of a pixel its reflection, or else makes that inactive. It passed this far from
  /// the centre.
  void lend(int x, int y, float across, float down, const kernel::Packet& packet, int lane,
            kernel::Packet& reflections) const;

 private:
  /// The radiance is the upper halves of its floats.
  struct Entry {
    std::array<std::uint16_t, 3> radiance{};
    std::uint8_t face = 0;  ///< 0 for no reflection.
    std::uint8_t gloss = 0;
  };

  int stride_;
  std::vector<Entry> entries_;  ///< With a border.

  std::size_t index_of(int x, int y) const {
    return static_cast<std::size_t>(y + 1) * stride_ + x + 1;
  }
};

}  // namespace spokecity
