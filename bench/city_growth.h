#pragma once

#include <string>
#include <string_view>

namespace spokecity {

/// A process's peak memory never falls, so each city is made by `benchmarks one-city LAYOUT SIDE`.
inline constexpr std::string_view one_city_argument = "one-city";

/// Prints the buildings, the processor seconds for generation and for meshing, and the megabytes by
/// which the peak has grown after each.
void print_cost_of_one_city(const std::string& layout, int side);

}  // namespace spokecity
