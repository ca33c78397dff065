#include "sim/traffic/ways.h"

#include <algorithm>
#include <limits>

#include "sim/traffic/curves.h"

namespace spokecity {
namespace {

/// Both ends, and points evenly spaced between them.
Polyline evenly_spaced_points(const Polyline& line, double spacing) {
  const double length = length_of(line);
  const int pieces = std::max(static_cast<int>(std::ceil(length / spacing)), 1);
  Polyline points{line.front()};
  double behind = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double segment = (line[i] - line[i - 1]).norm();
    while (std::ssize(points) < pieces) {
      const double wanted = length * static_cast<double>(points.size()) / pieces - behind;
      if (wanted >= segment) break;
      points.emplace_back(line[i - 1] + (line[i] - line[i - 1]) * (wanted / segment));
    }
    behind += segment;
  }
  points.push_back(line.back());
  return points;
}

std::uint32_t add_way_link(WayMap& map, const Polyline& line, double spacing,
                           const std::optional<std::array<Vec2, 2>>& end_directions) {
  const Polyline points = evenly_spaced_points(line, spacing);
  const std::size_t last = points.size() - 1;
  const auto direction_at = [&](std::size_t i) -> Vec2 {
    if (end_directions && (i == 0 || i == last)) return (*end_directions)[i == 0 ? 0 : 1];
    return (points[std::min(i + 1, last)] - points[i == 0 ? 0 : i - 1]).normalized();
  };
  const auto number = static_cast<std::uint32_t>(map.links.size());
  const auto first = static_cast<std::uint32_t>(map.cells.size());
  for (std::size_t i = 0; i < last; ++i) {
    const Vec2 chord = points[i + 1] - points[i];
    WayCell cell{(points[i] + points[i + 1]) / 2,
                 chord.isZero(0) ? direction_at(i) : chord.normalized()};
    cell.length = std::max(chord.norm(), 1e-3);
    cell.start_angle = turn_between(cell.axis, direction_at(i));
    cell.end_angle = turn_between(cell.axis, direction_at(i + 1));
    cell.curvature = (std::abs(cell.start_angle) + std::abs(cell.end_angle)) / cell.length;
    cell.link = number;
    map.cells.push_back(cell);
  }
  map.links.push_back({{first, static_cast<std::uint32_t>(map.cells.size())},
                       {points.front(), direction_at(0)},
                       {points.back(), direction_at(last)}});
  return number;
}

/// The open links in depth-first post-order.
std::vector<std::uint32_t> links_in_finishing_order(const WayMap& map, Mover mover) {
  std::vector<std::uint32_t> order;
  std::vector<bool> seen(map.links.size());
  std::vector<std::pair<std::uint32_t, std::size_t>> stack;
  const auto enter = [&](std::uint32_t link) {
    if (!seen[link] && map.links[link].open[mover]) stack.emplace_back(link, 0);
    seen[link] = true;
  };
  for (std::uint32_t root = 0; root < map.links.size(); ++root) {
    for (enter(root); !stack.empty();) {
      auto& [link, tried] = stack.back();
      if (tried < map.links[link].next.size()) {
        enter(map.links[link].next[tried++]);
      } else {
        order.push_back(link);
        stack.pop_back();
      }
    }
  }
  return order;
}

}  // namespace

std::uint32_t WayMap::add_link(const Polyline& line, double spacing) {
  return add_way_link(*this, line, spacing, std::nullopt);
}

std::uint32_t WayMap::add_turn(std::uint32_t from, std::uint32_t to, const Polyline& curve,
                               double spacing) {
  const std::array directions{links[from].finish.direction, links[to].start.direction};
  const std::uint32_t turn = add_way_link(*this, curve, spacing, directions);
  links[turn].is_turn = true;
  links[turn].previous = from;
  links[turn].next = {to};
  links[from].next.push_back(turn);
  return turn;
}

std::vector<GroundBox> WayMap::sweep_of(const WayLink& link, Mover mover) const {
  std::vector<GroundBox> sweep;
  sweep.reserve(link.cells.size());
  for (const WayCell& cell : cells_of(link)) sweep.push_back(box_in(cell, mover));
  return sweep;
}

PlanPose pose_in(const WayCell& cell, double offset) {
  const double t = offset / cell.length;
  // A walker may turn on the spot, where no curve fits.
  const auto slope = [](double angle) { return std::clamp(angle, -0.3, 0.3); };
  const double bulge =
      t * (1 - t) * ((1 - t) * slope(cell.start_angle) - t * slope(cell.end_angle));
  return {cell.center + cell.length * ((t - 0.5) * cell.axis + bulge * left_of(cell.axis)),
          heading_of(cell.axis) - std::lerp(cell.start_angle, cell.end_angle, t), cell.footing};
}

double queue_length_of(Mover mover) {
  // The vehicle's box, plus slack for rounding to whole cells.
  return 2 * mover_sizes[mover].half_length + 0.8 + 2 * longest_cell;
}

double room_ahead_of(const WayMap& map, const WayLink& lane, Mover mover) {
  const double cell = map.cells[lane.cells.first].length;
  double front = std::numeric_limits<double>::infinity();
  for (const Mover leader : vehicle_movers) {
    if (lane.rest[leader].empty()) continue;
    const double cells = static_cast<double>(lane.rest[leader].end) - 1 - lane.rest[mover].first;
    front = std::min(front, cells * cell + mover_sizes[leader].half_length);
  }
  return std::max(front - mover_sizes[mover].half_length, 0.0);
}

// Kosaraju's search for strongly connected components.
std::size_t keep_circuits(WayMap& map, Mover mover) {
  constexpr std::size_t cells_worth_keeping = 120;
  std::vector<std::vector<std::uint32_t>> feeders(map.links.size());
  std::vector<std::uint32_t> order = links_in_finishing_order(map, mover);
  for (const std::uint32_t link : order) {
    for (const std::uint32_t next : map.links[link].next) feeders[next].push_back(link);
  }
  std::ranges::reverse(order);

  std::vector<std::size_t> circuit_cells(map.links.size());
  std::vector<bool> seen(map.links.size());
  std::size_t largest = 0;
  for (const std::uint32_t root : order) {
    if (seen[root]) continue;
    seen[root] = true;
    std::vector<std::uint32_t> members{root};
    std::size_t cells = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      cells += map.links[members[i]].cells.size();
      for (const std::uint32_t feeder : feeders[members[i]]) {
        if (!seen[feeder]) members.push_back(feeder);
        seen[feeder] = true;
      }
    }
    if (members.size() == 1) continue;
    for (const std::uint32_t member : members) circuit_cells[member] = cells;
    largest = std::max(largest, cells);
  }
  const std::size_t least = std::clamp<std::size_t>(largest, 1, cells_worth_keeping);
  for (const std::uint32_t link : order) map.links[link].open[mover] = circuit_cells[link] >= least;
  return largest;
}

}  // namespace spokecity
