#include "sim/traffic/standing_groups.h"

#include <algorithm>

#include "sim/traffic/squares.h"
#include "world/base/random.h"
#include "world/meshing/models/vehicle_models.h"

namespace spokecity {
namespace {

// Metres from a group's middle: to its members, round their bodies, and to any way.
constexpr double group_ring = 0.78;
constexpr double group_radius = 1.35;
constexpr double group_berth = 2.5;

}  // namespace

std::vector<Target> standing_groups(const StreetScene& scene, const WayMap& map,
                                    std::span<const std::uint32_t> footway_cells, std::size_t count,
                                    std::uint64_t seed) {
  const Squares squares(scene);
  SweepIndex taken;
  for (const WayLink& link : map.links) {
    if (link.open[Mover::walker]) taken.add(0, map.sweep_of(link, Mover::walker));
  }
  std::vector<Target> people;
  for (const std::uint32_t number :
       footway_cells.first(std::min(footway_cells.size(), 200 * count))) {
    if (people.size() + 2 > count) break;
    Random random(seed, "standing group", number);
    const WayCell& cell = map.cells[number];
    const double side = random.chance(0.5) ? 1 : -1;
    const Vec2 center = cell.center + side * random.uniform(3.5, 9) * left_of(cell.axis);
    const std::array berth{GroundBox{center, cell.axis, group_berth - 0.3, group_berth - 0.3}};
    if (!squares.has_standing_room(center, group_radius) ||
        scene.on_carriageway(center, 2 * group_berth) ||
        taken.touched(berth, [](std::uint32_t) { return true; })[0]) {
      continue;
    }
    taken.add(0, berth);
    const auto size =
        std::min<std::size_t>(random.pick(std::array{2, 2, 2, 3, 3, 4}), count - people.size());
    const double first = random.uniform(0, 2 * pi);
    for (std::size_t member = 0; member < size; ++member) {
      const double bearing = first +
                             2 * pi * static_cast<double>(member) / static_cast<double>(size) +
                             random.uniform(-0.1, 0.1);
      const Vec2 outward = heading_vector(bearing);
      const VehicleLook look = draw_vehicle_look(TargetKind::pedestrian, random);
      people.push_back(
          {.kind = TargetKind::pedestrian,
           .position = to_millimetre(center + (size == 2 ? 0.7 : 1) * group_ring * outward),
           .heading = radians(std::floor(degrees(heading_of(-outward)))),
           .color = look.color,
           .variant = look.variant});
    }
  }
  return people;
}

}  // namespace spokecity
