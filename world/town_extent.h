#pragma once

#include "world/city.h"

namespace spokecity {

/// `extent_of` without the outskirts of full detail, which are wide and nearly empty: what a map
/// frames, and where random flights are drawn.
inline Box2 town_extent_of(const City& city) {
  constexpr double fringe = 150;
  const Box2 extent = extent_of(city);
  return city.detail == CityDetail::full ? extent.intersection(grown(city.bounds(), fringe))
                                         : extent;
}

}  // namespace spokecity
