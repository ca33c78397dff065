#pragma once

namespace spokecity {

inline constexpr double metres_per_foot = 0.3048;

/// Metres. No degree of latitude or longitude is longer.
inline constexpr double longest_degree = 111'700;

}  // namespace spokecity
