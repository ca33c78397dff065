#include "sim/traffic/populate.h"

#include <algorithm>

#include "sim/traffic/build_ways.h"
#include "sim/traffic/standing_groups.h"
#include "sim/traffic/starts.h"
#include "world/base/input_error.h"
#include "world/base/random.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/target_limits.h"

namespace spokecity {
namespace {

constexpr std::array plain_car_paints{0xe9e9e6U, 0xf2f1ecU, 0xdfe1e2U, 0x17181bU, 0x212328U,
                                      0x101114U, 0xb4b8bdU, 0xa3a7abU, 0x6b6f75U, 0x4b4f56U,
                                      0x1d3a6bU, 0x2f62a8U, 0xa3161cU, 0x6a1a22U, 0x27493aU,
                                      0xb9a888U, 0xe0b020U, 0x7f9db5U};
constexpr std::array bus_liveries{0x1f5faeU, 0x1f5faeU, 0xc0222aU, 0x23854aU, 0xe2a51bU};
constexpr std::array shirt_colors{0xb8352eU, 0x2d5da8U, 0xe8e6e0U, 0x1e1f24U, 0x3c7a4eU, 0xd9a528U,
                                  0x6b4a8cU, 0xd96f2aU, 0x7c8088U, 0x24344fU, 0xc9b79aU, 0xd98aa0U,
                                  0x5aa3c8U, 0x5b6238U, 0x74222eU, 0xf0efeaU, 0x33363cU, 0x8a5a36U,
                                  0x1f8a8aU, 0xa9c4e0U, 0xc22a4aU, 0x44506aU, 0xe3d58aU, 0x2a2a2aU};

/// Lanes start no fuller than this, so that there is always room to move into. One too short
/// for that may take a single vehicle, if the next is left empty.
constexpr double fullest_lane = 0.4;
constexpr double metres_for_each_walker = 5;

/// With full detail, the share of pedestrians who stand in groups.
constexpr double standing_share = 0.15;

/// The targets of one kind.
struct Fleet {
  TargetKind kind;
  std::string_view option;
  std::array<double, 2> speeds;
  std::optional<std::uint64_t> asked;
  double for_each_car = 0;  ///< With full detail, if no number is asked for.
  std::size_t wanted = 0;
  std::vector<Target> placed;

  Mover mover() const { return mover_of({.kind = kind}); }
  bool falls_short() const { return placed.size() < asked.value_or(0); }
};

std::vector<Fleet> fleets_for(const TrafficOptions& options, CityDetail detail) {
  std::vector<Fleet> fleets{
      {TargetKind::car, "cars", {9, 13.5}, options.cars},
      {TargetKind::bus, "buses", {8, 10}, options.buses},
      {TargetKind::pedestrian, "pedestrians", {1.1, 1.6}, options.pedestrians},
      {TargetKind::van, "vans", {9, 13}, options.vans, vans_for_each_car},
      {TargetKind::truck, "trucks", {8, 11}, options.trucks, trucks_for_each_car},
      {TargetKind::motorcycle,
       "motorcycles",
       {10, 14},
       options.motorcycles,
       motorcycles_for_each_car},
      {TargetKind::bicycle, "bicycles", {4.5, 6.5}, options.bicycles, bicycles_for_each_car}};
  std::size_t spare = most_targets;
  for (const Fleet& fleet : fleets) spare -= std::min<std::size_t>(spare, fleet.asked.value_or(0));
  const double cars = detail == CityDetail::full ? static_cast<double>(options.cars) : 0;
  for (Fleet& fleet : fleets) {
    fleet.wanted =
        fleet.asked.value_or(std::min<std::size_t>(spare, std::lround(fleet.for_each_car * cars)));
    if (!fleet.asked) spare -= fleet.wanted;
  }
  return fleets;
}

Target road_target(const Fleet& fleet, const City& city, const WayCell& cell, Random random) {
  const PlanPose pose = pose_in(cell, cell.length / 2);
  const double heading = degrees(heading_of(heading_vector(pose.heading)));
  Target target{.kind = fleet.kind,
                .position = to_millimetre(pose.position),
                .heading = radians(std::round(heading * 100) / 100)};
  const bool left_doors = fleet.kind == TargetKind::bus && city.driving_side == DrivingSide::left;
  if (city.detail == CityDetail::plain && fleet.kind <= TargetKind::pedestrian && !left_doors) {
    const PerMover<std::span<const std::uint32_t>> colors{
        {plain_car_paints, bus_liveries, shirt_colors}};
    target.color = rgb(random.pick(colors[fleet.mover()]));
  } else {
    const VehicleLook look = draw_vehicle_look(fleet.kind, random);
    target.color = look.color;
    target.variant = look.variant + (left_doors ? left_door_bus_offset : 0);
  }
  target.move = RoadMove{std::round(random.uniform(fleet.speeds[0], fleet.speeds[1]) * 100) / 100};
  return target;
}

/// The cells within `core` that a mover may start in, shuffled with the central ones tending to
/// come first.
std::vector<std::uint32_t> shuffled_starts(const WayMap& map, Mover mover, const City& city,
                                           const Box2& core, std::uint64_t seed) {
  constexpr PerMover<double> major_road_weights{{2, 8, 1, 2, 6, 1}};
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
  std::vector<std::uint32_t> cells(drawn.size());
  std::ranges::transform(drawn, cells.begin(), [](const auto& each) { return each.second; });
  return cells;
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

/// Puts targets down in the streets within a box, fleet by fleet.
class StreetFiller {
 public:
  StreetFiller(const World& world, const Box2& core, const PerMover<bool>& wanted,
               std::uint64_t seed)
      : scene_(world, grown(core, traffic_range), {}),
        map_(build_way_map(scene_, wanted)),
        grid_(map_),
        loads_(map_.links.size()),
        core_(core),
        seed_(seed) {}

  /// As many as fit, up to the number wanted.
  void place(Fleet& fleet) {
    const City& city = scene_.world().city;
    const std::vector<std::uint32_t> starts =
        shuffled_starts(map_, fleet.mover(), city, core_, seed_);
    std::vector<Target> standing;
    if (fleet.kind == TargetKind::pedestrian && city.detail == CityDetail::full) {
      const auto count =
          static_cast<std::size_t>(standing_share * static_cast<double>(fleet.wanted));
      standing = standing_groups(scene_, map_, starts, count, seed_);
    }
    for (const std::uint32_t cell : starts) {
      if (fleet.placed.size() + standing.size() == fleet.wanted) break;
      const Target target =
          road_target(fleet, city, map_.cells[cell], Random(seed_, "traffic looks", cell));
      if (take_place(cell, mover_of(target))) fleet.placed.push_back(target);
    }
    fleet.placed.insert(fleet.placed.end(), standing.begin(), standing.end());
  }

 private:
  bool take_place(std::uint32_t number, Mover mover) {
    const bool walking = mover == Mover::walker;
    const WayCell& cell = map_.cells[number];
    const CellRange starts = StartingGrid::starting_cells(map_.links[cell.link], mover);
    if (number < starts.first || number >= starts.end) return false;
    const double takes = walking ? metres_for_each_walker : queue_length_of(mover) / fullest_lane;
    const double room = starts.size() * cell.length + (walking ? 0 : queue_length_of(mover));
    const bool roomy = loads_[cell.link] + takes <= room;
    if ((!roomy && (walking || loads_[cell.link] > 0)) || !grid_.is_free(number, mover))
      return false;
    if (!roomy && !keep_a_way_on_empty(map_, cell.link, mover, loads_)) return false;
    loads_[cell.link] += takes;
    grid_.occupy(number, mover);
    return true;
  }

  StreetScene scene_;
  WayMap map_;
  StartingGrid grid_;
  std::vector<double> loads_;
  Box2 core_;
  std::uint64_t seed_;
};

void populate_area(const World& world, const Box2& core, std::vector<Fleet>& fleets,
                   std::uint64_t seed) {
  PerMover<bool> wanted;
  std::vector<Fleet*> in_turn;
  for (Fleet& fleet : fleets) {
    fleet.placed.clear();
    if (fleet.wanted == 0) continue;
    in_turn.push_back(&fleet);
    wanted[fleet.mover()] = true;
  }
  if (wanted[Mover::car] && world.city.detail == CityDetail::full) wanted[Mover::van] = true;
  // Those that were asked for have the first choice, and of them the longest.
  std::ranges::stable_sort(in_turn, {}, [](const Fleet* fleet) {
    return std::pair(!fleet->asked, -mover_sizes[fleet->mover()].half_length);
  });
  StreetFiller filler(world, core, wanted, seed);
  for (Fleet* fleet : in_turn) filler.place(*fleet);
}

}  // namespace

std::vector<Target> populate_streets(const World& world, const TrafficOptions& options) {
  std::vector<Fleet> fleets = fleets_for(options, world.city.detail);
  double total = 0;
  for (const Fleet& fleet : fleets) total += static_cast<double>(fleet.wanted);
  const Box2 core = grown(Box2(world.city.center), std::max(1100.0, 25 * std::sqrt(total)));
  populate_area(world, core, fleets, options.seed);
  if (std::ranges::any_of(fleets, &Fleet::falls_short)) {
    const Box2 whole = extent_of(world.city);
    if (!core.contains(whole)) populate_area(world, whole, fleets, options.seed);
  }

  std::vector<Target> targets;
  for (const Fleet& fleet : fleets) {
    if (fleet.falls_short()) {
      const std::string_view ways = fleet.kind == TargetKind::pedestrian ? "pavements and paths"
                                    : is_heavy(fleet.mover())
                                        ? "unobstructed lanes of roads at least 6 m wide"
                                        : "unobstructed lanes";
      throw InputError("{0} is {1}, but the city's {2} have room for {3}; give {0} {3}{4}",
                       Message::option(fleet.option), fleet.wanted, ways, fleet.placed.size(),
                       fleet.placed.empty() ? "" : " or fewer");
    }
    targets.insert(targets.end(), fleet.placed.begin(), fleet.placed.end());
  }
  return targets;
}

}  // namespace spokecity
