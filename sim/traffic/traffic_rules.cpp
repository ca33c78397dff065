#include "sim/traffic/traffic_rules.h"

#include <algorithm>
#include <utility>

#include "sim/traffic/handling.h"

namespace spokecity {
namespace {

/// No box in a cell reaches further from its centre, in metres.
constexpr PerMover<double> box_radii{{4, 8.5, 1.7, 5, 6.5, 2.6}};

/// Metres between the centres of walkers in file.
constexpr double walking_distance = 1.1;

/// Radians a second.
constexpr double fastest_walking_turn = 2;

/// The speed for this step from which braking brings it down to `final_speed` within `distance`.
double speed_to_brake_from(double distance, double final_speed, double braking) {
  const double lost = braking * traffic_step;
  return std::sqrt(lost * lost + final_speed * final_speed + 2 * braking * distance) - lost;
}

/// The place in the route, and the offset in that cell, `time` seconds into the coming step.
std::pair<std::size_t, double> progress_during_step(const WayMap& map, const Traveller& traveller,
                                                    double time) {
  double offset = traveller.offset + traveller.speed * time;
  for (std::size_t place = traveller.at;; ++place) {
    const double length = map.cells[traveller.route[place].cell].length;
    if (offset < length || place + 1 == traveller.claimed) return {place, std::min(offset, length)};
    offset -= length;
  }
}

GroundBox claimed_box_in(const WayCell& cell, Mover mover) {
  return mover == Mover::walker ? courtesy_box_in(cell) : box_in(cell, mover);
}

/// The ticket that a walker is using or waiting with, or 0.
std::uint32_t walking_ticket_of(const Traveller& walker) {
  return walker.ticketed > walker.at ? walker.route[walker.ticketed - 1].ticket : 0;
}

}  // namespace

TrafficRules::TrafficRules(const WayMap& map)
    : map_(map),
      loads_(map.links.size()),
      foremost_(map.links.size()),
      first_walker_(map.cells.size()) {}

void TrafficRules::start(TrafficState& state) {
  // Each round may take a vehicle's claim one junction further.
  for (int round = 0; round < 3; ++round) {
    for (Traveller& traveller : state.travellers) traveller.speed = traveller.top_speed;
    plan(state);
  }
  for (Traveller& traveller : state.travellers) traveller.earlier_speed = traveller.speed;
}

void TrafficRules::advance(TrafficState& state) {
  for (Traveller& traveller : state.travellers) {
    traveller.travelled += traveller.speed * traffic_step;
    traveller.steps_stood = traveller.speed < 0.01 ? traveller.steps_stood + 1 : 0;
    traveller.earlier_speed = traveller.speed;
    std::tie(traveller.at, traveller.offset) = progress_during_step(map_, traveller, traffic_step);
  }
  ++state.step;
  plan(state);
}

void TrafficRules::plan(TrafficState& state) {
  issue_tickets(state);
  index_travellers(state);
  for (Traveller& traveller : state.travellers) {
    if (traveller.mover == Mover::walker) {
      plan_walk(state, traveller);
    } else {
      plan_drive(state, traveller);
    }
  }
  for (const Traveller& traveller : state.travellers) {
    first_walker_[traveller.route[traveller.at].cell] = 0;
  }
}

void TrafficRules::index_travellers(const TrafficState& state) {
  neighbours_.clear(state.travellers.size());
  next_walker_.resize(state.travellers.size());
  for (std::uint32_t number = 0; number < state.travellers.size(); ++number) {
    const Traveller& traveller = state.travellers[number];
    std::size_t end = traveller.ticketed;
    if (traveller.mover == Mover::walker) {
      next_walker_[number] =
          std::exchange(first_walker_[traveller.route[traveller.at].cell], number + 1);
    } else {
      const std::size_t wanted =
          std::min(end_of_wanted_cells(map_, traveller), traveller.route.size());
      end = std::max({end, wanted, traveller.claimed});
    }
    if (end <= traveller.at) continue;
    constexpr std::size_t stride = 4;
    Box2 box;
    for (std::size_t place = traveller.at; place < end; place += stride) {
      box.extend(map_.cells[traveller.route[place].cell].center);
    }
    const double reach = stride * longest_cell + box_radii[traveller.mover] + box_radii[Mover::bus];
    neighbours_.add(grown(box, reach), number);
  }
}

/// Whether another traveller has claimed, or has priority over, any of the area that this one needs
/// at index `place` of its route.
bool TrafficRules::is_obstructed(const TrafficState& state, const Traveller& traveller,
                                 std::size_t place) const {
  const RouteCell& wanted = traveller.route[place];
  const GroundBox box = claimed_box_in(map_.cells[wanted.cell], traveller.mover);
  const bool walking = traveller.mover == Mover::walker;
  const auto has_priority = [&](const RouteCell& theirs) {
    if (theirs.ticket == 0) return false;
    // Vehicles heading for the lane that this one is already in are behind it.
    return wanted.ticket == 0 ? theirs.lane != wanted.lane : theirs.ticket < wanted.ticket;
  };
  return neighbours_.any_at(box.center, [&](std::uint32_t number) {
    const Traveller& other = state.travellers[number];
    const bool other_walks = other.mover == Mover::walker;
    if (&other == &traveller || (walking && other_walks)) return false;
    const std::size_t claimed = other_walks ? 0 : other.claimed;
    const double reach = box_radii[traveller.mover] + box_radii[other.mover];
    for (std::size_t theirs = other.at; theirs < std::max(claimed, other.ticketed); ++theirs) {
      const WayCell& cell = map_.cells[other.route[theirs].cell];
      if (const double gap = (cell.center - box.center).norm() - reach; gap > 0) {
        theirs += static_cast<std::size_t>(gap / longest_cell);
      } else if ((theirs < claimed || has_priority(other.route[theirs])) &&
                 overlap(box, claimed_box_in(cell, other.mover))) {
        return true;
      }
    }
    return false;
  });
}

void TrafficRules::plan_drive(const TrafficState& state, Traveller& vehicle) const {
  if (vehicle.to_commit != 0) commit_at_signal(state, vehicle);
  const std::size_t wanted = std::min(end_of_wanted_cells(map_, vehicle), vehicle.route.size());
  while (vehicle.claimed < wanted && !is_obstructed(state, vehicle, vehicle.claimed)) {
    ++vehicle.claimed;
  }
  const Handling& handling = handlings[vehicle.mover];
  double speed = std::min(vehicle.speed + handling.speeding_up * traffic_step, vehicle.top_speed);
  double distance = -vehicle.offset;
  for (std::size_t place = vehicle.at; place < vehicle.claimed; ++place) {
    const WayCell& cell = map_.cells[vehicle.route[place].cell];
    if (speed * speed * cell.curvature > handling.cornering) {
      const double in_bend = std::sqrt(handling.cornering / cell.curvature);
      const double before = speed_to_brake_from(std::max(distance, 0.0), in_bend, handling.braking);
      speed = std::min(speed, std::max(in_bend, before));
    }
    distance += cell.length;
  }
  vehicle.speed =
      std::min(speed, speed_to_brake_from(std::max(distance, 0.0), 0, handling.braking));
}

void TrafficRules::plan_walk(const TrafficState& state, Traveller& walker) const {
  if (walker.claimed < walker.ticketed) {
    bool clear = true;
    for (std::size_t place = walker.claimed; clear && place < walker.ticketed; ++place) {
      clear = !is_obstructed(state, walker, place);
    }
    if (clear) walker.claimed = walker.ticketed + 1;
  }
  const std::uint32_t ticket = walking_ticket_of(walker);
  double room = std::numeric_limits<double>::infinity();
  double distance = -walker.offset;
  for (std::size_t place = walker.at; place < walker.claimed && distance < 2.5; ++place) {
    const std::uint32_t cell = walker.route[place].cell;
    for (std::uint32_t entry = first_walker_[cell]; entry != 0; entry = next_walker_[entry - 1]) {
      const Traveller& other = state.travellers[entry - 1];
      const double lead = distance + other.offset;
      const bool ahead = lead > 0 || (lead == 0 && &other < &walker);
      // Vehicles yield to a walker with a ticket. To avoid deadlock, such a walker never queues
      // behind one who may be waiting for those vehicles.
      const std::uint32_t theirs = walking_ticket_of(other);
      const bool moving_off = other.speed > 0.5 * other.top_speed;
      if (ahead && &other != &walker &&
          (ticket == 0 || moving_off || (theirs != 0 && theirs < ticket))) {
        room = std::min(room, lead - walking_distance);
      }
    }
    distance += map_.cells[cell].length;
  }
  const Handling& handling = handlings[Mover::walker];
  const double bend = map_.cells[walker.route[walker.at].cell].curvature;
  walker.speed =
      std::min({walker.top_speed, walker.speed + handling.speeding_up * traffic_step,
                std::max(fastest_walking_turn / std::max(bend, 1e-6), 0.3),
                speed_to_brake_from(std::max(std::min(room, distance), 0.0), 0, handling.braking)});
}

PlanPose pose_during_step(const WayMap& map, const Traveller& traveller, double time) {
  const auto [place, offset] = progress_during_step(map, traveller, time);
  PlanPose pose = pose_in(map.cells[traveller.route[place].cell], offset);
  pose.travelled = traveller.travelled + traveller.speed * time;
  pose.speed = std::lerp(traveller.earlier_speed, traveller.speed, time / traffic_step);
  return pose;
}

}  // namespace spokecity
