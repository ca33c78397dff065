#include "sim/render/edge_samples.h"

#include <tbb/parallel_for.h>

#include <ranges>

#include "sim/render/pixel_refiner.h"
#include "sim/render/sampling.h"

namespace spokecity {
namespace {

constexpr int quads_by_a_wire = 3;

/// Less contrast than this hides no error that shows.
constexpr int least_rating = 8;
constexpr int usual_rating = 64;

/// The error falls as the rays' number to the power 3/4, so each quad needs more contrast.
int quads_for(std::int32_t rating, int threshold) {
  return rating <= threshold        ? 0
         : rating <= 3 * threshold  ? 1
         : rating <= 6 * threshold  ? 2
         : rating <= 11 * threshold ? 3
                                    : 4;
}

}  // namespace

Glances::Glances(int width, int height)
    : width_(width),
      height_(height),
      stride_(width + 2 + kernel::packet_size),
      glances_(static_cast<std::size_t>(stride_) * (height + 2 + kernel::packet_side)),
      by_wire_(glances_.size() / kernel::packet_size + 1),
      mirrors_(width, height) {}

std::uint16_t& Glances::by_wire(int left, int top) {
  constexpr int side = kernel::packet_side;
  return by_wire_[static_cast<std::size_t>(top / side) * (stride_ / side) + left / side];
}

void Glances::record(int left, int top, const kernel::Packet& packet,
                     const kernel::Packet* reflections, const kernel::Exposure& exposure) {
  if (reflections != nullptr) mirrors_.record(left, top, packet, *reflections);
  constexpr int side = kernel::packet_side;
  const std::uint8_t* srgb = srgb_of_tones().data();
  unsigned wires = 0;
  for (int y = 0; y < side; ++y) {
    kernel::Glance* to = row(top + y) + left;
    for (int x = 0, lane = side * y; x < side; ++x, ++lane) {
      to[x] = static_cast<kernel::Glance>(packet.sameness[lane]) << 24 |
              srgb[exposure.tone[2][lane]] << 16 | srgb[exposure.tone[1][lane]] << 8 |
              srgb[exposure.tone[0][lane]];
      wires |= packet.hits.by_wire[lane] & (1 << lane);
    }
  }
  by_wire(left, top) = wires;
}

void Glances::repeat_edges() {
  for (int y = 0; y < height_; ++y) {
    row(y)[-1] = row(y)[0];
    row(y)[width_] = row(y)[width_ - 1];
  }
  std::copy_n(row(0) - 1, width_ + 2, row(-1) - 1);
  std::copy_n(row(height_ - 1) - 1, width_ + 2, row(height_) - 1);
}

int Glances::threshold_for(const kernel::Kernels& kernels, int samples) {
  // Every fifth row stands for all. No contrast is higher than that of black and white.
  constexpr int step = 5;
  std::array<int, 4 * 256> counts{};
  int rated = 0;
  for (int y = std::min(step / 2, height_ - 1); y < height_; y += step) {
    for (int x = 0; x < width_; x += kernel::packet_size) {
      std::array<std::int32_t, kernel::packet_size> ratings{};
      kernels.rate_edges(row(y) + x, stride_, ratings.data());
      for (int i = 0; i < std::min(kernel::packet_size, width_ - x); ++i) ++counts[ratings[i]];
    }
    rated += width_;
  }
  const auto spending = [&](double quads_a_pixel) {
    const auto is_too_low = [&](int threshold) {
      double quads = 0;
      for (std::size_t i = 0; i < counts.size(); ++i) quads += counts[i] * quads_for(i, threshold);
      return quads > quads_a_pixel * rated * (samples - 1) / quad_size;
    };
    const auto thresholds = std::views::iota(least_rating, static_cast<int>(counts.size()));
    return *std::ranges::partition_point(thresholds, is_too_low);
  };
  // A calm picture can afford to mend faint errors, and a busy one hides them.
  return std::clamp(usual_rating, spending(0.6), spending(0.38));
}

void Glances::develop(const ViewShader& shader, const Lens& lens, Image& picture) {
  constexpr int side = kernel::packet_side;
  constexpr int block = refined_block_side;
  repeat_edges();
  const Vec3 sun = Eigen::Vector3f(shader.lighting.sun_direction).cast<double>();
  std::array<QuadPattern, most_quads> patterns;
  for (int i = 0; i < most_quads; ++i) {
    const int count = 1 + quad_size * (i + 1);
    patterns[i] = {pixel_samples(count), cone_samples(sun, sun_spread, count)};
  }
  const int threshold = threshold_for(shader.tracer.kernels, shader.options.samples);
  // Likewise a calm picture traces, and does not borrow, reflections of fainter contrast.
  const float leniency = std::min(1.0, std::pow(1.0 * threshold / usual_rating, 2));
  const int columns = (width_ + block - 1) / block;
  tbb::parallel_for(0, columns * ((height_ + block - 1) / block), [&](int number) {
    const int left = number % columns * block;
    const int top = number / columns * block;
    const int width = std::min(block, width_ - left);
    const int height = std::min(block, height_ - top);
    std::int32_t ratings[block][block];
    for (int y = 0; y < height; ++y) {
      const kernel::Glance* from = row(top + y) + left;
      for (int x = 0; x < width; x += kernel::packet_size)
        shader.tracer.kernels.rate_edges(from + x, stride_, ratings[y] + x);
      std::uint8_t* to = picture.pixel(left, top + y);
      for (int x = 0; x < width; ++x) {
        for (int channel = 0; channel < 3; ++channel) *to++ = from[x] >> (8 * channel);
      }
    }
    PixelRefiner borrowing(shader, patterns, &mirrors_);
    PixelRefiner tracing(shader, patterns, nullptr);
    kernel::LensPatch patch{};
    // In Z order, which keeps a batch's pixels together.
    for (int z = 0; z < block * block / kernel::packet_size; ++z) {
      const auto every_other = [](int bits) {
        return (bits & 1) | (bits >> 1 & 2) | (bits >> 2 & 4);
      };
      const int packet_left = left + side * every_other(z);
      const int packet_top = top + side * every_other(z >> 1);
      bool filled = false;
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        const int x = packet_left + lane % side;
        const int y = packet_top + lane / side;
        if (x >= width_ || y >= height_) continue;
        const int quads = std::max(quads_for(ratings[y - top][x - left], threshold),
                                   quads_by_a_wire * (by_wire(x, y) >> lane & 1));
        if (quads == 0) continue;
        if (!std::exchange(filled, true)) lens.fill(packet_left, packet_top, patch);
        std::uint8_t* bytes = picture.pixel(x, y);
        const bool sharp =
            mirrors_.contrast_at(x, y) > leniency * (0.03F + light_of_bytes()[bytes[1]]);
        (sharp ? tracing : borrowing).add(patch, lane, quads, x, y, bytes);
      }
    }
    borrowing.finish();
    tracing.finish();
  });
}

}  // namespace spokecity
