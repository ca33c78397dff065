#include "sim/traffic/build_ways.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "sim/traffic/footways.h"
#include "sim/traffic/lanes.h"
#include "sim/traffic/signals.h"

namespace spokecity {
namespace {

/// The longest run of cells that are not touched; the one that holds `through`, if that is given.
CellRange untouched_run(const std::vector<bool>& touched, std::uint32_t first_cell,
                        const CellRange& through) {
  CellRange best;
  CellRange run{first_cell, first_cell};
  for (const bool is_touched : touched) {
    ++run.end;
    if (is_touched) run.first = run.end;
    const bool allowed = through.empty() || (run.first <= through.first && run.end >= through.end);
    if (allowed && run.size() > best.size()) best = run;
  }
  return best;
}

void find_rest_cells(WayMap& map, std::uint32_t number, const SweepIndex& sweeps) {
  WayLink& lane = map.links[number];
  const auto is_other_traffic = [&](std::uint32_t owner) {
    const WayLink& other = map.links[owner];
    return owner != number &&
           !(other.is_turn && (other.previous == number || other.next[0] == number));
  };
  CellRange of_larger;
  for (const Mover mover : vehicle_movers) {
    if (!lane.open[mover]) continue;
    std::vector<bool> touched = sweeps.touched(map.sweep_of(lane, mover), is_other_traffic);
    if (lane.signal) touched.resize(lane.gate[mover] - lane.cells.first);
    lane.rest[mover] = untouched_run(touched, lane.cells.first, of_larger);
    if (!lane.rest[mover].empty()) of_larger = lane.rest[mover];
  }
}

/// Finds where walkers are exposed to vehicles, and where vehicles can rest.
void find_conflicts(WayMap& map) {
  const auto links = static_cast<std::uint32_t>(map.links.size());
  SweepIndex sweeps;
  for (std::uint32_t number = 0; number < links; ++number) {
    const WayLink& link = map.links[number];
    const auto largest =
        std::ranges::find_if(vehicle_movers, [&](Mover mover) { return link.open[mover]; });
    if (largest != vehicle_movers.end()) sweeps.add(number, map.sweep_of(link, *largest));
  }
  tbb::parallel_for(0U, links, [&](std::uint32_t number) {
    const WayLink& link = map.links[number];
    if (!link.open[Mover::walker]) return;
    std::vector<GroundBox> sweep = map.sweep_of(link, Mover::walker);
    // Widen the box so that it holds a walker at any heading.
    for (GroundBox& box : sweep) box.half_width = mover_sizes[Mover::walker].half_length + 0.1;
    const std::vector<bool> touched = sweeps.touched(sweep, [](std::uint32_t) { return true; });
    for (std::uint32_t i = 0; i < touched.size(); ++i) {
      if (touched[i]) map.cells[link.cells.first + i].exposed = true;
    }
  });
  for (std::uint32_t number = 0; number < links; ++number) {
    std::vector<GroundBox> exposed;
    for (const WayCell& cell : map.cells_of(map.links[number])) {
      if (cell.exposed) exposed.push_back(courtesy_box_in(cell));
    }
    sweeps.add(number, exposed);
  }
  tbb::parallel_for(0U, links, [&](std::uint32_t number) {
    if (!map.links[number].is_turn) find_rest_cells(map, number, sweeps);
  });
}

}  // namespace

WayMap build_way_map(const StreetScene& scene, const PerMover<bool>& wanted) {
  WayMap map;
  const bool vehicles =
      std::ranges::any_of(vehicle_movers, [&](Mover mover) { return wanted[mover]; });
  if (vehicles) add_lanes(map, scene, wanted);
  if (wanted[Mover::walker]) add_footways(map, scene);
  if (!vehicles) return map;
  attach_signals(map, scene);
  find_conflicts(map);
  return map;
}

}  // namespace spokecity
