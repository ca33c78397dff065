#include <algorithm>

#include "citygen/detail/add_detail.h"
#include "world/base/random.h"
#include "world/decks.h"
#include "world/geometry/strip_index.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

// In metres.
constexpr double signal_behind_crossing = 1.4;  ///< Level with the back of the stop line.
constexpr double signal_from_kerb = 0.45;
constexpr double signal_post_room = 0.4;
constexpr double signal_mast_height = 6.4;

/// Between the setbacks, for a queue with a bus in it to wait behind the stop line.
constexpr double signal_queue_room = 30;
constexpr double shortest_signalled_street = 10;

/// Buildings of this height mark a busy district.
constexpr double busy_district_height = 20;

/// Seconds in which all of a junction's signals are red, between two phases.
constexpr double all_red_time = 2;

/// The signal model's variants: a post, and a mast with an arm from the right or the left kerb.
enum SignalShape : std::uint32_t { signal_post, signal_right_mast, signal_left_mast };

/// Approaches that are green together: one, or two that face each other.
struct SignalPhase {
  Vec2 outward;
  bool major = false;
  std::vector<Prop> signals;
};

class SignalPlacer {
 public:
  SignalPlacer(const World& world, const DetailRequest& request)
      : world_(world),
        request_(request),
        network_(build_street_network(world.city.roads)),
        decks_(world) {
    const City& city = world.city;
    for (const Road& road : city.roads) {
      if (road.type == RoadType::path) {
        ways_.add(road.points, 0.7);
        continue;
      }
      ways_.add(road.points, road.width / 2 - 0.1);
      if (road.pavement == 0) continue;
      for (const double side : {-1.0, 1.0})
        ways_.add(offset_line(road.points, side * walking_offset(road)), 0.3);
    }
    for (const Building& building : city.buildings) {
      add_blocker(outline_of(building.body.footprint), true);
      if (building.body.height >= busy_district_height)
        tall_buildings_.add(bounds_of(blockers_.back().outline));
    }
    for (const Water& water : city.waters) add_blocker(water.outline, true);
    for (const Wall& wall : city.walls) ways_.add(wall.points, wall.width / 2);
    for (const Tree& tree : city.trees) {
      const std::vector<Solid> solids = solids_of(tree, world.terrain);
      const double ground = world.terrain.height_at(tree.position);
      for (const Solid& solid : solids) add_blocker(solid.footprint, solid.bottom < ground + 3.5);
    }
  }

  std::vector<Prop> signals() const {
    std::vector<Prop> all;
    for (std::size_t node = 0; node < network_.nodes.size(); ++node) {
      Random random(request_.seed, "signals", node);
      if (!is_main_junction(node, random)) continue;
      std::vector<SignalPhase> phases = phases_at(network_.nodes[node]);
      if (phases.size() < 2 || phases.size() > 4) continue;
      const auto green_of = [major_green =
                                 phases.size() == 2 ? 25.0 : 20.0](const SignalPhase& phase) {
        return phase.major ? major_green : 15.0;
      };
      constexpr double change = SignalTiming::amber + all_red_time;
      double cycle = 0;
      for (const SignalPhase& phase : phases) cycle += green_of(phase) + change;
      double start = std::floor(random.uniform(0, cycle));
      for (SignalPhase& phase : phases) {
        for (Prop& signal : phase.signals) {
          signal.timing = {cycle, std::fmod(start, cycle), green_of(phase)};
          all.push_back(std::move(signal));
        }
        start += green_of(phase) + change;
      }
    }
    return all;
  }

 private:
  struct Blocker {
    Polygon outline;
    bool low;  ///< Whether it is in the way of a post, and not only of a mast.
  };

  void add_blocker(Polygon outline, bool low) {
    blocker_index_.add(bounds_of(outline));
    blockers_.push_back({std::move(outline), low});
  }

  const Road& road_of(const StreetArm& arm) const {
    return world_.city.roads[network_.streets[arm.street].road];
  }

  int count_arms(const StreetNode& node, RoadType type) const {
    return static_cast<int>(std::ranges::count(
        node.arms, type, [&](const StreetArm& arm) { return road_of(arm).type; }));
  }

  /// Where major roads meet, and a share of the other junctions, most of them among tall buildings.
  bool is_main_junction(std::size_t number, Random& random) const {
    const StreetNode& node = network_.nodes[number];
    const int major = count_arms(node, RoadType::major);
    const int driven = major + count_arms(node, RoadType::minor);
    if (driven < 3 || node.rise > 0) return false;
    for (const StreetArm& arm : node.arms) {
      const Street& street = network_.streets[arm.street];
      const double room = street.length - street.ends[0].setback - street.ends[1].setback;
      if (road_of(arm).type == RoadType::path || room >= signal_queue_room) continue;
      // Traffic can wait before the next junction instead, if that is sure to have no signals.
      const StreetNode& next = network_.nodes[street.ends[1 - arm.end].node];
      if (major <= 2 || room < shortest_signalled_street || count_arms(next, RoadType::major) > 2)
        return false;
    }
    if (major > 2) return true;
    const bool busy = !tall_buildings_.find(grown(Box2(node.position), 40)).empty();
    if (major == 2) return random.chance(driven > 3 ? (busy ? 1 : 0.5) : (busy ? 0.5 : 0.04));
    return busy && driven > 3 && random.chance(0.6);
  }

  bool is_free(const Vec2& place, bool for_mast) const {
    return std::ranges::none_of(blocker_index_.find(grown(Box2(place), signal_post_room)),
                                [&](std::size_t found) {
                                  const Blocker& blocker = blockers_[found];
                                  return (for_mast || blocker.low) &&
                                         distance_to(blocker.outline, place) < signal_post_room;
                                });
  }

  /// At the kerb by the stop line, or as little behind it as there is room.
  std::optional<Prop> signal_for(const StreetArm& arm) const {
    const Road& road = road_of(arm);
    const Polyline outward = network_.outward(arm);
    const Street& street = network_.streets[arm.street];
    const double line = street.ends[arm.end].setback + crossing_length + signal_behind_crossing;
    const bool keeps_right = world_.city.driving_side == DrivingSide::right;
    for (const double back : {0.0, 0.8, 1.6, 2.4, 3.2, 4.0, 5.0, 6.0}) {
      if (line + back > street.length - street.ends[1 - arm.end].setback - 1) break;
      const Station at = station_at(outward, line + back);
      const Vec2 to_kerb = left_of(at.direction) * (keeps_right ? 1 : -1);
      // On a narrow pavement it stands behind the walking line.
      for (const double beyond :
           {signal_from_kerb, std::max(road.pavement, 0.6 * road.pavement + 1.1)}) {
        const Vec2 place = to_millimetre(at.point + (road.width / 2 + beyond) * to_kerb);
        if (ways_.covers(place, signal_post_room + 0.1) || !is_free(place, false) ||
            decks_.covers(place, 5))
          continue;
        const auto arm_is_free = [&](double reach) {
          return is_free(place - reach * to_kerb, true);
        };
        const bool mast =
            lanes_each_way(road) > 1 && request_.max_height >= signal_mast_height &&
            std::ranges::all_of(std::array{0.0, 0.75, 1.5, 2.25, 3.0, 3.75, 4.4}, arm_is_free);
        return Prop{.model = "signal",
                    .points = {place},
                    .rotation = radians(std::round(degrees(rotation_of(at.direction)))),
                    .variant = !mast         ? signal_post
                               : keeps_right ? signal_right_mast
                                             : signal_left_mast};
      }
    }
    return std::nullopt;
  }

  /// None unless every approach can have a signal.
  std::vector<SignalPhase> phases_at(const StreetNode& node) const {
    std::vector<SignalPhase> phases;
    for (const StreetArm& arm : node.arms) {
      const Road& road = road_of(arm);
      if (road.type == RoadType::path || (road.one_way && arm.end == 0)) continue;
      std::optional<Prop> signal = signal_for(arm);
      if (!signal) return {};
      const Vec2 outward = rotation_vector(signal->rotation);
      auto phase = std::ranges::find_if(phases, [&](const SignalPhase& each) {
        return each.signals.size() == 1 && each.outward.dot(outward) < -std::cos(radians(40));
      });
      if (phase == phases.end()) phase = phases.insert(phase, {outward});
      phase->major = phase->major || road.type == RoadType::major;
      phase->signals.push_back(std::move(*signal));
    }
    return phases;
  }

  const World& world_;
  const DetailRequest& request_;
  StreetNetwork network_;
  Decks decks_;
  StripIndex ways_;  ///< Carriageways, walking lines and walls.
  std::vector<Blocker> blockers_;
  BoxIndex blocker_index_{32};
  BoxIndex tall_buildings_;
};

}  // namespace

void place_signals(World& world, const DetailRequest& request) {
  constexpr double signal_post_height = 3.4;
  if (request.max_height < signal_post_height) return;
  const std::vector<Prop> signals = SignalPlacer(world, request).signals();
  world.city.props.insert(world.city.props.end(), signals.begin(), signals.end());
}

}  // namespace spokecity
