#include "formats/terrain/stray_heights.h"

#include <algorithm>
#include <cmath>

namespace spokecity {
namespace {

/// The least of `sign` times the heights, if the next least is more than `gap` above it.
std::optional<double> isolated_extreme(const std::vector<double>& heights, double sign,
                                       double gap) {
  double least = HUGE_VAL;
  double next = HUGE_VAL;
  for (const double height : heights) {
    const double value = sign * height;
    if (value < least) {
      next = least;
      least = value;
    } else if (value > least && value < next) {
      next = value;
    }
  }
  if (next == HUGE_VAL || next - least <= gap) return std::nullopt;
  return sign * least;
}

}  // namespace

void StrayHeights::screen(std::vector<double>& heights, double pixel_size) {
  constexpr double highest_void = -90;
  constexpr std::size_t most_voids = 16;
  const double cliff = std::max(80.0, 3 * pixel_size);
  for (const double known : voids) std::ranges::replace(heights, known, NAN);
  auto lowest = isolated_extreme(heights, 1, cliff);
  while (lowest && *lowest <= highest_void && voids.size() < most_voids) {
    voids.push_back(*lowest);
    std::ranges::replace(heights, *lowest, NAN);
    lowest = isolated_extreme(heights, 1, cliff);
  }
  if (!doubtful) doubtful = lowest ? lowest : isolated_extreme(heights, -1, 4 * cliff);
}

}  // namespace spokecity
