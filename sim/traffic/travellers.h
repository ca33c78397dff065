#pragma once

#include "sim/traffic/ways.h"

// What changes as traffic moves.
//
// A vehicle moves only through cells that it has claimed, and no two vehicles' claims overlap: so
// none can meet. Between the places where it can rest (through a junction, over a crossing) it
// needs a ticket, and gets one only with room booked at the far end. It keeps out of the ground
// that earlier tickets have still to cover. The earliest ticket thus waits for nobody, and
// junctions cannot lock. Walkers take tickets from the same roll at the kerb.
//
// A ticket that leads past a signal is issued only together with the claim to beyond its stop line.
// So a light keeps vehicles waiting where they rest, and never one that has a ticket.
namespace spokecity {

struct RouteCell {
  std::uint32_t cell = 0;
  std::uint32_t ticket = 0;  ///< 0 where none is needed.
  std::uint32_t lane = 0;    ///< Where a vehicle's ticket leads, or where it rests.
};

struct Traveller {
  Mover mover = Mover::car;
  double top_speed = 0;
  Vec2 home{0, 0};           ///< Its routes tend back to here.
  std::uint64_t stream = 0;  ///< With `choices`, the key of its random numbers.
  std::uint32_t choices = 0;

  std::vector<RouteCell> route;
  std::size_t at = 0;             ///< The place in `route` of the cell that it is in,
  std::size_t claimed = 1;        ///< one past the last that it may enter,
  std::size_t ticketed = 0;       ///< and one past the last that has a ticket.
  double offset = 0;              ///< Metres into its cell.
  double speed = 0;               ///< Throughout the coming step.
  std::uint32_t refusals = 0;     ///< Steps for which it has found no room ahead.
  std::uint32_t steps_stood = 0;  ///< Since it last moved.
  double earlier_speed = 0;       ///< Throughout the step before.
  double travelled = 0;           ///< Metres, up to the coming step.

  /// Within a step in which a signal has let it have a ticket: one past the last cell that it must
  /// claim to keep the ticket. Otherwise 0.
  std::size_t to_commit = 0;

  void add_to_route(CellRange cells, std::uint32_t ticket, std::uint32_t lane) {
    for (std::uint32_t cell = cells.first; cell < cells.end; ++cell) {
      route.push_back({cell, ticket, lane});
    }
    if (ticket != 0) ticketed = route.size();
  }

  /// Gives up the ticket that leads on from the end of its claim.
  void withdraw() {
    route.resize(claimed);
    ticketed = claimed;
    while (ticketed > 0 && route[ticketed - 1].ticket == 0) --ticketed;
  }

  void forget_cells_behind() {
    route.erase(route.begin(), route.begin() + static_cast<std::ptrdiff_t>(at));
    claimed -= at;
    ticketed -= std::min(ticketed, at);
    at = 0;
  }
};

struct TrafficState {
  std::vector<Traveller> travellers;
  std::uint32_t last_ticket = 0;
  std::uint64_t step = 0;
};

}  // namespace spokecity
