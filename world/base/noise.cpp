#include "world/base/noise.h"

#include <array>
#include <cmath>

namespace spokecity {
namespace {

/// The rise along the lattice point's own gradient over the offset (dx, dy).
double lattice_rise(std::uint64_t seed, std::int64_t column, std::int64_t row, int period,
                    double dx, double dy) {
  if (period > 0) {
    column = (column % period + period) % period;
    row = (row % period + period) % period;
  }
  std::uint64_t hash =
      (seed + 1) * 0xd6e8feb86659fd93 + column * 0x9e3779b97f4a7c15 + row * 0xc2b2ae3d27d4eb4f;
  hash = (hash ^ (hash >> 31)) * 0xbf58476d1ce4e5b9;
  hash = (hash ^ (hash >> 29)) * 0x94d049bb133111eb;
  // Eight directions, each of length sqrt(2), which scales the noise to [-1, 1].
  constexpr double far = 1.3065629648763766;
  constexpr double near = 0.5411961001461970;
  constexpr std::array cosines{far, near, -near, -far, -far, -near, near, far};
  const std::uint64_t direction = hash >> 61;
  return cosines[direction] * dx + cosines[(direction + 6) % 8] * dy;
}

double fade(double t) {
  return t * t * t * (t * (t * 6 - 15) + 10);
}

}  // namespace

double gradient_noise(std::uint64_t seed, double x, double y, int period) {
  const auto column = static_cast<std::int64_t>(std::floor(x));
  const auto row = static_cast<std::int64_t>(std::floor(y));
  const double dx = x - column;
  const double dy = y - row;
  const auto along_row = [&](int up) {
    const double west = lattice_rise(seed, column, row + up, period, dx, dy - up);
    const double east = lattice_rise(seed, column + 1, row + up, period, dx - 1, dy - up);
    return west + (east - west) * fade(dx);
  };
  const double south = along_row(0);
  return south + (along_row(1) - south) * fade(dy);
}

double fractal_noise(std::uint64_t seed, double x, double y, int octaves, int period) {
  double sum = 0;
  double weights = 0;
  for (int octave = 0; octave < octaves; ++octave) {
    const int scale = 1 << octave;
    sum += gradient_noise(seed * 31 + octave, x * scale, y * scale, period * scale) / scale;
    weights += 1.0 / scale;
  }
  return sum / weights;
}

}  // namespace spokecity
