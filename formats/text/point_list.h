#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "world/geometry/vectors.h"

namespace spokecity {

struct TypedPoint {
  std::string_view text;
  std::optional<Vec2> point;  ///< Nothing if the text is not two numbers.
};

/// The pairs of a list such as "0,0 100, 50": spaces part them, and may also stand round a comma.
std::vector<TypedPoint> parse_points(std::string_view text);

}  // namespace spokecity
