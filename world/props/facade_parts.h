#pragma once

#include <cstdint>

// The sizes in metres of the `awning` and `balconies` models, by which they are fitted to a wall.
namespace spokecity {

inline constexpr double awning_height = 0.6;
inline constexpr double awning_depth = 1.2;

/// Over one bay or two.
constexpr double awning_width(bool wide) {
  return wide ? 4.9 : 2.3;
}
constexpr std::uint32_t awning_variant(bool wide, bool striped) {
  return (wide ? 2 : 0) + (striped ? 1 : 0);
}

enum class BalconyStyle { parapet, railing, wide };
inline constexpr std::uint32_t balcony_styles = 3;

/// One prop is a stack of up to this many balconies, a storey apart.
inline constexpr std::uint32_t most_stacked_balconies = 12;
inline constexpr double balcony_storey = 3;

inline constexpr double balcony_depth = 1.2;
inline constexpr double balcony_slab = 0.16;
inline constexpr double balcony_height = 1.15;  ///< With its slab.

constexpr double balcony_width(BalconyStyle style) {
  return style == BalconyStyle::wide ? 5.9 : 2.4;
}
constexpr std::uint32_t balconies_variant(BalconyStyle style, std::uint32_t floors) {
  return static_cast<std::uint32_t>(style) + balcony_styles * (floors - 1);
}

}  // namespace spokecity
