#pragma once

#include <algorithm>
#include <optional>

#include "world/street_network.h"

// How a street of full detail shares its width between traffic, parked cars and people. Offsets are
// from the centre line, in metres.
namespace spokecity {

/// A bus with its mirrors, and the room that traffic keeps round it.
inline constexpr double widest_vehicle = 2.98;

/// Nothing solid comes this near the walking line at ground level.
inline constexpr double walking_clearance = 0.6;

/// The width of the lanes of a street that has parking.
inline constexpr double parking_street_lane = 3.06;

/// Whether cars may park along a road in a city of full detail. Its lanes then keep to its middle.
inline bool has_kerb_parking(const Road& road) {
  return lanes_each_way(road) == 1 && !road.one_way && road.width >= 7 && road.pavement >= 2;
}

/// `lane_offset` as traffic drives it: in a plain city the lanes fill the carriageway.
inline double driven_lane_offset(const Road& road, int lane, CityDetail detail) {
  const double filling = lane_offset(road, lane);
  if (detail == CityDetail::plain || !has_kerb_parking(road)) return filling;
  return std::min(filling, std::max(parking_street_lane / 2, (road.width / 2 - 2.4) / 2));
}

/// How far out a bus in the outermost lane of a straight street of full detail reaches.
inline double traffic_reach(const Road& road) {
  return driven_lane_offset(road, lanes_each_way(road) - 1, CityDetail::full) + widest_vehicle / 2;
}

}  // namespace spokecity
