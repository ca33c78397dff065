#include "sim/render/sampling.h"

#include <numeric>

namespace spokecity {

std::vector<Eigen::Vector2f> pixel_samples(int count) {
  // The lattice (i, stride * i) modulo an odd size, with the stride that parts its points most.
  const int size = count | 1;
  const auto point = [size](int i, int stride) {
    const auto centred = [size](int value) { return (value + size / 2) % size - size / 2; };
    return Eigen::Vector2i(centred(i), centred(i * stride));
  };
  int best_stride = 1;
  int best_gap = 0;
  for (int stride = 1; stride < size; ++stride) {
    if (std::gcd(stride, size) != 1) continue;
    int gap = size * size;
    for (int i = 1; i < size; ++i) gap = std::min(gap, point(i, stride).squaredNorm());
    if (gap > best_gap) {
      best_gap = gap;
      best_stride = stride;
    }
  }
  std::vector<Eigen::Vector2f> offsets;
  offsets.reserve(count);
  for (int i = size - count; i < size; ++i) {
    offsets.emplace_back(point(i, best_stride).cast<float>() / static_cast<float>(size));
  }
  return offsets;
}

std::vector<kernel::Directions> cone_samples(const Vec3& axis, double tangent, int count) {
  // Each pixel has an even ring of directions, turned and sized by its place in an ordered dither.
  constexpr std::array<int, kernel::packet_size> dither{0, 8,  2, 10, 12, 4, 14, 6,
                                                        3, 11, 1, 9,  15, 7, 13, 5};
  const Vec3 first = axis.unitOrthogonal();
  const Vec3 second = axis.cross(first);
  std::vector<kernel::Directions> samples(count);
  for (int sample = 0; sample < count; ++sample) {
    for (int lane = 0; lane < kernel::packet_size; ++lane) {
      const double place = (dither[lane] + 0.5) / kernel::packet_size;
      const Vec2 offset = rotation_vector(2 * pi * (place + static_cast<double>(sample) / count)) *
                          (count == 1 ? 0 : tangent * (0.6 + 0.1 * (dither[lane] % 4)));
      const Vec3 direction = axis + first * offset.x() + second * offset.y();
      for (int i = 0; i < 3; ++i) samples[sample].values[i][lane] = direction[i];
    }
  }
  return samples;
}

}  // namespace spokecity
