#pragma once

#include <array>
#include <cstdint>

#include "world/target.h"

// The classes of size in which traffic is planned.
namespace spokecity {

/// The values key random streams: append, never reorder.
enum class Mover : std::uint8_t { car, bus, walker, van, truck, cycle };

/// From the largest to the smallest: each one's box holds the next one's.
inline constexpr std::array vehicle_movers{Mover::bus, Mover::truck, Mover::van, Mover::car,
                                           Mover::cycle};

template <typename Value>
struct PerMover {
  std::array<Value, 6> values{};

  constexpr Value& operator[](Mover mover) { return values[static_cast<std::size_t>(mover)]; }
  constexpr const Value& operator[](Mover mover) const {
    return values[static_cast<std::size_t>(mover)];
  }
};

/// Metres, round the largest model of a class.
struct MoverSize {
  double half_length;
  double half_width;
  double height;
};
inline constexpr PerMover<MoverSize> mover_sizes{{{{2.33, 1.04, 1.75},  //
                                                   {6.01, 1.41, 3.3},
                                                   {0.42, 0.3, 1.9},
                                                   {2.98, 1.13, 2.6},
                                                   {4.28, 1.29, 3.31},
                                                   {1.1, 0.4, 1.9}}}};

/// These need wide roads and wide turns.
constexpr bool is_heavy(Mover mover) {
  return mover == Mover::bus || mover == Mover::truck;
}

/// For any kind but a sphere. A large car counts as a van.
Mover mover_of(const Target& target);

}  // namespace spokecity
