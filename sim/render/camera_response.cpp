#include "sim/render/camera_response.h"

#include <tbb/parallel_for.h>

#include <numeric>

#include "sim/render/view_shader.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr double unsharp_radius = 1.5;

/// Calls `take(index, value)` with the Gaussian mean of `levels` round each byte. The edge pixels
/// repeat.
template <typename Take>
void smooth_picture(const Image& picture, const std::array<float, 256>& levels, double sigma,
                    Take take) {
  const int reach = static_cast<int>(std::ceil(3.5 * sigma));
  // Each pixel's share of the curve, as a narrow one has no meaning at whole pixels alone.
  Eigen::ArrayXf weights(2 * reach + 1);
  const auto below = [sigma](double x) { return std::erf(x / (sigma * std::numbers::sqrt2)); };
  for (int i = -reach; i <= reach; ++i) weights[i + reach] = below(i + 0.5) - below(i - 0.5);
  weights /= weights.sum();

  const int channels = picture.channels;
  const int stride = picture.width * channels;
  std::vector<float> across(picture.bytes.size());
  tbb::parallel_for(0, picture.height, [&](int y) {
    float* to = &across[static_cast<std::size_t>(y) * stride];
    for (int x = 0; x < picture.width; ++x, to += channels) {
      for (int i = -reach; i <= reach; ++i) {
        const std::uint8_t* from = picture.pixel(std::clamp(x + i, 0, picture.width - 1), y);
        for (int c = 0; c < channels; ++c) to[c] += weights[i + reach] * levels[from[c]];
      }
    }
  });
  tbb::parallel_for(0, picture.height, [&](int y) {
    Eigen::ArrayXf row = Eigen::ArrayXf::Zero(stride);
    for (int i = -reach; i <= reach; ++i) {
      const std::size_t from = std::clamp(y + i, 0, picture.height - 1);
      row += weights[i + reach] * Eigen::ArrayXf::Map(&across[from * stride], stride);
    }
    for (int i = 0; i < stride; ++i) take(static_cast<std::size_t>(y) * stride + i, row[i]);
  });
}

/// A lens spreads light, and not its encoded values.
void blur_picture(Image& picture, double sigma) {
  const auto& srgb = srgb_of_tones();
  smooth_picture(picture, light_of_bytes(), sigma, [&](std::size_t i, float light) {
    picture.bytes[i] = srgb[std::lrint(std::min(light, 1.0F) * kernel::tone_steps)];
  });
}

void sharpen_picture(Image& picture, double amount) {
  std::array<float, 256> levels{};
  std::iota(levels.begin(), levels.end(), 0.0F);
  smooth_picture(picture, levels, unsharp_radius, [&](std::size_t i, float mean) {
    std::uint8_t& byte = picture.bytes[i];
    byte = std::lrint(std::clamp(byte + amount * (byte - mean), 0.0, 255.0));
  });
}

/// A power on each side of mid-grey, so that black, white and that stay where they are.
void apply_contrast(Image& picture, double slope) {
  constexpr double pivot = 118;
  std::array<std::uint8_t, 256> curve{};
  for (int i = 0; i < 256; ++i) {
    curve[i] =
        std::lrint(i < pivot ? pivot * std::pow(i / pivot, slope)
                             : 255 - (255 - pivot) * std::pow((255 - i) / (255 - pivot), slope));
  }
  for (std::uint8_t& byte : picture.bytes) byte = curve[byte];
}

/// Shot noise, whose variance grows with the light, over a floor of read noise.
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

}  // namespace

CameraResponse CameraResponse::drawn(std::uint64_t seed, std::uint64_t frame) const {
  Random random(seed, "camera response", frame);
  return {blur * random.uniform(), noise * random.uniform(), sharpen * random.uniform(),
          std::lerp(1.0, contrast, random.uniform())};
}

void apply_response(Image& picture, const CameraResponse& response, std::uint64_t noise_seed) {
  if (response.blur > 0) blur_picture(picture, response.blur);
  if (response.noise > 0) add_sensor_noise(picture, response.noise, noise_seed);
  if (response.sharpen > 0) sharpen_picture(picture, response.sharpen);
  if (response.contrast != 1) apply_contrast(picture, response.contrast);
}

}  // namespace spokecity
