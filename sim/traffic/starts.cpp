#include "sim/traffic/starts.h"

#include <algorithm>

#include "sim/traffic/build_ways.h"

namespace spokecity {

StartingGrid::StartingGrid(const WayMap& map) : map_(map), occupants_(map.cells.size()) {
  for (const WayLink& link : map.links) {
    Box2 box;
    for (const WayCell& cell : map.cells_of(link)) box.extend(cell.center);
    link_index_.add(link.is_turn ? Box2() : grown(box, longest_cell));
  }
}

CellRange StartingGrid::starting_cells(const WayLink& link, Mover mover) {
  if (link.is_turn || !link.open[mover]) return {};
  return mover == Mover::walker ? link.cells : link.rest[mover];
}

bool StartingGrid::is_free(std::uint32_t cell, Mover mover) const {
  const WayCell& here = map_.cells[cell];
  if (here.exposed || here.on_road) return false;
  // In a valid starting cell, only travellers on the same link can overlap this one.
  const CellRange& link = map_.links[here.link].cells;
  const std::uint32_t reach = mover == Mover::walker ? 2 : 28;
  const GroundBox box = box_in(here, mover);
  for (std::uint32_t other = std::max(cell, link.first + reach) - reach;
       other < std::min(cell + reach + 1, link.end); ++other) {
    const std::optional<Mover>& occupant = occupants_[other];
    if (occupant && overlap(box, box_in(map_.cells[other], *occupant))) return false;
  }
  return true;
}

void StartingGrid::occupy(std::uint32_t cell, Mover mover) {
  occupants_[cell] = mover;
}

std::optional<Traveller> StartingGrid::place_near(const PlanPose& pose, Mover mover) {
  // Facing the wrong way counts as this many metres: less than from one lane to the next.
  const double about_turn = mover == Mover::walker ? 0.5 : 2;
  const Vec2 facing = heading_vector(pose.heading);
  const auto offset_in = [&](const WayCell& cell) {
    const double along = cell.axis.dot(pose.position - cell.center) + cell.length / 2;
    return std::clamp<double>(along, 0, cell.length);
  };
  for (const double range : {4.0, 30.0, 200.0, traffic_range}) {
    std::optional<std::uint32_t> best;
    double least_cost = range;
    for (const std::size_t link : link_index_.find(grown(Box2(pose.position), range))) {
      const CellRange cells = starting_cells(map_.links[link], mover);
      for (std::uint32_t number = cells.first; number < cells.end; ++number) {
        const WayCell& cell = map_.cells[number];
        const Vec2 nearest = cell.center + cell.axis * (offset_in(cell) - cell.length / 2);
        const double cost =
            (nearest - pose.position).norm() + about_turn * (1 - facing.dot(cell.axis)) / 2;
        if (cost >= least_cost || !is_free(number, mover)) continue;
        least_cost = cost;
        best = number;
      }
    }
    if (!best) continue;
    occupy(*best, mover);
    const WayCell& cell = map_.cells[*best];
    Traveller traveller{.mover = mover, .home = cell.center, .offset = offset_in(cell)};
    traveller.add_to_route({*best, starting_cells(map_.links[cell.link], mover).end}, 0, cell.link);
    return traveller;
  }
  return std::nullopt;
}

}  // namespace spokecity
