#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/targets/ground_pose.h"
#include "sim/traffic/ground_box.h"
#include "sim/traffic/movers.h"
#include "world/street_network.h"

// Everywhere that traffic may go, as a directed graph of links that are cut into short cells.
namespace spokecity {

/// No cell is longer, in metres.
inline constexpr double longest_cell = 1;

/// A piece of a link, along which a mover's centre goes.
struct WayCell {
  Vec2 center;  ///< Of its chord.
  Vec2 axis;    ///< The chord's direction.
  float length = 0;
  float start_angle = 0;  ///< Of the way at each end, counter-clockwise from the chord.
  float end_angle = 0;
  float curvature = 0;  ///< Per metre, whichever way it turns.
  std::uint32_t link = 0;
  bool on_road = false;  ///< A walker's cell that lies on a carriageway.
  bool exposed = false;  ///< A walker's cell that a vehicle can reach, or a signal guards.
  Footing footing;       ///< At its centre; known only in a city with decks.
};

/// Cells by their numbers; `end` is one past the last.
struct CellRange {
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  bool empty() const { return first == end; }
  std::uint32_t size() const { return end - first; }
};

/// A lane or one direction of a footway; or a turn, which leads from one of those to another.
struct WayLink {
  CellRange cells;
  Station start;
  Station finish;
  bool is_turn = false;
  bool major = false;
  double appeal = 1;  ///< A turn's weight in the choice of a route.
  PerMover<bool> open;
  std::vector<std::uint32_t> next;
  std::uint32_t previous = 0;  ///< A turn's.

  /// The cells of a lane where a vehicle can stand and be in the way of none but those behind it.
  PerMover<CellRange> rest;

  std::optional<StreetArm> ahead;  ///< The end of its street that a lane leads to.

  /// The signal that faces a lane, or that stops the traffic at a crossing.
  std::optional<SignalTiming> signal;

  /// In a lane with a signal, the first cell in which a vehicle may be over the stop line.
  PerMover<std::uint32_t> gate;
};

struct WayMap {
  std::vector<WayCell> cells;
  std::vector<WayLink> links;

  /// Returns the number of a new link, open to nobody, with cells of at most `spacing` metres.
  std::uint32_t add_link(const Polyline& line, double spacing);
  std::uint32_t add_turn(std::uint32_t from, std::uint32_t to, const Polyline& curve,
                         double spacing);

  std::span<const WayCell> cells_of(const WayLink& link) const {
    return std::span(cells).subspan(link.cells.first, link.cells.size());
  }

  /// The mover's box in each of the link's cells.
  std::vector<GroundBox> sweep_of(const WayLink& link, Mover mover) const;
};

/// `offset` is in metres from the cell's start.
PlanPose pose_in(const WayCell& cell, double offset);

/// Holds the mover wherever it is in the cell, with a little room round a vehicle.
inline GroundBox box_in(const WayCell& cell, Mover mover) {
  const MoverSize& size = mover_sizes[mover];
  const double half_length = size.half_length + cell.length / 2;
  if (mover == Mover::walker)
    return {cell.center, cell.axis, half_length, size.half_width, cell.footing};
  const double swing = std::max(std::abs(cell.start_angle), std::abs(cell.end_angle));
  return {cell.center, cell.axis, half_length + swing * size.half_width + 0.3,
          size.half_width + swing * half_length + 0.07, cell.footing};
}

/// The ground that vehicles leave to a walker in the cell.
inline GroundBox courtesy_box_in(const WayCell& cell) {
  return {cell.center, cell.axis, 1.2, 1.2, cell.footing};
}

/// The metres of lane that a vehicle takes up in a queue.
double queue_length_of(Mover mover);

/// The metres of queue in a lane behind which the vehicle can still come to rest there.
double room_ahead_of(const WayMap& map, const WayLink& lane, Mover mover);

/// Closes to the mover all links but those from which it can come round again, and any small
/// circuits that are cut off from the rest. Returns how many cells the largest has.
std::size_t keep_circuits(WayMap& map, Mover mover);

}  // namespace spokecity
