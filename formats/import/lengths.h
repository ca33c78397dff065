#pragma once

#include <optional>
#include <string_view>

namespace spokecity {

/// Metres from a length as maps give it: "12.13 m", "40 ft", "12,5", `6'2"`, or a bare number of
/// `bare_unit` metres. Nothing for anything else, such as "10-12" or the ambiguous "1,200".
std::optional<double> parse_length(std::string_view text, double bare_unit = 1);

/// A number with a decimal point or a decimal comma.
std::optional<double> parse_map_number(std::string_view text);

/// Nothing for a height that is taken for a code, such as -1 or 9999.
inline std::optional<double> plausible_height(std::optional<double> height) {
  return height >= 0.5 && height <= 1000 ? height : std::nullopt;
}

}  // namespace spokecity
