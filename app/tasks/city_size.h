#pragma once

#include "world/base/input_error.h"
#include "world/base/text_values.h"
#include "world/geometry/vectors.h"

namespace spokecity {

/// The value of `--size`: metres east and north, or one number for a square.
inline Vec2 parse_city_size(std::string_view text) {
  const auto sides = parse_numbers(lower_case(text), 'x');
  if (!sides || sides->size() > 2) {
    throw InputError(R"(--size is "{}"; give metres east and north, as in 2000x1500)", text);
  }
  return {sides->front(), sides->back()};
}

}  // namespace spokecity
