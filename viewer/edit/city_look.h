#pragma once

#include "citygen/detail/add_detail.h"
#include "viewer/edit/district_brush.h"

namespace spokecity {

inline DetailOptions look_of(const City& city) {
  return {city.detail, city.driving_side, city.season};
}

/// Sets how the city is drawn and the side that its traffic keeps to, as one step. It adds and
/// removes no object.
[[nodiscard]] SlowEdit restyle_city(Document& document, std::string label,
                                    const DetailOptions& look);

}  // namespace spokecity
