#include "formats/import/map_bridges.h"

#include <algorithm>
#include <map>

#include "world/decks.h"
#include "world/road_lifter.h"

namespace spokecity {
namespace {

// Under a deck, in metres.
constexpr double map_road_headroom = 4.8;
constexpr double map_path_headroom = 3.3;
constexpr double map_railway_headroom = 6;

/// Of the deck's surface. It is the same for a path, which may be one side of a road's bridge.
constexpr double map_rise_over_water = 4.3;

/// Narrower water runs through a culvert.
constexpr double narrowest_spanned_water = 12;

/// The points that roads share, and their ends.
class MapJunctions {
 public:
  explicit MapJunctions(const std::vector<Road>& roads) {
    for (std::size_t road = 0; road < roads.size(); ++road) {
      for (const Vec2& point : roads[road].points) roads_[{point.x(), point.y()}].push_back(road);
    }
  }

  /// Of one of the roads' points. The list's address names the junction.
  const std::vector<std::size_t>& roads_at(const Vec2& point) const {
    return roads_.at({point.x(), point.y()});
  }

 private:
  std::map<std::pair<double, double>, std::vector<std::size_t>> roads_;
};

/// A raised junction is level as far as the widest other road there reaches. Two roads that only
/// meet end to end make no junction.
std::vector<std::vector<RoadJoint>> joints_of_map(const std::vector<Road>& roads,
                                                  const MapJunctions& junctions) {
  std::vector<std::vector<RoadJoint>> joints(roads.size());
  std::map<const void*, std::size_t> numbers;
  for (std::size_t number = 0; number < roads.size(); ++number) {
    const Road& road = roads[number];
    double distance = 0;
    for (std::size_t i = 0; i < road.points.size(); ++i) {
      const Vec2& point = road.points[i];
      if (i > 0) distance += (point - road.points[i - 1]).norm();
      const std::vector<std::size_t>& met = junctions.roads_at(point);
      if (met.size() < 2) continue;
      int arms = 0;
      double level = 0;
      for (const std::size_t index : met) {
        const Road& other = roads[index];
        if (other.type == RoadType::path && road.type != RoadType::path) continue;
        arms += other.points.front() == point || other.points.back() == point ? 1 : 2;
        if (index != number) level = std::max(level, half_span_of(other));
      }
      if (arms < 3) level = 0;
      joints[number].push_back(
          {numbers.try_emplace(&met, numbers.size()).first->second, distance, level, level});
    }
  }
  return joints;
}

/// A bridge that is mapped as several ways runs straight from bank to bank, whatever the ground
/// does under their joins.
class BridgeChords {
 public:
  BridgeChords(const World& world, const MapLevels& levels, const MapJunctions& junctions)
      : junctions_(junctions) {
    const std::vector<Road>& roads = world.city.roads;
    for (std::size_t number = 0; number < roads.size(); ++number) {
      if (!levels.roads[number].bridge) continue;
      const Road& road = roads[number];
      for (const auto& [end, other] : {std::pair(road.points.front(), road.points.back()),
                                       std::pair(road.points.back(), road.points.front())}) {
        const auto& met = junctions.roads_at(end);
        End& each = ends_[&met];
        each.elevation = world.terrain.height_at(end);
        each.links.emplace_back(&junctions.roads_at(other), 1 / length_of(road.points));
        each.hangs = met.size() > 1 && std::ranges::all_of(met, [&](std::size_t index) {
                       return levels.roads[index].bridge ||
                              (roads[index].type == RoadType::path && road.type != RoadType::path);
                     });
        order_.push_back(&each);
      }
    }
    for (int round = 0; round < 300; ++round) {
      for (End* end : order_) relax(*end);
    }
  }

  double elevation_at(const Vec2& end) const {
    return ends_.at(&junctions_.roads_at(end)).elevation;
  }

 private:
  struct End {
    double elevation = 0;
    bool hangs = false;
    std::vector<std::pair<const void*, double>> links;  ///< With their weights.
  };

  void relax(End& end) const {
    if (!end.hangs) return;
    double sum = 0;
    double weights = 0;
    for (const auto& [other, weight] : end.links) {
      sum += weight * ends_.at(other).elevation;
      weights += weight;
    }
    end.elevation = sum / weights;
  }

  const MapJunctions& junctions_;
  std::map<const void*, End> ends_;
  std::vector<End*> order_;
};

/// Lifts each road that the map puts above the ground, once those below it are settled.
class MapBridgeRaiser {
 public:
  MapBridgeRaiser(const World& world, const MapLevels& levels, const MapJunctions& junctions,
                  RoadLifter& lifter)
      : world_(world), levels_(levels), chords_(world, levels, junctions), lifter_(lifter) {
    const auto add_line = [&](const Polyline& line, std::optional<std::size_t> road) {
      double start = 0;
      for (std::size_t i = 1; i < line.size(); ++i) {
        index_.add(Box2(line[i - 1]).extend(line[i]));
        segments_.push_back({line[i - 1], line[i], start, road});
        start += (line[i] - line[i - 1]).norm();
      }
    };
    for (std::size_t road = 0; road < world.city.roads.size(); ++road) {
      add_line(world.city.roads[road].points, road);
    }
    for (const Polyline& railway : levels.railways) add_line(railway, std::nullopt);
    for (const Water& water : world.city.waters) waters_.add(bounds_of(water.outline));
  }

  void raise(std::size_t number) {
    const Polyline& points = world_.city.roads[number].points;
    double start = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Segment upper{points[i - 1], points[i], start, number};
      for (const std::size_t found : index_.find(Box2(upper.a).extend(upper.b))) {
        clear_crossing(upper, segments_[found]);
      }
      start += (upper.b - upper.a).norm();
    }
    if (levels_.roads[number].bridge) span_ground(number);
  }

 private:
  struct Segment {
    Vec2 a;
    Vec2 b;
    double start;
    std::optional<std::size_t> road;  ///< None for a railway.
  };

  void clear_crossing(const Segment& upper, const Segment& lower) {
    constexpr double railway_half_width = 2.5;
    constexpr double longest_reach = 30;
    const Road& road = world_.city.roads[*upper.road];
    const Road* below = lower.road ? &world_.city.roads[*lower.road] : nullptr;
    if (below == nullptr ? !levels_.roads[*upper.road].bridge
                         : levels_.roads[*lower.road].layer >= levels_.roads[*upper.road].layer) {
      return;
    }
    const Vec2 along = (upper.b - upper.a).normalized();
    const Vec2 across = (lower.b - lower.a).normalized();
    const double sine = cross(along, across);
    if (std::abs(sine) < 1e-6 || upper.a == lower.a || upper.a == lower.b || upper.b == lower.a ||
        upper.b == lower.b) {
      return;
    }
    const double on_upper = cross(lower.a - upper.a, across) / sine;
    const double on_lower = cross(lower.a - upper.a, along) / sine;
    if (on_upper < 0 || on_upper > (upper.b - upper.a).norm() || on_lower < 0 ||
        on_lower > (lower.b - lower.a).norm()) {
      return;
    }
    const double half = below != nullptr ? below->width / 2 : railway_half_width;
    const auto reach = [&](double crossed, double crossing) {
      return std::min((crossed + crossing * std::abs(along.dot(across))) / std::abs(sine),
                      longest_reach);
    };
    double underside = world_.terrain.height_at(upper.a + on_upper * along) + map_railway_headroom;
    if (below != nullptr) {
      const double middle = lower.start + on_lower;
      const double covered = reach(deck_half_width_of(road), half);
      lifter_.hold_between(*lower.road, middle - covered, middle + covered);
      underside = std::max({lifter_.elevation_at(*lower.road, middle - covered),
                            lifter_.elevation_at(*lower.road, middle),
                            lifter_.elevation_at(*lower.road, middle + covered)}) +
                  (below->type == RoadType::path ? map_path_headroom : map_road_headroom);
    }
    const double middle = upper.start + on_upper;
    const double over = reach(half, deck_half_width_of(road));
    lifter_.lift_between(*upper.road, middle - over, middle + over,
                         underside + deck_depth_of(road));
  }

  bool is_water(const Vec2& point) const {
    return std::ranges::any_of(waters_.find(Box2(point)), [&](std::size_t found) {
      return contains(world_.city.waters[found].outline, point);
    });
  }

  /// Straight from end to end, just above the ground, and clear of wide water in the middle.
  void span_ground(std::size_t number) {
    constexpr double least_rise = 0.15;
    const Road& road = world_.city.roads[number];
    const double first = chords_.elevation_at(road.points.front());
    const double last = chords_.elevation_at(road.points.back());
    const std::vector<double> stations = lifter_.stations_of(number);
    std::vector<double> wet;
    for (const double distance : stations) {
      const Vec2 point = station_at(road.points, distance).point;
      const bool inner = distance > 0 && distance < stations.back();
      lifter_.lift(number, distance,
                   std::max(std::lerp(first, last, distance / stations.back()),
                            world_.terrain.height_at(point) + (inner ? least_rise : 0)));
      if (is_water(point)) wet.push_back(distance);
    }
    if (wet.empty() || wet.back() - wet.front() < narrowest_spanned_water) return;
    const double bank = std::min((wet.back() - wet.front()) / 6, 10.0);
    for (const double distance : wet) {
      // A way that ends over the water has no bank there.
      const bool by_bank = (distance < wet.front() + bank && wet.front() > 0) ||
                           (distance > wet.back() - bank && wet.back() < stations.back());
      if (by_bank && distance != wet[wet.size() / 2]) continue;
      lifter_.lift(
          number, distance,
          world_.terrain.height_at(station_at(road.points, distance).point) + map_rise_over_water);
    }
  }

  const World& world_;
  const MapLevels& levels_;
  BridgeChords chords_;
  RoadLifter& lifter_;
  std::vector<Segment> segments_;
  BoxIndex index_;
  BoxIndex waters_{256};
};

}  // namespace

void raise_map_bridges(World& world, const MapLevels& levels) {
  std::vector<Road>& roads = world.city.roads;
  std::vector<std::size_t> raised;
  std::vector<double> grades;
  grades.reserve(levels.roads.size());
  for (std::size_t road = 0; road < levels.roads.size(); ++road) {
    const MapRoadLevel& level = levels.roads[road];
    if (level.bridge || level.layer > 0) raised.push_back(road);
    grades.push_back(level.steps ? 0.55 : 0.08);
  }
  if (raised.empty()) return;
  std::ranges::stable_sort(raised, {}, [&](std::size_t road) { return levels.roads[road].layer; });

  const MapJunctions junctions(roads);
  RoadLifter lifter(roads, world.terrain, joints_of_map(roads, junctions), std::move(grades));
  MapBridgeRaiser raiser(world, levels, junctions, lifter);
  for (const std::size_t road : raised) raiser.raise(road);
  lifter.finish();
}

}  // namespace spokecity
