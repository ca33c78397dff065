#include "sim/traffic/populate.h"

#include <algorithm>

#include "sim/traffic/build_ways.h"
#include "sim/traffic/starts.h"
#include "world/base/input_error.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr std::array car_paints{0xe9e9e6U, 0xf2f1ecU, 0xdfe1e2U, 0x17181bU, 0x212328U, 0x101114U,
                                0xb4b8bdU, 0xa3a7abU, 0x6b6f75U, 0x4b4f56U, 0x1d3a6bU, 0x2f62a8U,
                                0xa3161cU, 0x6a1a22U, 0x27493aU, 0xb9a888U, 0xe0b020U, 0x7f9db5U};
constexpr std::array bus_liveries{0x1f5faeU, 0x1f5faeU, 0xc0222aU, 0x23854aU, 0xe2a51bU};
constexpr std::array shirt_colors{0xb8352eU, 0x2d5da8U, 0xe8e6e0U, 0x1e1f24U, 0x3c7a4eU, 0xd9a528U,
                                  0x6b4a8cU, 0xd96f2aU, 0x7c8088U, 0x24344fU, 0xc9b79aU, 0xd98aa0U,
                                  0x5aa3c8U, 0x5b6238U, 0x74222eU, 0xf0efeaU, 0x33363cU, 0x8a5a36U,
                                  0x1f8a8aU, 0xa9c4e0U, 0xc22a4aU, 0x44506aU, 0xe3d58aU, 0x2a2a2aU};

/// Lanes start no fuller than this, so that there is always room to move into. One too short
/// for that may take a single vehicle, if the next is left empty.
constexpr double fullest_lane = 0.4;
constexpr double metres_for_each_walker = 5;

Target road_target(Mover mover, const WayCell& cell, Random random) {
  constexpr PerMover<TargetKind> kinds{{TargetKind::car, TargetKind::bus, TargetKind::pedestrian}};
  constexpr PerMover<std::array<double, 2>> speeds{{{{9, 13.5}, {8, 10}, {1.1, 1.6}}}};
  const PerMover<std::span<const std::uint32_t>> colors{{car_paints, bus_liveries, shirt_colors}};
  const PlanPose pose = pose_in(cell, cell.length / 2);
  const double heading = degrees(heading_of(heading_vector(pose.heading)));
  Target target{.kind = kinds[mover],
                .position = to_millimetre(pose.position),
                .heading = radians(std::round(heading * 100) / 100),
                .color = rgb(random.pick(colors[mover]))};
  target.move =
      RoadMove{std::round(random.uniform(speeds[mover][0], speeds[mover][1]) * 100) / 100};
  return target;
}

/// The cells within `core` that a mover may start in, shuffled with the central ones tending to
/// come first.
std::vector<std::pair<double, std::uint32_t>> shuffled_starts(const WayMap& map, Mover mover,
                                                              const City& city, const Box2& core,
                                                              std::uint64_t seed) {
  constexpr PerMover<double> major_road_weights{{2, 8, 1}};
  const double spread = std::min(city.size.minCoeff(), core.sizes().minCoeff()) *
                        (mover == Mover::walker ? 0.1 : 0.15);
  Random random(seed, "traffic places", static_cast<std::uint64_t>(mover));
  std::vector<std::pair<double, std::uint32_t>> drawn;
  for (const WayLink& link : map.links) {
    const CellRange cells = StartingGrid::starting_cells(link, mover);
    for (std::uint32_t cell = cells.first; cell < cells.end; ++cell) {
      const Vec2& place = map.cells[cell].center;
      if (!core.contains(place)) continue;
      const double nearness = std::exp(-((place - city.center) / spread).squaredNorm() / 2);
      const double weight = (0.015 + nearness) * (link.major ? major_road_weights[mover] : 1);
      drawn.emplace_back(-std::log(1 - random.uniform()) / weight, cell);
    }
  }
  std::ranges::sort(drawn);
  return drawn;
}

/// Marks as full an empty lane that the vehicle could rest in next, if there is one close by.
bool keep_a_way_on_empty(const WayMap& map, std::uint32_t lane, Mover mover,
                         std::vector<double>& loads) {
  constexpr std::size_t most_links = 40;
  std::vector<std::uint32_t> ahead = map.links[lane].next;
  for (std::size_t i = 0; i < std::min(ahead.size(), most_links); ++i) {
    const WayLink& link = map.links[ahead[i]];
    if (!link.open[mover] || ahead[i] == lane || loads[ahead[i]] > 0) continue;
    if (!link.rest[mover].empty()) {
      loads[ahead[i]] = std::numeric_limits<double>::infinity();
      return true;
    }
    ahead.insert(ahead.end(), link.next.begin(), link.next.end());
  }
  return false;
}

/// As many of each as fit within `core`, up to the numbers wanted.
PerMover<std::vector<Target>> populate_area(const World& world, const Box2& core,
                                            const PerMover<std::size_t>& counts,
                                            std::uint64_t seed) {
  PerMover<bool> wanted;
  for (const Mover mover : all_movers) wanted[mover] = counts[mover] > 0;
  const WayMap map = build_way_map(world, grown(core, traffic_range), wanted, {});
  StartingGrid grid(map);
  std::vector<double> loads(map.links.size());
  PerMover<std::vector<Target>> placed;
  for (const Mover mover : {Mover::bus, Mover::car, Mover::walker}) {
    const bool walking = mover == Mover::walker;
    const double takes = walking ? metres_for_each_walker : queue_length_of(mover) / fullest_lane;
    for (const auto& [draw, number] : shuffled_starts(map, mover, world.city, core, seed)) {
      if (placed[mover].size() == counts[mover]) break;
      const WayCell& cell = map.cells[number];
      const double room =
          StartingGrid::starting_cells(map.links[cell.link], mover).size() * cell.length +
          (walking ? 0 : queue_length_of(mover));
      const bool roomy = loads[cell.link] + takes <= room;
      if ((!roomy && (walking || loads[cell.link] > 0)) || !grid.is_free(number, mover)) continue;
      if (!roomy && !keep_a_way_on_empty(map, cell.link, mover, loads)) continue;
      loads[cell.link] += takes;
      grid.occupy(number, mover);
      placed[mover].push_back(road_target(mover, cell, Random(seed, "traffic looks", number)));
    }
  }
  return placed;
}

}  // namespace

std::vector<Target> populate_streets(const World& world, const TrafficOptions& options) {
  const PerMover<std::size_t> counts{{options.cars, options.buses, options.pedestrians}};
  const auto total = static_cast<double>(options.cars + options.buses + options.pedestrians);
  const Box2 core = grown(Box2(world.city.center), std::max(1100.0, 25 * std::sqrt(total)));
  PerMover<std::vector<Target>> placed = populate_area(world, core, counts, options.seed);
  const auto falls_short = [&](Mover mover) { return placed[mover].size() < counts[mover]; };
  if (std::ranges::any_of(all_movers, falls_short)) {
    const Box2 whole = extent_of(world.city);
    if (!core.contains(whole)) placed = populate_area(world, whole, counts, options.seed);
  }

  constexpr PerMover<std::string_view> names{{"cars", "buses", "pedestrians"}};
  constexpr PerMover<std::string_view> ways{{"unobstructed lanes",
                                             "unobstructed lanes of roads at least 6 m wide",
                                             "pavements and paths"}};
  std::vector<Target> targets;
  for (const Mover mover : all_movers) {
    if (falls_short(mover)) {
      throw InputError("{0} is {1}, but the city's {2} have room for {3}; give {0} {3}{4}",
                       Message::option(names[mover]), counts[mover], ways[mover],
                       placed[mover].size(), placed[mover].empty() ? "" : " or fewer");
    }
    targets.insert(targets.end(), placed[mover].begin(), placed[mover].end());
  }
  return targets;
}

}  // namespace spokecity
