#pragma once

#include <cstddef>
#include <cstdint>

// The bounds on what a city may hold. Lengths are in metres.
namespace spokecity {

inline constexpr double widest_city = 200'000;

/// Of the city together with any objects outside its bounds.
inline constexpr double widest_extent = 250'000;

/// Of a coordinate in a file, and of the city's offset.
inline constexpr double farthest_coordinate = 500'000;

inline constexpr double shortest_length = 0.001;
inline constexpr double tallest_object = 5'000;

/// A road's, a pavement's or a wall's width, and a tree's radius.
inline constexpr double widest_line = 200;

/// Roofs are triangulated whole, in quadratic time; what lies on the ground is cut up first.
inline constexpr std::size_t most_building_corners = 10'000;

inline constexpr std::uintmax_t largest_city_file = std::uintmax_t{2} << 30;

}  // namespace spokecity
