#include "sim/render/sensor_noise.h"

#include <tbb/parallel_for.h>

#include "sim/render/view_shader.h"
#include "world/base/random.h"

namespace spokecity {

void add_sensor_noise(Image& picture, double spread, std::uint64_t seed) {
  constexpr double mid_grey = 0.216;
  constexpr double light_per_step = 0.00367;  // The slope of the sRGB curve at 128.
  constexpr double read_share = 0.02;
  const std::array<float, 256>& light = light_of_bytes();
  const auto& srgb = srgb_of_tones();
  std::array<double, 256> spreads{};
  for (int i = 0; i < 256; ++i) {
    spreads[i] =
        spread * light_per_step * std::sqrt(read_share + (1 - read_share) * light[i] / mid_grey);
  }
  tbb::parallel_for(0, picture.height, [&](int y) {
    Random random(seed, "sensor noise", y);
    for (std::uint8_t& byte : std::span(picture.pixel(0, y), picture.width * picture.channels)) {
      // The sum of four uniform draws is near enough to normal, and needs no logarithm.
      const std::uint64_t bits = random.next();
      const double sum =
          (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
      const double normal = (sum / 0xffff - 2) * std::numbers::sqrt3;
      byte = srgb[std::lrint(std::clamp(light[byte] + normal * spreads[byte], 0.0, 1.0) *
                             kernel::tone_steps)];
    }
  });
}

}  // namespace spokecity
