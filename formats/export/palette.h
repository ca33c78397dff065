#pragma once

#include <cstdint>
#include <limits>
#include <unordered_map>

#include "world/base/color.h"

namespace spokecity {

/// A few colours that stand for many. Colours are counted first, and then the few are chosen.
class Palette {
 public:
  void count(Color color) { ++uses_[hex_of(color)].count; }

  /// Starts from the commonest colour, then adds whichever is worst served by those chosen so far.
  void choose(int most_colors);

  /// For a colour that was counted, as 0xRRGGBB.
  std::uint32_t shown_as(Color color) const { return uses_.at(hex_of(color)).shown_as; }

 private:
  struct Use {
    std::size_t count = 0;
    std::uint32_t shown_as = 0;
    int squared_error = std::numeric_limits<int>::max();
  };

  static std::uint32_t hex_of(Color color) {
    return color.red << 16 | color.green << 8 | color.blue;
  }

  std::unordered_map<std::uint32_t, Use> uses_;
};

}  // namespace spokecity
