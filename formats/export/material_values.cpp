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

const FinishLook& look_of_finish(Finish finish) {
  static constexpr std::array<FinishLook, 10> looks{{{"matt", 0.85},
                                                     {"paint", 0.25},
                                                     {"dyed", 0.85},
                                                     {"leaf", 0.7},
                                                     {"glass", 0.08},
                                                     {"metal", 0.45, 0.7},
                                                     {"lamp", 0.3},
                                                     {"red_light", 0.3},
                                                     {"amber_light", 0.3},
                                                     {"green_light", 0.3}}};
  return looks.at(static_cast<std::size_t>(finish));
}

}  // namespace spokecity
