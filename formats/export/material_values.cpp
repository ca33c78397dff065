#include "formats/export/material_values.h"

#include <array>

namespace spokecity {

Eigen::Vector3f linear_color(Color color) {
  static const std::array<float, 256> table = [] {
    std::array<float, 256> values{};
    for (int level = 0; level < 256; ++level) values[level] = linear_from_srgb(level / 255.0);
    return values;
  }();
  return {table[color.red], table[color.green], table[color.blue]};
}

double roughness_of(double gloss) {
  return 0.95 - 0.85 * gloss / 255;
}

double mean_gloss(const Image& texture) {
  std::uint64_t sum = 0;
  for (std::size_t i = 3; i < texture.bytes.size(); i += 4) sum += texture.bytes[i];
  return 4.0 * sum / texture.bytes.size();
}

}  // namespace spokecity
