#include "formats/export/palette.h"

#include <Eigen/Core>

#include <algorithm>
#include <tuple>

namespace spokecity {

void Palette::choose(int most_colors) {
  const auto need = [](const auto& use) {
    return std::tuple(use.second.squared_error, use.second.count, use.first);
  };
  for (int count = 0; count < most_colors && !uses_.empty(); ++count) {
    const auto [error, commonness, chosen] = need(*std::ranges::max_element(uses_, {}, need));
    if (error == 0) return;
    for (auto& [color, use] : uses_) {
      const Color a = rgb(color);
      const Color b = rgb(chosen);
      const Eigen::Vector3i gap(a.red - b.red, a.green - b.green, a.blue - b.blue);
      if (gap.squaredNorm() < use.squared_error) use = {use.count, chosen, gap.squaredNorm()};
    }
  }
}

}  // namespace spokecity
