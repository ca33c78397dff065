#include "world/street_network.h"

#include <algorithm>

#include "world/base/disjoint_sets.h"
#include "world/decks.h"
#include "world/geometry/box_index.h"

namespace spokecity {
namespace {

struct RoadSegment {
  std::size_t road;
  Vec2 a;
  Vec2 b;
  double start;  ///< The distance of `a` along the road.
  std::array<double, 2> rise;

  double rise_near(const Vec2& point) const {
    return std::lerp(rise[0], rise[1], nearest_fraction(point, a, b));
  }

  /// A deck may span a valley, so only near its ends does its rise tell how high it is.
  bool touches_ground_near(const Vec2& point) const {
    constexpr double near_end = 5;
    return (rise[0] == 0 && rise[1] == 0) ||
           (rise_near(point) <= street_level_tolerance &&
            std::min((point - a).norm(), (point - b).norm()) <= near_end);
  }
};

bool meet_at_one_level(const RoadSegment& one, const RoadSegment& other, const Vec2& point) {
  if (std::abs(one.rise_near(point) - other.rise_near(point)) > street_level_tolerance)
    return false;
  const auto is_ground = [](const RoadSegment& s) { return s.rise[0] == 0 && s.rise[1] == 0; };
  return (!is_ground(one) && !is_ground(other)) ||
         (one.touches_ground_near(point) && other.touches_ground_near(point));
}

double rise_along_road(const Road& road, double distance) {
  for (std::size_t i = 1; i < road.rise.size(); ++i) {
    const double length = (road.points[i] - road.points[i - 1]).norm();
    if (distance < length) return std::lerp(road.rise[i - 1], road.rise[i], distance / length);
    distance -= length;
  }
  return road.rise.empty() ? 0 : road.rise.back();
}

/// Boxes round short pieces of each segment: a long diagonal's own box would meet everything.
struct SegmentIndex {
  BoxIndex boxes;
  std::vector<std::size_t> segment_of_box;
};

template <typename Visit>
void for_each_piece_box(const RoadSegment& segment, Visit visit) {
  const Vec2 along = segment.b - segment.a;
  const int pieces = static_cast<int>(std::min(along.norm() / 100, 1e4)) + 1;
  for (int piece = 0; piece < pieces; ++piece) {
    Box2 box(segment.a + along * (piece / static_cast<double>(pieces)));
    box.extend(segment.a + along * ((piece + 1.0) / pieces));
    visit(grown(box, street_join_tolerance));
  }
}

/// Adds to `cuts` the distances along both roads at which two segments cross or touch.
void add_meetings(const RoadSegment& one, const RoadSegment& other,
                  std::vector<std::vector<double>>& cuts) {
  const auto cut_both_at = [&](const Vec2& point) {
    std::array<double, 2> distance{};
    for (int i = 0; i < 2; ++i) {
      const RoadSegment& s = i == 0 ? one : other;
      if (distance_to_segment(point, s.a, s.b) > street_join_tolerance) return false;
      distance[i] = s.start + nearest_fraction(point, s.a, s.b) * (s.b - s.a).norm();
    }
    if (!meet_at_one_level(one, other, point)) return true;
    // A road's own bends are no junctions.
    if (one.road == other.road && std::abs(distance[0] - distance[1]) < 1) return true;
    cuts[one.road].push_back(distance[0]);
    cuts[other.road].push_back(distance[1]);
    return true;
  };
  bool touched = false;
  for (const Vec2& end : {one.a, one.b, other.a, other.b}) touched = cut_both_at(end) || touched;
  const double turn = cross(one.b - one.a, other.b - other.a);
  if (touched || turn == 0) return;
  cut_both_at(one.a + (one.b - one.a) * (cross(other.a - one.a, other.b - other.a) / turn));
}

/// For each road, the distances along it at which it ends or meets another, in order.
std::vector<std::vector<double>> find_cuts(const std::vector<Road>& roads) {
  std::vector<std::vector<double>> cuts(roads.size());
  std::vector<RoadSegment> segments;
  SegmentIndex index;
  for (std::size_t road = 0; road < roads.size(); ++road) {
    const Polyline& points = roads[road].points;
    double distance = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const RoadSegment segment{road,
                                points[i - 1],
                                points[i],
                                distance,
                                {rise_at(roads[road], i - 1), rise_at(roads[road], i)}};
      distance += (segment.b - segment.a).norm();
      for_each_piece_box(segment, [&](const Box2& box) {
        for (const std::size_t found : index.boxes.find(box)) {
          const std::size_t earlier = index.segment_of_box[found];
          if (earlier < segments.size()) add_meetings(segment, segments[earlier], cuts);
        }
        index.boxes.add(box);
        index.segment_of_box.push_back(segments.size());
      });
      segments.push_back(segment);
    }
    cuts[road].insert(cuts[road].end(), {0.0, distance});
  }
  for (auto& along : cuts) std::ranges::sort(along);
  return cuts;
}

std::size_t node_at(const Vec2& point, double rise, StreetNetwork& network, BoxIndex& nodes) {
  for (const std::size_t near : nodes.find(grown(Box2(point), 2 * street_join_tolerance))) {
    if (std::abs(network.nodes[near].rise - rise) <= 2 * street_level_tolerance) return near;
  }
  network.nodes.push_back({point, {}, rise});
  return nodes.add(Box2(point));
}

Vec2 arm_direction(const StreetNetwork& network, const StreetArm& arm) {
  return station_at(network.outward(arm), 0).direction;
}

/// How far an arm must run before the other arm's carriageway, and the kerb's curve, are behind it.
double clearing_distance(double half_width, double other_half_width, double angle) {
  constexpr double longest = 60;
  if (angle > radians(150)) return 0;
  const double overlap =
      (other_half_width + half_width * std::cos(angle)) / std::max(std::sin(angle), 1e-3);
  const double curve = kerb_radius / std::max(std::tan(angle / 2), 1.0) / 2;
  return std::clamp(overlap + curve, 0.0, longest);
}

void measure_junction(StreetNode& node, StreetNetwork& network, const std::vector<Road>& roads) {
  std::ranges::stable_sort(node.arms, {}, [&](const StreetArm& arm) {
    return rotation_of(arm_direction(network, arm));
  });
  const auto road_of = [&](const StreetArm& arm) -> const Road& {
    return roads[network.streets[arm.street].road];
  };
  std::vector<StreetArm> driven = node.arms;
  std::erase_if(driven, [&](const StreetArm& arm) { return road_of(arm).type == RoadType::path; });
  for (const StreetArm& arm : driven) {
    StreetEnd& end = network.streets[arm.street].ends[arm.end];
    const Vec2 direction = arm_direction(network, arm);
    for (const StreetArm& other : driven) {
      if (other == arm) continue;
      const double cosine = std::clamp(direction.dot(arm_direction(network, other)), -1.0, 1.0);
      end.setback = std::max(
          end.setback,
          clearing_distance(road_of(arm).width / 2, road_of(other).width / 2, std::acos(cosine)));
    }
    end.crossing =
        driven.size() >= 3 && road_of(arm).pavement > 0 && node.rise <= street_level_tolerance;
  }
}

/// A short street has room for one crossing or none.
void drop_crowded_crossings(Street& street) {
  const double room = street.length - street.ends[0].setback - street.ends[1].setback;
  if (room < 2 * crossing_length + 15 && street.ends[0].crossing) street.ends[1].crossing = false;
  if (room < crossing_length) street.ends[0].crossing = street.ends[1].crossing = false;
}

}  // namespace

int lanes_each_way(const Road& road) {
  if (road.type == RoadType::path) return 0;
  return road.type == RoadType::major && road.width >= 12 ? 2 : 1;
}

double lane_offset(const Road& road, int lane) {
  return road.width / 2 * (lane + 0.5) / std::max(lanes_each_way(road), 1);
}

double walking_offset(const Road& road) {
  if (road.type == RoadType::path) return road.width / 4;
  return road.width / 2 + road.pavement * 0.6;
}

Polyline StreetNetwork::outward(const StreetArm& arm) const {
  Polyline points = streets[arm.street].points;
  if (arm.end == 1) std::ranges::reverse(points);
  return points;
}

StreetNetwork build_street_network(const std::vector<Road>& roads) {
  StreetNetwork network;
  BoxIndex nodes;
  const auto cuts = find_cuts(roads);
  for (std::size_t road = 0; road < roads.size(); ++road) {
    const Polyline& points = roads[road].points;
    if (points.size() < 2) continue;
    double from = 0;
    std::size_t from_node = node_at(points.front(), rise_at(roads[road], 0), network, nodes);
    for (const double to : cuts[road]) {
      const std::size_t to_node =
          node_at(station_at(points, to).point, rise_along_road(roads[road], to), network, nodes);
      if (to_node == from_node && to - from < 2) continue;
      Street street{road, stretch_of(points, from, to), 0, {{{from_node}, {to_node}}}, from};
      street.points.front() = network.nodes[from_node].position;
      street.points.back() = network.nodes[to_node].position;
      street.points.erase(std::unique(street.points.begin(), street.points.end()),
                          street.points.end());
      street.length = length_of(street.points);
      network.nodes[from_node].arms.push_back({network.streets.size(), 0});
      network.nodes[to_node].arms.push_back({network.streets.size(), 1});
      network.streets.push_back(std::move(street));
      from = to;
      from_node = to_node;
    }
  }
  for (StreetNode& node : network.nodes) measure_junction(node, network, roads);
  std::ranges::for_each(network.streets, drop_crowded_crossings);
  return network;
}

std::size_t count_street_pieces(const std::vector<Road>& roads) {
  const StreetNetwork network = build_street_network(roads);
  DisjointSets pieces(network.nodes.size());
  for (const Street& street : network.streets)
    pieces.join(street.ends[0].node, street.ends[1].node);
  std::size_t count = 0;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (pieces.root_of(node) == node) ++count;
  }
  return count;
}

}  // namespace spokecity
