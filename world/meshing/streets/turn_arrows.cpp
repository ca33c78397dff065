#include "world/meshing/streets/turn_arrows.h"

#include "world/kerbside.h"

namespace spokecity {
namespace {

struct WaysOn {
  bool left = false;
  bool ahead = false;
  bool right = false;
};

/// Its tail is at the origin, and it points along x with y to the left.
Ring arrow_outline(const WaysOn& ways) {
  const auto flank = [&](bool turns) {
    Ring points{{0, 0.1}};
    if (turns) {
      points.insert(points.end(),
                    {{1.4, 0.1}, {2, 0.5}, {1.4, 0.5}, {2.4, 0.95}, {3.2, 0.5}, {2.6, 0.5}});
    }
    if (turns || !ways.ahead) points.emplace_back(turns ? 2 : 1.7, 0.1);
    if (ways.ahead) points.insert(points.end(), {{3.4, 0.1}, {3.4, 0.36}});
    return points;
  };
  Ring outline = flank(ways.right);
  for (Vec2& point : outline) point.y() = -point.y();
  if (ways.ahead) outline.emplace_back(5, 0);
  const Ring left = flank(ways.left);
  outline.insert(outline.end(), left.rbegin(), left.rend());
  return outline;
}

/// Of several lanes, only the outermost on each side turn that way.
WaysOn ways_from_lane(WaysOn ways, bool leftmost, bool rightmost) {
  const WaysOn own{ways.left && leftmost, ways.ahead, ways.right && rightmost};
  return own.left || own.ahead || own.right ? own : ways;
}

}  // namespace

bool brings_traffic(const LocalStreets& local, const StreetArm& arm) {
  return arm.end == 1 || !local.road_of(local.network.streets[arm.street]).one_way;
}

Polygons turn_arrows(const LocalStreets& local, const StreetArm& arm, DrivingSide side,
                     double distance) {
  const StreetNetwork& network = local.network;
  const Street& street = network.streets[arm.street];
  const Road& road = local.road_of(street);
  const Polyline outward = network.outward(arm);
  const Vec2 arriving = -station_at(outward, 0).direction;
  WaysOn ways;
  int others = 0;
  bool busy = road.one_way || road.type == RoadType::major;
  for (const StreetArm& other : network.nodes[street.ends[arm.end].node].arms) {
    const Road& onward = local.road_of(network.streets[other.street]);
    if (other == arm || onward.type == RoadType::path) continue;
    ++others;
    busy = busy || onward.type == RoadType::major;
    if (onward.one_way && other.end == 1) continue;
    const Vec2 leaving = station_at(network.outward(other), 0).direction;
    if (arriving.dot(leaving) > std::cos(radians(35))) {
      ways.ahead = true;
    } else {
      (cross(arriving, leaving) > 0 ? ways.left : ways.right) = true;
    }
  }
  if (!busy || others < 2 || !(ways.left || ways.ahead || ways.right)) return {};

  const Station tail = station_at(outward, distance);
  const Vec2 ahead = (station_at(outward, distance - 4).point - tail.point).normalized();
  const int lanes = lanes_each_way(road);
  const bool keeps_left = side == DrivingSide::left;
  Polygons arrows(lanes);
  for (int lane = 0; lane < lanes; ++lane) {
    const double offset = road.one_way ? road.width * ((lane + 0.5) / lanes - 0.5)
                                       : driven_lane_offset(road, lane, CityDetail::full);
    const bool inner = lane == 0;
    const bool outer = lane == lanes - 1;
    arrows[lane].outer =
        arrow_outline(ways_from_lane(ways, keeps_left ? outer : inner, keeps_left ? inner : outer));
    for (Vec2& point : arrows[lane].outer) {
      point = tail.point + point.x() * ahead +
              (point.y() + (keeps_left ? offset : -offset)) * left_of(ahead);
    }
  }
  return arrows;
}

}  // namespace spokecity
