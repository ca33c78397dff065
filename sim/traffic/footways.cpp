#include "sim/traffic/footways.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sim/traffic/curves.h"
#include "sim/traffic/deck_footways.h"
#include "sim/traffic/junctions.h"
#include "sim/traffic/squares.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

// All in metres.
constexpr double narrowest_pavement = 1;
constexpr double walker_keeps_aside = 0.28;
constexpr double shortest_blind_walk = 4;
constexpr double longest_walk_on_road = 40;

bool has_pavements(const Road& road) {
  return road.type != RoadType::path && road.pavement >= narrowest_pavement;
}

/// The lines that people walk along pavements: the outline of the roads widened to their walking
/// lines, which is right at junctions of any shape.
class PavementLines {
 public:
  explicit PavementLines(const StreetScene& scene) {
    Polygons widened;
    const Road* previous = nullptr;
    for (const std::size_t street : scene.streets()) {
      const Road& road = scene.road_of(street);
      if (std::exchange(previous, &road) == &road || !has_pavements(road)) continue;
      for (const Polyline& stretch : ground_stretches_of(road)) {
        std::ranges::move(buffered_line(stretch, walking_offset(road)),
                          std::back_inserter(widened));
      }
    }
    for (Polygon& outline : union_of(widened)) {
      outline.holes.push_back(std::move(outline.outer));
      for (const Ring& ring : outline.holes) {
        if (std::abs(signed_area(ring)) < 10) continue;
        for (const Polyline& part : parts_off_ramps(closed_line(ring), scene.decks())) {
          add(simplified_line(part, 0.02));
        }
      }
    }
  }

  const std::vector<Polyline>& lines() const { return lines_; }

  std::optional<Vec2> nearest_within(const Vec2& point, double range) const {
    std::optional<Vec2> nearest;
    for (const std::size_t found : index_.find(grown(Box2(point), range))) {
      const auto& [a, b] = segments_[found];
      const Vec2 candidate = a + (b - a) * nearest_fraction(point, a, b);
      if ((candidate - point).norm() >= range) continue;
      range = (candidate - point).norm();
      nearest = candidate;
    }
    return nearest;
  }

 private:
  void add(const Polyline& line) {
    lines_.push_back(line);
    for (std::size_t i = 1; i < line.size(); ++i) {
      segments_.push_back({line[i - 1], line[i]});
      index_.add(Box2(line[i - 1]).extend(line[i]));
    }
  }

  std::vector<Polyline> lines_;
  std::vector<std::array<Vec2, 2>> segments_;
  BoxIndex index_;
};

/// The line over a zebra crossing, extended from each kerb to the pavement's walking line, which at
/// a sharp corner is some distance away. Empty if either side cannot be connected.
Polyline crossing_line(const StreetScene& scene, const StreetArm& arm,
                       const PavementLines& pavements) {
  const Road& road = scene.road_of(arm.street);
  const double setback = scene.network().streets[arm.street].ends[arm.end].setback;
  const Station middle = station_at(scene.network().outward(arm), setback + crossing_length / 2);
  const Vec2 to_kerb = left_of(middle.direction) * (road.width / 2 + 0.45);
  const auto way_on_from = [&](const Vec2& kerb) {
    std::optional<Vec2> end = pavements.nearest_within(kerb, road.pavement + 6);
    for (const double share : {0.0, 0.25, 0.5, 0.75}) {
      if (end && scene.on_carriageway(kerb + share * (*end - kerb), walker_keeps_aside))
        end.reset();
    }
    return end;
  };
  const auto left = way_on_from(middle.point + to_kerb);
  const auto right = way_on_from(middle.point - to_kerb);
  if (!left || !right) return {};
  return simplified_line({*left, middle.point + to_kerb, middle.point - to_kerb, *right}, 0.05);
}

/// Pavements, crossings, paths and the ways over plazas, all as paths.
std::vector<Road> walking_lines(const StreetScene& scene) {
  std::vector<Road> lines;
  const auto add = [&](Polyline points) {
    lines.push_back({.type = RoadType::path, .points = std::move(points)});
  };
  const PavementLines pavements(scene);
  std::ranges::for_each(pavements.lines(), add);
  std::set<const Road*> raised;
  for (const std::size_t number : scene.streets()) {
    const Street& street = scene.network().streets[number];
    const Road& road = scene.road_of(number);
    const bool first_sight = has_deck(road) && raised.insert(&road).second;
    if (road.type == RoadType::path && !has_deck(road)) add(street.points);
    if (road.type == RoadType::path && first_sight) lines.push_back(road);
    if (has_pavements(road) && first_sight) {
      add_deck_pavements(
          road, scene.decks(),
          [&](const Vec2& foot) { return pavements.nearest_within(foot, road.width / 2); }, lines);
    }
    if (!has_pavements(scene.road_of(number))) continue;
    for (const int end : {0, 1}) {
      if (street.ends[end].crossing) add(crossing_line(scene, {number, end}, pavements));
    }
  }
  if (scene.detail() == CityDetail::full) {
    std::ranges::for_each(Squares(scene).crossing_lines(pavements.lines()), add);
  }
  return lines;
}

/// The footway segments, less dead ends that are stubs or lead on to a carriageway, and less
/// segments that run far along a carriageway.
std::vector<TrimmedStreet> walkable_stretches(const StreetNetwork& network,
                                              const StreetScene& scene) {
  std::vector<TrimmedStreet> stretches;
  std::vector<double> on_road(network.streets.size());
  for (std::size_t number = 0; number < network.streets.size(); ++number) {
    const Street& street = network.streets[number];
    if (street.points.size() < 2) continue;
    const int samples = static_cast<int>(street.length / 3) + 1;
    for (int sample = 0; sample < samples; ++sample) {
      const Vec2 point = station_at(street.points, street.length * (sample + 0.5) / samples).point;
      if (scene.on_carriageway(point, 0)) on_road[number] += street.length / samples;
    }
    if (on_road[number] <= longest_walk_on_road) stretches.push_back({number, {0.8, 0.8}});
  }
  for (bool dropped = true; dropped;) {
    std::vector<int> arms(network.nodes.size());
    for (const TrimmedStreet& each : stretches) {
      for (const StreetEnd& end : network.streets[each.street].ends) ++arms[end.node];
    }
    dropped = 0 < std::erase_if(stretches, [&](const TrimmedStreet& each) {
                const Street& street = network.streets[each.street];
                return std::ranges::any_of(street.ends, [&](const StreetEnd& end) {
                  return arms[end.node] == 1 &&
                         (street.length < shortest_blind_walk ||
                          scene.on_carriageway(network.nodes[end.node].position, 0));
                });
              });
  }
  return stretches;
}

/// A stretch as seen from a junction.
struct FootwayArm {
  std::uint32_t leaving;
  std::uint32_t arriving;
};

void add_footway_turns(WayMap& map, const StreetScene& scene, const std::vector<FootwayArm>& arms) {
  const auto add_turn = [&](std::uint32_t from, std::uint32_t to) {
    const Polyline curve = joining_curve(map.links[from].finish, map.links[to].start);
    WayLink& turn = map.links[scene.with_footings(map, map.add_turn(from, to, curve, 0.4))];
    const bool crosses = std::ranges::any_of(map.cells_of(map.links[to]), &WayCell::on_road);
    turn.appeal = (2 + turn.start.direction.dot(turn.finish.direction)) * (crosses ? 0.7 : 1);
    turn.open[Mover::walker] = scene.is_clear(map, turn, Mover::walker);
    return turn.open[Mover::walker];
  };
  for (const FootwayArm& from : arms) {
    bool way_on = false;
    for (const FootwayArm& to : arms) {
      if (&to != &from && add_turn(from.arriving, to.leaving)) way_on = true;
    }
    if (!way_on) add_turn(from.arriving, from.leaving);
  }
}

}  // namespace

void add_footways(WayMap& map, const StreetScene& scene) {
  const std::vector<Road> lines = walking_lines(scene);
  const StreetNetwork network = build_street_network(lines);
  std::map<std::size_t, std::vector<FootwayArm>> junctions;
  for (const TrimmedStreet& stretch :
       gather_junctions(network, walkable_stretches(network, scene), 3)) {
    std::array<std::uint32_t, 2> from_end{};
    bool clear = true;
    for (const int end : {0, 1}) {
      const Polyline line = trimmed_line(network, stretch, end);
      from_end[end] = map.add_link(
          smooth_line_beside(line, scene.kerb_side() * walker_keeps_aside, 0.3), longest_cell);
      const Street& street = network.streets[stretch.street];
      scene.set_footings(map, from_end[end], lines[street.road], street, end, stretch.trims[end]);
      clear = clear && scene.is_clear(map, map.links[from_end[end]], Mover::walker);
    }
    if (!clear) continue;
    for (const int end : {0, 1}) {
      WayLink& link = map.links[from_end[end]];
      link.open[Mover::walker] = true;
      for (WayCell& cell : std::span(map.cells).subspan(link.cells.first, link.cells.size())) {
        cell.on_road = scene.on_carriageway(cell.center, 0.2);
      }
      junctions[stretch.junctions[end]].push_back({from_end[end], from_end[1 - end]});
    }
  }
  for (const auto& [junction, arms] : junctions) add_footway_turns(map, scene, arms);
  keep_circuits(map, Mover::walker);
}

}  // namespace spokecity
