#include <algorithm>
#include <utility>

#include "sim/traffic/handling.h"
#include "sim/traffic/signals.h"
#include "sim/traffic/traffic_rules.h"

// The part of TrafficRules that decides who gets a ticket.
namespace spokecity {
namespace {

/// Metres from its gate in which even the shortest vehicle of a class is over the stop line.
constexpr PerMover<double> stop_line_runs{{2, 3, 0, 2.3, 2.6, 1.6}};

/// Seconds after which a vehicle heeds only the first of two signals that it cannot stop between,
/// since they may never be green together.
constexpr double longest_wait_for_two_greens = 150;

constexpr std::uint32_t cells_near_a_signal = 25;

double time_of_state(const TrafficState& state) {
  return static_cast<double>(state.step) * traffic_step;
}

/// At most how long a vehicle takes to the place `end` in its route, if it has claimed all the way
/// and must stop there.
double seconds_to_cover(const WayMap& map, const Traveller& vehicle, std::size_t end) {
  const Handling& handling = handlings[vehicle.mover];
  const auto cell_at = [&](std::size_t i) -> const WayCell& {
    return map.cells[vehicle.route[vehicle.at + i].cell];
  };
  // The greatest speed at the start of each cell, and at the end of the last.
  std::vector<double> limits(end - vehicle.at + 1, 0.0);
  for (std::size_t i = limits.size() - 1; i-- > 0;) {
    const double in_bend =
        std::min(vehicle.top_speed,
                 std::sqrt(handling.cornering / std::max<double>(cell_at(i).curvature, 1e-6)));
    limits[i + 1] = std::min(limits[i + 1], in_bend);
    limits[i] = std::min(in_bend, std::sqrt(limits[i + 1] * limits[i + 1] +
                                            2 * handling.braking * cell_at(i).length));
  }
  double seconds = 0;
  double speed = std::min(vehicle.speed, limits[0]);
  for (std::size_t i = 0; i + 1 < limits.size(); ++i) {
    const double length = cell_at(i).length - (i == 0 ? vehicle.offset : 0);
    const double next = std::min(
        limits[i + 1], std::sqrt(speed * speed + 2 * handling.speeding_up * std::max(length, 0.0)));
    seconds += 2 * length / std::max(speed + next, 1e-3);
    speed = next;
  }
  // Moving in steps is a little slower.
  return 1.05 * seconds + 2 * traffic_step;
}

/// 0 for a vehicle near the gate at `place` in its route, which goes by what the signal shows now.
/// One that must decide from afar goes by what it will show, at the soonest this many seconds on.
double seconds_of_foresight(const WayMap& map, const Traveller& vehicle, std::size_t place) {
  if (place < vehicle.claimed + cells_near_a_signal) return 0;
  double distance = -vehicle.offset;
  for (std::size_t before = vehicle.at; before < place; ++before)
    distance += map.cells[vehicle.route[before].cell].length;
  return distance / vehicle.top_speed;
}

/// Whether a vehicle has stood so long that others must let it through. That lapses from time to
/// time, in case it is waiting for them.
bool is_overdue(const Traveller& vehicle) {
  constexpr auto patience = static_cast<std::uint32_t>(30 / traffic_step);
  return vehicle.steps_stood % (8 * patience) >= patience;
}

/// Adds the lanes, within some junctions of one, that have a signal and no room for the mover to
/// wait at it.
void find_short_signalled_lanes(const WayMap& map, std::uint32_t from, Mover mover, int junctions,
                                std::vector<std::uint32_t>& lanes) {
  for (const std::uint32_t turn : map.links[from].next) {
    const std::uint32_t number = map.links[turn].next[0];
    const WayLink& lane = map.links[number];
    if (!map.links[turn].open[mover] || !lane.open[mover] || !lane.rest[mover].empty()) continue;
    if (lane.signal) lanes.push_back(number);
    if (junctions > 1) find_short_signalled_lanes(map, number, mover, junctions - 1, lanes);
  }
}

}  // namespace

void TrafficRules::issue_tickets(TrafficState& state) {
  booked_.clear();
  for (Traveller& traveller : state.travellers) {
    if (traveller.mover == Mover::walker) {
      issue_walking_ticket(traveller, state);
      continue;
    }
    const std::uint32_t lane = booked_.emplace_back(traveller.route.back().lane);
    const std::uint32_t cell = traveller.route[traveller.at].cell;
    loads_[lane] += queue_length_of(traveller.mover);
    if (map_.cells[cell].link == lane) foremost_[lane] = std::max(foremost_[lane], cell);
  }
  const auto wants_ticket = [&](const Traveller& vehicle) {
    // A bus's stopping zone may end behind the car in front, which must get its ticket first.
    return vehicle.mover != Mover::walker && vehicle.claimed == vehicle.route.size() &&
           foremost_[vehicle.route.back().lane] <= vehicle.route.back().cell &&
           end_of_wanted_cells(map_, vehicle) > vehicle.claimed;
  };
  // Shorter vehicles could keep such lanes occupied for ever.
  std::vector<std::uint32_t> kept_clear;
  for (Traveller& vehicle : state.travellers) {
    if (!is_overdue(vehicle) || !wants_ticket(vehicle)) continue;
    const std::size_t before = kept_clear.size();
    find_short_signalled_lanes(map_, vehicle.route.back().lane, vehicle.mover, 2, kept_clear);
    if (kept_clear.size() > before) issue_driving_ticket(vehicle, state);
  }
  for (const std::uint32_t lane : kept_clear) {
    loads_[booked_.emplace_back(lane)] = std::numeric_limits<double>::infinity();
  }
  for (Traveller& vehicle : state.travellers) {
    if (wants_ticket(vehicle)) issue_driving_ticket(vehicle, state);
  }
  for (const std::uint32_t lane : booked_) loads_[lane] = foremost_[lane] = 0;
}

/// All the signals on the way must let it pass: there is nowhere to wait between them.
void TrafficRules::issue_driving_ticket(Traveller& vehicle, TrafficState& state) {
  const std::uint32_t lane = vehicle.route.back().lane;
  const std::optional<SignalTiming>& own_signal = map_.links[lane].signal;
  const bool near =
      map_.links[lane].gate[vehicle.mover] <= vehicle.route.back().cell + cells_near_a_signal;
  if (own_signal && near && !lets_vehicle_go(*own_signal, time_of_state(state), 0)) return;
  extend_drive(map_, vehicle, loads_, state.last_ticket);
  booked_.push_back(vehicle.route.back().lane);

  const auto cell_at = [&](std::size_t place) -> const WayCell& {
    return map_.cells[vehicle.route[place].cell];
  };
  bool allowed = true;
  std::size_t past_signals = 0;
  for (std::size_t place = vehicle.claimed; allowed && place < vehicle.ticketed; ++place) {
    const WayLink& link = map_.links[cell_at(place).link];
    if (!link.signal || link.gate[vehicle.mover] != vehicle.route[place].cell) continue;
    past_signals = place;
    for (double run = 0; past_signals < vehicle.ticketed && run < stop_line_runs[vehicle.mover];) {
      run += cell_at(past_signals++).length;
    }
    const double ahead = seconds_of_foresight(map_, vehicle, place);
    allowed = lets_vehicle_go(*link.signal, time_of_state(state) + ahead,
                              seconds_to_cover(map_, vehicle, past_signals) - ahead);
    if (vehicle.steps_stood * traffic_step > longest_wait_for_two_greens) break;
  }
  if (past_signals == 0) return;
  // Nobody may book its room in the lane until it is sure to leave.
  loads_[lane] += queue_length_of(vehicle.mover);
  if (allowed) {
    vehicle.to_commit = past_signals;
  } else {
    vehicle.withdraw();
  }
}

/// Keeps a few cells of route ahead of a walker. One ticket covers a whole run of exposed cells.
void TrafficRules::issue_walking_ticket(Traveller& walker, TrafficState& state) const {
  constexpr std::size_t cells_ahead = 6;
  constexpr std::uint32_t most_changes_of_mind = 25;
  while (walker.route.size() <= walker.at + cells_ahead) {
    walker.forget_cells_behind();
    extend_walk(map_, walker);
  }
  const auto is_exposed = [&](std::size_t place) {
    return map_.cells[walker.route[place].cell].exposed;
  };
  while (walker.claimed < walker.at + cells_ahead && !is_exposed(walker.claimed)) ++walker.claimed;
  // It finishes one crossing before it asks for the next.
  if (walker.ticketed > walker.at || walker.claimed > walker.at + 2 ||
      !is_exposed(walker.claimed)) {
    return;
  }
  std::size_t end = walker.claimed;
  const WayLink* crossing = nullptr;
  std::size_t far_kerb = 0;
  for (; is_exposed(end); ++end) {
    const std::uint32_t cell = walker.route[end].cell;
    const WayLink& link = map_.links[map_.cells[cell].link];
    if (link.signal && crossing == nullptr) {
      crossing = &link;
      far_kerb = end + link.cells.end - cell;
    } else if (link.signal && link.signal != crossing->signal &&
               walker.refusals < most_changes_of_mind) {
      // There is nowhere to wait for this second signal, so it looks for another way on.
      ++walker.refusals;
      walker.route.resize(far_kerb);
      return;
    }
    if (end + 1 == walker.route.size()) extend_walk(map_, walker);
  }
  if (crossing != nullptr && crossing->signal &&
      !lets_walker_go(*crossing->signal, time_of_state(state),
                      crossing->cells.size() * longest_cell / walker.top_speed)) {
    return;
  }
  walker.refusals = 0;
  ++state.last_ticket;
  for (walker.ticketed = walker.claimed; walker.ticketed < end; ++walker.ticketed) {
    walker.route[walker.ticketed].ticket = state.last_ticket;
  }
}

/// Claims all the way over the stop line, or gives the new ticket back.
void TrafficRules::commit_at_signal(const TrafficState& state, Traveller& vehicle) const {
  const std::size_t end = std::exchange(vehicle.to_commit, 0);
  for (std::size_t place = vehicle.claimed; place < end; ++place) {
    if (is_obstructed(state, vehicle, place)) return vehicle.withdraw();
  }
  vehicle.claimed = end;
}

}  // namespace spokecity
