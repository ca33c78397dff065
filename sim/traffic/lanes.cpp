#include "sim/traffic/lanes.h"

#include <algorithm>
#include <map>

#include "sim/traffic/curves.h"
#include "sim/traffic/junctions.h"
#include "world/kerbside.h"

namespace spokecity {
namespace {

/// Turns are enabled for a lane one rank at a time, until it has an exit.
enum TurnRank : int { ordinary_turn, awkward_turn, u_turn, turn_ranks };

/// Radii of the centre's path in metres, by rank.
constexpr PerMover<std::array<double, turn_ranks>> tightest_turns{
    {{{2.5, 1.5, 0.6}, {4.5, 3, 1.1}, {}, {2.5, 1.5, 0.6}, {4.5, 3, 1.1}, {2.5, 1.5, 0.6}}}};

/// Two buses cannot pass on a narrower road.
constexpr double narrowest_bus_road = 6;
constexpr double narrowest_one_way_bus_road = 3.25;

/// Two cars cannot pass on a narrower road, so routes seldom use one.
constexpr double narrowest_passing_road = 4.5;

bool takes_heavy_vehicles(const Road& road) {
  return road.width >= (road.one_way ? narrowest_one_way_bus_road : narrowest_bus_road);
}

struct Lane {
  std::uint32_t link;
  std::size_t street;
  int from_end;
  int place;  ///< 0 is the innermost.
  int abreast;
  std::size_t junction_ahead;
};

class LaneBuilder {
 public:
  LaneBuilder(WayMap& map, const StreetScene& scene) : map_(map), scene_(scene) {
    for (const TrimmedStreet& street : gather_junctions(scene.network(), driven_streets(), 25)) {
      for (const int end : {0, 1}) {
        ++arms_[street.junctions[end]];
        leaving_.try_emplace(street.junctions[end]);
        if (end == 0 || !scene.road_of(street.street).one_way) add_lanes_from(street, end);
      }
    }
  }

  /// Opens the links that the vehicle can use with turns up to a rank. Returns the number of cells
  /// in the largest strongly connected component.
  std::size_t open_to(Mover mover, TurnRank worst) {
    for (WayLink& link : map_.links) link.open[mover] = false;
    for (const Lane& lane : lanes_) {
      WayLink& link = map_.links[lane.link];
      link.open[mover] = (!is_heavy(mover) || takes_heavy_vehicles(scene_.road_of(lane.street))) &&
                         can_follow(link, mover, awkward_turn);
    }
    std::vector<int> next_rank(lanes_.size(), ordinary_turn);
    for (bool closed_any = true; closed_any;) {
      closed_any = false;
      for (std::size_t i = 0; i < lanes_.size(); ++i) {
        const Lane& lane = lanes_[i];
        if (!map_.links[lane.link].open[mover]) continue;
        while (!has_way_on(lane, mover) && next_rank[i] <= worst) {
          open_turns(lane, mover, next_rank[i]++);
        }
        if (has_way_on(lane, mover)) continue;
        map_.links[lane.link].open[mover] = false;
        closed_any = true;
      }
    }
    return keep_circuits(map_, mover);
  }

 private:
  std::vector<TrimmedStreet> driven_streets() {
    const StreetNetwork& network = scene_.network();
    std::vector<TrimmedStreet> streets;
    std::vector<int> arms(network.nodes.size());
    for (const std::size_t street : scene_.streets()) {
      if (lanes_each_way(scene_.road_of(street)) == 0) continue;
      streets.push_back({street});
      for (const StreetEnd& end : network.streets[street].ends) ++arms[end.node];
    }
    for (TrimmedStreet& each : streets) {
      for (const int i : {0, 1}) {
        const StreetEnd& end = network.streets[each.street].ends[i];
        const double half_width = scene_.road_of(each.street).width / 2;
        each.trims[i] =
            arms[end.node] == 1 ? half_width + 1 : std::max(end.setback + 2, half_width);
      }
    }
    return streets;
  }

  void add_lanes_from(const TrimmedStreet& street, int end) {
    const Road& road = scene_.road_of(street.street);
    const Polyline center_line = trimmed_line(scene_.network(), street, end);
    const int abreast = lanes_each_way(road);
    for (int place = 0; place < abreast; ++place) {
      const double offset = road.one_way ? road.width * ((place + 0.5) / abreast - 0.5)
                                         : driven_lane_offset(road, place, scene_.detail());
      const std::uint32_t link = map_.add_link(
          smooth_line_beside(center_line, scene_.kerb_side() * offset, 1.6), longest_cell);
      map_.links[link].ahead = StreetArm{street.street, 1 - end};
      scene_.set_footings(map_, link, road, scene_.network().streets[street.street], end,
                          street.trims[end]);
      map_.links[link].major = road.type == RoadType::major;
      leaving_[street.junctions[end]].push_back(lanes_.size());
      lanes_.push_back({link, street.street, end, place, abreast, street.junctions[1 - end]});
    }
  }

  bool can_follow(const WayLink& link, Mover mover, int rank) const {
    const double sharpest =
        std::ranges::max(map_.cells_of(link), {}, &WayCell::curvature).curvature;
    return sharpest * tightest_turns[mover][rank] <= 1 && scene_.is_clear(map_, link, mover);
  }

  bool has_way_on(const Lane& lane, Mover mover) const {
    return std::ranges::any_of(map_.links[lane.link].next, [&](std::uint32_t turn) {
      return map_.links[turn].open[mover] && map_.links[map_.links[turn].next[0]].open[mover];
    });
  }

  /// A turn's rank and its weight in route choice. Turns towards the kerb go by the outer lanes,
  /// and
  /// those across the road by the inner.
  std::pair<int, double> judge_turn(const Lane& from, const Lane& to) const {
    if (from.street == to.street && from.from_end != to.from_end) return {u_turn, 1};
    const Station& start = map_.links[from.link].finish;
    const Station& finish = map_.links[to.link].start;
    const double turn = scene_.kerb_side() * turn_between(start.direction, finish.direction);
    const Road& onward = scene_.road_of(to.street);
    const bool single_track = !onward.one_way && onward.width < narrowest_passing_road;
    const double appeal = (arms_.at(to.junction_ahead) == 1 ? 0.2 : 1) * (single_track ? 0.02 : 1);
    if (std::abs(turn) > radians(140)) return {awkward_turn, appeal};
    if (std::abs(turn) < radians(35) || arms_.at(from.junction_ahead) == 2) {
      if (from.abreast == 1 || to.place == std::min(from.place, to.abreast - 1)) {
        return {ordinary_turn, 3 * appeal};
      }
      const bool roomy = (finish.point - start.point).norm() > 14;
      return {roomy ? ordinary_turn : awkward_turn, 0.2 * appeal};
    }
    const bool proper = turn > 0 ? from.place == 0 && to.place == 0
                                 : from.place == from.abreast - 1 && to.place == to.abreast - 1;
    return {proper ? ordinary_turn : awkward_turn, appeal};
  }

  void open_turns(const Lane& from, Mover mover, int rank) {
    for (const std::size_t index : leaving_.at(from.junction_ahead)) {
      const Lane& to = lanes_[index];
      const auto [its_rank, appeal] = judge_turn(from, to);
      if (its_rank != rank || !map_.links[to.link].open[mover]) continue;
      const auto [known, is_new] = turns_.try_emplace({from.link, to.link});
      if (is_new) known->second = make_turn(from, to, rank);
      if (!known->second) continue;
      WayLink& turn = map_.links[*known->second];
      turn.appeal = appeal;
      turn.open[mover] = can_follow(turn, mover, rank);
    }
  }

  /// By the widest curve that stays on the carriageway, if any does.
  std::optional<std::uint32_t> make_turn(const Lane& from, const Lane& to, int rank) {
    for (const double share : {1.0, 0.75, 0.55, 0.4}) {
      const Polyline curve =
          joining_curve(map_.links[from.link].finish, map_.links[to.link].start, share);
      const double length = length_of(curve);
      bool on_road = true;
      for (int metres = 1; on_road && metres < length; ++metres) {
        on_road = scene_.on_carriageway(station_at(curve, metres).point, 0.1);
      }
      if (!on_road) continue;
      return scene_.with_footings(map_,
                                  map_.add_turn(from.link, to.link, curve,
                                                rank == u_turn ? longest_cell / 3 : longest_cell));
    }
    return std::nullopt;
  }

  WayMap& map_;
  const StreetScene& scene_;
  std::vector<Lane> lanes_;
  std::map<std::size_t, std::vector<std::size_t>> leaving_;  ///< By junction.
  std::map<std::size_t, int> arms_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::optional<std::uint32_t>> turns_;
};

}  // namespace

void add_lanes(WayMap& map, const StreetScene& scene, const PerMover<bool>& wanted) {
  LaneBuilder builder(map, scene);
  const std::size_t lane_cells = map.cells.size();
  for (const Mover mover : {Mover::car, Mover::van, Mover::cycle}) {
    if (wanted[mover]) builder.open_to(mover, u_turn);
  }
  // A heavy vehicle's U-turn sweeps over the pavements, so it is allowed only if it could otherwise
  // use few streets.
  for (const Mover mover : {Mover::bus, Mover::truck}) {
    if (wanted[mover] && builder.open_to(mover, awkward_turn) <= lane_cells / 20)
      builder.open_to(mover, u_turn);
  }
}

}  // namespace spokecity
