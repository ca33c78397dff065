#pragma once

#include <cmath>
#include <cstdint>
#include <iterator>
#include <numbers>
#include <string_view>

namespace spokecity {

/// A SplitMix64 stream keyed by a seed, a purpose and an object, so that drawing more for one
/// object changes no other. It gives the same numbers with every standard library.
class Random {
 public:
  Random(std::uint64_t seed, std::string_view purpose, std::uint64_t object = 0) : state_(seed) {
    for (const char letter : purpose) state_ = next() ^ static_cast<unsigned char>(letter);
    state_ = next() ^ object;
    state_ = next();
  }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// Within [0, 1) and [low, high). Never draw twice within one call's arguments: compilers
  /// evaluate those in different orders.
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }

  /// From `low` to `high`, both included.
  int integer(int low, int high) {
    return low + static_cast<int>(uniform() * (static_cast<double>(high) - low + 1));
  }

  bool chance(double probability) { return uniform() < probability; }

  /// Mean 0, standard deviation 1.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

  template <typename Items>
  const auto& pick(const Items& items) {
    return items[integer(0, static_cast<int>(std::size(items)) - 1)];
  }

 private:
  std::uint64_t state_;
};

}  // namespace spokecity
