#include "citygen/region/towns.h"

#include <utility>

#include "citygen/build_up.h"
#include "citygen/geometry/ground_frame.h"
#include "citygen/streets/road_classes.h"
#include "citygen/streets/tidy_streets.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

constexpr double town_block_size = 70;
constexpr double town_street_pitch = town_block_size + 14;

/// Lots line the outermost streets, and the highway a little further.
constexpr double town_outskirts = 45;

bool is_in_town(const Town& town, const Vec2& point, double margin) {
  const Vec2 offset = point - town.center;
  return offset.norm() < 1.2 * town.radius + margin &&
         offset.norm() < town.reach(rotation_of(offset)) + margin;
}

/// The sides of the blocks whose middles are in the town, on a grid that bends a little.
std::vector<Polyline> street_grid_of(const Town& town, const Vec2& along) {
  const Vec2 pitch(1.35 * town_street_pitch, town_street_pitch);
  const auto corner = [&](double column, double row) -> Vec2 {
    const Vec2 local = Vec2(column, row).cwiseProduct(pitch);
    const Vec2 place = local / 520;
    const Vec2 bent = local + 38 * Vec2(gradient_noise(town.seed, place.x(), place.y()),
                                        gradient_noise(town.seed + 1, place.x(), place.y()));
    return GroundFrame{town.center, along}.to_world(bent);
  };
  const int reach = static_cast<int>(1.2 * town.radius / town_street_pitch) + 2;
  std::vector<Polyline> lines;
  for (const bool lengthwise : {true, false}) {
    const auto at = [&](double line, double step) {
      return lengthwise ? corner(step, line) : corner(line, step);
    };
    // From the middle outwards, as the first streets are the last to be thinned out.
    for (int turn = 0; turn <= 2 * reach; ++turn) {
      const int line = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
      Polyline run;
      for (int step = -reach; step <= reach; ++step) {
        if (is_in_town(town, at(line - 0.5, step + 0.5), -town_street_pitch / 2) ||
            is_in_town(town, at(line + 0.5, step + 0.5), -town_street_pitch / 2) ||
            (std::abs(line) <= 1 && (step == -1 || step == 0))) {
          if (run.empty()) run.push_back(at(line, step));
          run.push_back(at(line, step + 1));
        } else if (!run.empty()) {
          lines.push_back(std::exchange(run, {}));
        }
      }
    }
  }
  return lines;
}

/// Two streets out of the centre, rings in the town's shape, and streets between the rings that
/// double in number as those widen. The highway leaves the centre at `first_rotation`.
std::vector<Polyline> street_web_of(const Town& town, double first_rotation) {
  constexpr int spokes = 48;
  const int rings =
      std::max(1, static_cast<int>(std::lround(town.radius / town_street_pitch - 0.3)));
  const auto corner = [&](int ring, int spoke) -> Vec2 {
    const double rotation = first_rotation + 2 * pi * (spoke % spokes) / spokes;
    return town.center +
           rotation_vector(rotation) * town.reach(rotation) * (ring + 1.2) / (rings + 0.2);
  };
  const auto stride_on = [&](int ring) {
    return ring == 0 ? 8 : ring <= 2 ? 4 : ring <= 6 ? 2 : 1;
  };
  std::vector<Polyline> lines{{town.center, corner(rings - 1, spokes / 3)},
                              {town.center, corner(rings - 1, 2 * spokes / 3)}};
  for (int ring = 0; ring < rings; ++ring) {
    lines.emplace_back();
    for (int spoke = 0; spoke <= spokes; spoke += std::min(stride_on(ring), 4)) {
      lines.back().push_back(corner(ring, spoke));
    }
  }
  for (int spoke = 0; spoke < spokes; ++spoke) {
    if (spoke > 0 && spoke % (spokes / 3) == 0) continue;
    int ring = 0;
    while (ring < rings && spoke % stride_on(ring) != 0) ++ring;
    if (ring + 1 < rings) lines.push_back({corner(ring, spoke), corner(rings - 1, spoke)});
  }
  return lines;
}

Zone town_zone(const Town& town, const Vec2& point, double max_height) {
  if (!is_in_town(town, point, town_outskirts)) return {};
  const Vec2 offset = point - town.center;
  const double noise =
      gradient_noise(town.seed + 2, offset.x() / 260 + 0.3, offset.y() / 260 + 0.6);
  // Small towns lack the inner zones.
  const double inside = (town.radius * (1 + 0.25 * noise) - 2.2 * offset.norm());
  if (inside > 400) return {LandUse::downtown, max_height, 0.12};
  if (inside > 130) return {LandUse::urban, std::min(22.0, max_height), 0.16};
  if (inside > -60) return {LandUse::terraces, std::min(14.0, max_height), 0.14};
  const bool works = noise < -0.45 && town.radius > 300;
  return works ? Zone{LandUse::industry, 14, 0.1} : Zone{LandUse::suburb, 11, 0.07};
}

}  // namespace

double Town::reach(double rotation) const {
  const Vec2 place = 1.1 * rotation_vector(rotation) + Vec2(0.4, 0.3);
  return radius *
         (1 + std::clamp(0.3 * gradient_noise(seed + 3, place.x(), place.y()), -0.16, 0.16));
}

Polygon Town::outline(double margin) const {
  constexpr int corners = 48;
  Polygon polygon;
  for (int corner = 0; corner < corners; ++corner) {
    const double rotation = 2 * pi * corner / corners;
    polygon.outer.emplace_back(center + rotation_vector(rotation) * (reach(rotation) + margin));
  }
  return polygon;
}

std::vector<Town> plan_towns(const std::vector<Vec2>& sites, const SettlementOptions& options) {
  std::vector<Town> towns;
  for (const Vec2& site : sites) {
    const double rank = static_cast<double>(towns.size()) + 1;
    double room = (options.size / 2 - site.cwiseAbs()).minCoeff();
    for (const Vec2& other : sites) {
      if (&other != &site) room = std::min(room, (other - site).norm() / 2);
    }
    const double wanted = options.town_size / 2 * (0.25 + 0.75 / std::sqrt(rank));
    towns.push_back({site, std::min(wanted, (room - town_outskirts - 10) / 1.17),
                     Random(options.seed, "town", towns.size()).next()});
  }
  return towns;
}

std::vector<Road> highway_roads(const std::vector<Polyline>& lines,
                                const std::vector<Town>& towns) {
  std::vector<Road> roads;
  for (const Polyline& line : lines) {
    const auto in_town = [&](std::size_t segment) {
      const Vec2 middle = (line[segment] + line[segment + 1]) / 2;
      return std::ranges::any_of(towns,
                                 [&](const Town& town) { return is_in_town(town, middle, 70); });
    };
    for (std::size_t segment = 0; segment + 1 < line.size(); ++segment) {
      if (segment == 0 || in_town(segment) != in_town(segment - 1)) {
        roads.push_back(road_of_class(RoadClass::major, {line[segment]}));
        if (!in_town(segment)) roads.back().pavement = 0;
      }
      roads.back().points.push_back(line[segment + 1]);
    }
  }
  return roads;
}

std::vector<Road> town_streets(const Town& town, const World& world) {
  const Box2 near = grown(bounds_of(town.outline(0)), 2 * town_street_pitch);
  Random random(town.seed, "streets");
  Vec2 along = rotation_vector(random.uniform(0, pi));
  std::vector<Road> sketch;
  bool has_highway = false;
  for (const Road& road : world.city.roads) {
    if (!near.intersects(bounds_of(road.points))) continue;
    sketch.push_back(road);
    for (const bool start : {true, false}) {
      if ((start ? road.points.front() : road.points.back()) != town.center) continue;
      const double out = start ? town.radius : length_of(road.points) - town.radius;
      along = (station_at(road.points, out).point - town.center).normalized();
      has_highway = true;
    }
  }
  if (!has_highway) sketch.clear();
  const Box2 land = grown(world.city.bounds(), -20);
  const auto lay = [&](bool web) {
    std::vector<Road> roads = sketch;
    for (Polyline& line :
         web ? street_web_of(town, rotation_of(along)) : street_grid_of(town, along)) {
      if (!land.contains(bounds_of(line))) continue;
      // Streets through the centre are major, and only those may bridge a river.
      const bool high_street = distance_to(line, town.center) < 1;
      roads.push_back(road_of_class(high_street ? RoadClass::major : RoadClass::minor,
                                    rounded_points(std::move(line))));
    }
    return tidy_streets(roads, world.city, world.terrain, {sketch.size(), has_highway});
  };
  const bool web = town.radius < 150 || random.chance(0.5);
  TidyStreets streets = lay(web);
  // Water or a slope may cut off much of one pattern and little of the other.
  if (streets.lost_share > 0.25) {
    TidyStreets other = lay(!web);
    if (other.lost_share < streets.lost_share) streets = std::move(other);
  }
  return std::move(streets.roads);
}

void build_town(const Town& town, World& world, const SettlementOptions& options) {
  const Zoning zoning = [&](const Vec2& point) {
    return town_zone(town, point, options.max_height);
  };
  build_up(world.city, world.terrain, town.outline(town_outskirts + 8), zoning,
           {options.seed, options.max_height, town_block_size});
}

}  // namespace spokecity
