#include "citygen/streets/tidy_streets.h"

#include <algorithm>

#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/slope.h"
#include "citygen/streets/road_classes.h"
#include "citygen/streets/waterside.h"
#include "world/base/disjoint_sets.h"
#include "world/geometry/millimetres.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

/// Calls `test` at places about `spacing` apart along a street until it returns true.
template <typename Test>
bool any_station(const Street& street, double spacing, Test test) {
  const int count = static_cast<int>(street.length / spacing) + 1;
  for (int i = 0; i < count; ++i) {
    if (test(station_at(street.points, (i + 0.5) * street.length / count))) return true;
  }
  return false;
}

/// A street network from which streets are taken out.
class StreetPruner {
 public:
  StreetPruner(std::vector<Road> roads, const TidyOptions& options)
      : roads_(std::move(roads)),
        options_(options),
        network_(build_street_network(roads_)),
        live_(network_.streets.size(), true) {
    for (std::size_t street = 0; street < live_.size(); ++street) {
      const Polyline& points = network_.streets[street].points;
      for (std::size_t i = 1; i < points.size(); ++i) {
        for (const Box2& box : boxes_along(points[i - 1], points[i], 0)) {
          boxes_.add(box);
          pieces_.push_back({street, points[i - 1], points[i]});
        }
      }
    }
  }

  double live_length() const {
    double length = 0;
    for (std::size_t i = 0; i < live_.size(); ++i)
      length += live_[i] ? network_.streets[i].length : 0;
    return length;
  }

  void drop_steep(const Terrain& terrain) {
    for (std::size_t street = 0; street < live_.size(); ++street) {
      const double allowance = road_of(street).type == RoadType::major ? 1.25 : 1;
      const auto steep = [&](const Station& station) {
        const Vec2 gradient = broad_gradient(terrain, station.point);
        return std::abs(gradient.dot(station.direction)) > 0.22 * allowance ||
               gradient.norm() > 0.32 * allowance;
      };
      if (!exists(street) && any_station(network_.streets[street], 15, steep))
        live_[street] = false;
    }
  }

  void drop_at_walls(const std::vector<Wall>& walls) {
    if (walls.empty()) return;
    KeepOuts obstacles;
    for (const Wall& wall : walls) obstacles.add_line(wall.points, wall.width / 2);
    for (std::size_t street = 0; street < live_.size(); ++street) {
      if (is_trunk(street)) continue;
      const double reach = half_span_of(road_of(street)) + 1;
      const auto blocked = [&](const Station& at) { return !obstacles.is_clear(at.point, reach); };
      if (any_station(network_.streets[street], 3, blocked)) live_[street] = false;
    }
  }

  /// Removes the less important of two streets that run side by side or meet at under 34 degrees.
  void drop_alongside() {
    for (std::size_t street = 0; street < live_.size(); ++street) {
      if (!live_[street] || is_trunk(street)) continue;
      const auto crowded = [&](const Station& station) {
        return any_piece_near(station.point, road_of(street), 10, [&](const Piece& piece) {
          const double fraction = nearest_fraction(station.point, piece.a, piece.b);
          const double cosine = station.direction.dot((piece.b - piece.a).normalized());
          return piece.street < street && fraction > 0 && fraction < 1 &&
                 std::abs(cosine) > std::cos(radians(34));
        });
      };
      if (any_station(network_.streets[street], 8, crowded)) live_[street] = false;
    }
  }

  /// Removes streets whose junction or dead end is within 3 m, pavement to pavement, of an
  /// unconnected road, the least important first. Returns whether any was removed.
  bool drop_crowded_nodes() {
    bool dropped = false;
    for (std::size_t street = live_.size(); street-- > 0;) {
      for (const StreetEnd& end : network_.streets[street].ends) {
        if (!live_[street] || is_trunk(street) || !is_crowded(end.node, street)) continue;
        live_[street] = false;
        dropped = true;
      }
    }
    return dropped;
  }

  void drop_stubs() {
    constexpr double shortest_dead_end = 45;
    for (std::size_t node = 0; node < network_.nodes.size(); ++node) {
      std::vector<std::size_t> stub;
      double length = 0;
      auto arms = live_arms(node);
      while (arms.size() == 1 && length < shortest_dead_end && !exists(arms[0].street)) {
        const StreetArm arm = arms[0];
        stub.push_back(arm.street);
        length += network_.streets[arm.street].length;
        arms = live_arms(network_.streets[arm.street].ends[1 - arm.end].node);
        std::erase(arms, StreetArm{arm.street, 1 - arm.end});
      }
      for (const std::size_t street : stub) live_[street] = length >= shortest_dead_end;
    }
  }

  /// Keeps the longest connected component, or with `trunk_exists` all that touch existing roads.
  void drop_cut_off() {
    DisjointSets pieces(network_.nodes.size());
    const auto piece_of = [&](std::size_t street, int end) {
      return pieces.root_of(network_.streets[street].ends[end].node);
    };
    for (std::size_t street = 0; street < live_.size(); ++street) {
      if (live_[street]) pieces.join(piece_of(street, 0), piece_of(street, 1));
    }
    std::vector<double> lengths(network_.nodes.size());
    for (std::size_t street = 0; street < live_.size(); ++street) {
      if (!live_[street] || (options_.trunk_exists && !exists(street))) continue;
      lengths[piece_of(street, 0)] += network_.streets[street].length;
    }
    const std::size_t longest = std::ranges::max_element(lengths) - lengths.begin();
    for (std::size_t street = 0; street < live_.size(); ++street) {
      const std::size_t piece = piece_of(street, 0);
      if (options_.trunk_exists ? lengths[piece] == 0 : piece != longest) live_[street] = false;
    }
  }

  /// Each unbroken run of a road's streets as a road.
  std::vector<Road> joined_roads() const {
    std::vector<Road> joined;
    for (std::size_t street = 0; street < live_.size(); ++street) {
      if (!live_[street] || exists(street)) continue;
      const Street& piece = network_.streets[street];
      if (street == 0 || !live_[street - 1] || network_.streets[street - 1].road != piece.road) {
        const Road& road = road_of(street);
        joined.push_back({0, road.neighborhood, road.type, road.width, road.pavement});
      }
      Polyline& points = joined.back().points;
      for (const Vec2& point : piece.points) {
        const bool straight_on =
            points.size() > 1 &&
            distance_to_segment(points.back(), points[points.size() - 2], point) < 1e-3;
        if (straight_on) points.pop_back();
        points.push_back(point);
      }
    }
    for (Road& road : joined) road.points = rounded_points(std::move(road.points));
    std::erase_if(joined, [](const Road& road) { return road.points.size() < 2; });
    return joined;
  }

 private:
  struct Piece {
    std::size_t street;
    Vec2 a;
    Vec2 b;
  };

  const Road& road_of(std::size_t street) const { return roads_[network_.streets[street].road]; }
  bool is_trunk(std::size_t street) const {
    return network_.streets[street].road < options_.trunk_roads;
  }
  bool exists(std::size_t street) const { return options_.trunk_exists && is_trunk(street); }

  std::vector<StreetArm> live_arms(std::size_t node) const {
    std::vector<StreetArm> arms = network_.nodes[node].arms;
    std::erase_if(arms, [&](const StreetArm& arm) { return !live_[arm.street]; });
    return arms;
  }

  /// Whether `test` holds for a live piece whose pavement is within `gap` of a road's at `point`.
  template <typename Test>
  bool any_piece_near(const Vec2& point, const Road& road, double gap, Test test) const {
    const double reach = half_span_of(road) + gap;
    const double widest = half_span_of(road_of_class(RoadClass::main, {}));
    return std::ranges::any_of(boxes_.find(grown(Box2(point), reach + widest)), [&](auto box) {
      const Piece& piece = pieces_[box];
      return live_[piece.street] &&
             distance_to_segment(point, piece.a, piece.b) <
                 reach + half_span_of(road_of(piece.street)) &&
             test(piece);
    });
  }

  /// Whether `street` ends at a node that is too near a road which does not pass through that node.
  bool is_crowded(std::size_t node, std::size_t street) const {
    const std::vector<StreetArm> arms = live_arms(node);
    const auto arms_of = [&](std::size_t other) {
      return std::ranges::count(arms, network_.streets[other].road, [&](const StreetArm& arm) {
        return network_.streets[arm.street].road;
      });
    };
    if (arms.size() == 2 && arms_of(street) == 2) return false;
    return any_piece_near(network_.nodes[node].position, road_of(street), 3,
                          [&](const Piece& piece) { return arms_of(piece.street) == 0; });
  }

  std::vector<Road> roads_;
  TidyOptions options_;
  StreetNetwork network_;
  std::vector<bool> live_;
  BoxIndex boxes_;
  std::vector<Piece> pieces_;
};

}  // namespace

TidyStreets tidy_streets(const std::vector<Road>& sketch, const City& city, const Terrain& terrain,
                         const TidyOptions& options) {
  const Waterside waterside(city.waters);
  std::vector<Road> dry;
  TidyOptions dry_options = options;
  for (std::size_t i = 0; i < sketch.size(); ++i) {
    if (options.trunk_exists && i < options.trunk_roads) {
      dry.push_back(sketch[i]);
    } else {
      std::ranges::move(waterside.passable_pieces(sketch[i]), std::back_inserter(dry));
    }
    if (i < options.trunk_roads) dry_options.trunk_roads = dry.size();
  }

  StreetPruner pruner(std::move(dry), dry_options);
  const double whole = pruner.live_length();
  pruner.drop_steep(terrain);
  double lost = whole - pruner.live_length();
  pruner.drop_at_walls(city.walls);
  pruner.drop_stubs();
  if (options.thin_out) {
    pruner.drop_alongside();
    do {
      pruner.drop_stubs();
    } while (pruner.drop_crowded_nodes());
  }
  pruner.drop_stubs();
  lost += pruner.live_length();
  pruner.drop_cut_off();
  lost -= pruner.live_length();
  return {pruner.joined_roads(), whole > 0 ? lost / whole : 1};
}

}  // namespace spokecity
