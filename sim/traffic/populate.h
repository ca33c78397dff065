#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "world/target.h"

namespace spokecity {

/// With these and the usual buses, a quarter of the vehicles are not cars.
inline constexpr double vans_for_each_car = 0.11;
inline constexpr double trucks_for_each_car = 0.04;
inline constexpr double motorcycles_for_each_car = 0.05;
inline constexpr double bicycles_for_each_car = 0.04;

struct TrafficOptions {
  std::uint64_t cars = 200;
  std::uint64_t buses = 20;
  std::uint64_t pedestrians = 300;
  std::uint64_t seed = 1;

  /// Where one of these is not given, a plain city has none. A city of full detail has them in
  /// proportion to its cars, as far as there is room.
  std::optional<std::uint64_t> vans;
  std::optional<std::uint64_t> trucks;
  std::optional<std::uint64_t> motorcycles;
  std::optional<std::uint64_t> bicycles;
};

/// Cars, buses, pedestrians, vans, trucks, motorcycles and bicycles, in that order. They move by
/// road from places of their own, most of them near the city's centre; with full detail some people
/// stand in groups. Throws InputError, saying how many fit, if the streets cannot hold them and
/// still flow.
std::vector<Target> populate_streets(const World& world, const TrafficOptions& options);

}  // namespace spokecity
