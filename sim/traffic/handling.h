#pragma once

#include <algorithm>

#include "sim/traffic/traffic_rules.h"

// How hard travellers speed up, brake and turn, and so how far ahead they plan.
namespace spokecity {

/// Metres a second squared.
struct Handling {
  double speeding_up;
  double braking;
  double cornering;
};
inline constexpr PerMover<Handling> handlings{
    {{{1.8, 3, 2.2}, {1.1, 2, 1.2}, {1.5, 3, 0}, {1.6, 3, 2}, {1.1, 2, 1.3}, {1.8, 3, 2}}}};

/// One past the last cell that a vehicle would like to have claimed, which may be past its route.
inline std::size_t end_of_wanted_cells(const WayMap& map, const Traveller& vehicle) {
  const Handling& handling = handlings[vehicle.mover];
  const double speed =
      std::min(vehicle.speed + handling.speeding_up * traffic_step, vehicle.top_speed);
  double distance =
      vehicle.offset + 2 + speed * (2 * traffic_step + speed / (2 * handling.braking));
  std::size_t place = vehicle.at;
  for (; distance > 0; ++place) {
    if (place == vehicle.route.size()) return place + 1;
    distance -= map.cells[vehicle.route[place].cell].length;
  }
  return place;
}

}  // namespace spokecity
