#include "formats/text/point_list.h"

#include <algorithm>

#include "world/base/text_values.h"

namespace spokecity {

std::vector<TypedPoint> parse_points(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  std::vector<TypedPoint> points;
  for (std::string_view rest = trimmed(text); !rest.empty();) {
    // A pair ends at the first space after its second number.
    const std::size_t comma = std::min(rest.find(','), rest.size() - 1);
    const std::size_t end = rest.find_first_of(spaces, rest.find_first_not_of(spaces, comma + 1));
    const std::string_view pair = rest.substr(0, end);
    const auto east = parse_number(pair.substr(0, comma));
    const auto north = parse_number(pair.substr(comma + 1));
    points.push_back({pair, east && north ? std::optional(Vec2(*east, *north)) : std::nullopt});
    rest = trimmed(rest.substr(pair.size()));
  }
  return points;
}

}  // namespace spokecity
