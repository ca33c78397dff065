#include "planner/fixed_wing/via_headings.h"

#include <algorithm>

#include "planner/fixed_wing/pose_graph.h"
#include "planner/routes/tightening.h"

namespace spokecity {
namespace {

/// Evenly turned poses at a via point, and those that lead without a loop to a stop that is near:
/// along the line to it, the tightest arcs to it, and the circle through both neighbours.
Route via_fan(const Route& stops, std::size_t i, double radius) {
  const Vec3& place = stops[i].position;
  Route fan = fan_at(stops[i], 36);
  fan.erase(fan.begin());
  const Vec2 in = plan_of(place - stops[i - 1].position);
  const Vec2 out = plan_of(stops[i + 1].position - place);
  fan.push_back({place, rotation_of(in * out.squaredNorm() + out * in.squaredNorm())});
  for (const Vec2& chord : {in, out}) {
    fan.push_back({place, rotation_of(chord)});
    if (chord.norm() > 2 * radius) continue;
    const double swing = 0.999 * std::asin(chord.norm() / (2 * radius));
    for (const double side : {1.0, -1.0}) fan.push_back({place, rotation_of(chord) + side * swing});
  }
  return fan;
}

class HeadingChooser {
 public:
  HeadingChooser(const Route& stops, const Route& arrivals, const Motions& motions,
                 const LegSearch& search)
      : stops_(stops),
        arrivals_(arrivals),
        motions_(motions),
        search_(search),
        last_(stops.size() - 1),
        fans_(stops.size()),
        between_(stops.size()),
        links_(stops.size()),
        unaimed_(stops.size()) {
    fans_[0] = fan_at(stops[0], 12);
    for (std::size_t i = 1; i < last_; ++i) {
      fans_[i] = via_fan(stops, i, motions.limits().turn_radius);
    }
    fans_[last_] = arrivals.empty() ? fan_at(stops[last_], 12) : arrivals;
  }

  Itinerary run(Random& random) {
    for (std::size_t leg = 1; leg <= last_; ++leg) link(leg, Joining::without_obstacles);
    const std::vector<Route> ideal = shortest_legs();
    for (std::size_t leg = 1; leg <= last_; ++leg) {
      const Route& direct = ideal[leg - 1];
      if (motions_.is_clear(direct[0], direct[1])) continue;
      if (!learn_unaimed(leg)) return std::move(failed_);
      learn(leg, leg == 1 ? stops_[0] : direct[0],
            leg == last_ && arrivals_.empty() ? stops_[last_] : direct[1], false);
    }
    for (std::size_t leg = 1; leg <= last_; ++leg) {
      if (!link(leg) && !mend(leg)) return std::move(failed_);
    }
    std::vector<Route> legs = shortest_legs();
    for (int round = 0; round < 2; ++round) {
      for (int halvings = 0; halvings < 9; ++halvings) {
        legs = turned_by(std::move(legs), std::ldexp(radians(6), -halvings));
      }
      for (Route& leg : legs) tighten(leg, motions_, random, 60);
    }
    return {std::move(legs)};
  }

 private:
  /// Finds the shortest way from the start to each pose of the leg's end. False if there is none.
  bool link(std::size_t leg, Joining joining = Joining::each_target) {
    PoseGraph graph{fans_[leg - 1], {}, between_[leg], fans_[leg]};
    for (const Link& before : links_[leg - 1]) graph.source_lengths.push_back(before.length);
    graph.source_lengths.resize(graph.sources.size(), leg == 1 ? 0 : HUGE_VAL);
    links_[leg] = join_poses(graph, motions_, joining);
    return !shortest_of(links_[leg]).route.empty();
  }

  std::vector<Route> shortest_legs() const {
    std::vector<Route> legs(last_);
    const Link* link = &shortest_of(links_[last_]);
    for (std::size_t leg = last_; leg > 0; --leg) {
      legs[leg - 1] = link->route;
      if (leg > 1) link = &links_[leg - 1][link->source];
    }
    return legs;
  }

  /// Searches a leg, and adds the route's poses to those that it is linked through.
  Route learn(std::size_t leg, const Waypoint& from, const Waypoint& to, bool needed = true) {
    SearchResult result = search_(leg, from, to, needed);
    if (result.route.empty()) {
      failed_ = {{}, leg, std::move(result)};
      return {};
    }
    Route route = std::move(result.route);
    const Waypoint departure = motions_.between(route[0], route[1], 0);
    const Waypoint arrival = motions_.between(route.end()[-2], route.back(), 1);
    if (std::isnan(route.front().rotation)) route.front().rotation = departure.rotation;
    if (std::isnan(route.back().rotation)) route.back().rotation = arrival.rotation;
    if (std::isnan(from.rotation)) fans_[leg - 1].push_back(route.front());
    if (std::isnan(to.rotation) && (leg < last_ || arrivals_.empty())) {
      fans_[leg].push_back(route.back());
    }
    between_[leg].insert(between_[leg].end(), route.begin() + 1, route.end() - 1);
    // Poses along the first and last curves give other headings somewhere to join them.
    for (const double fraction : {0.25, 0.5, 0.75}) {
      between_[leg].push_back(motions_.between(route[0], route[1], fraction));
      if (route.size() == 2) continue;
      between_[leg].push_back(motions_.between(route.end()[-2], route.back(), fraction));
    }
    return route;
  }

  /// With any headings at the via points. If that fails, no others are worth trying.
  bool learn_unaimed(std::size_t leg) {
    if (unaimed_[leg].empty()) unaimed_[leg] = learn(leg, stops_[leg - 1], stops_[leg]);
    return !unaimed_[leg].empty();
  }

  /// For a leg that no pose that has been reached leads through.
  bool mend(std::size_t leg) {
    if (!learn_unaimed(leg)) return false;
    const auto relink = [&] { return (leg == 1 || link(leg - 1)) && link(leg); };
    if (relink()) return true;
    // The leg before may be able to arrive as this one leaves.
    if (leg > 1) learn(leg - 1, departure_of(leg - 1, 0), unaimed_[leg].front());
    if (relink()) return true;
    for (int attempt = 0; attempt < 3; ++attempt) {
      const bool aimed = leg == last_ && !arrivals_.empty();
      const Waypoint& to =
          aimed ? arrivals_[arrivals_.size() * (2 * attempt + 1) / 6] : stops_[leg];
      learn(leg, departure_of(leg, attempt), to);
      if (relink()) return true;
    }
    failed_.failed_leg = leg;
    return false;
  }

  /// The pose at a leg's start that is soonest reached, or for later attempts another that is.
  Waypoint departure_of(std::size_t leg, int attempt) const {
    if (leg == 1) return stops_[0];
    if (attempt == 0) return shortest_of(links_[leg - 1]).route.back();
    Route reached;
    for (const Link& link : links_[leg - 1]) {
      if (!link.route.empty()) reached.push_back(link.route.back());
    }
    return reached[reached.size() * attempt / 3];
  }

  /// The shortest legs through the same waypoints, with each stop turned by that angle or not.
  std::vector<Route> turned_by(std::vector<Route> legs, double angle) {
    for (std::size_t i = 0; i <= last_; ++i) {
      const Waypoint& now = i == 0 ? legs[0].front() : legs[i - 1].back();
      if (i > 0) between_[i].assign(legs[i - 1].begin() + 1, legs[i - 1].end() - 1);
      if (i == last_ && !arrivals_.empty()) {
        fans_[i] = arrivals_;
        std::erase_if(fans_[i], [&](const Waypoint& pose) {
          return std::abs(wrap_angle(pose.rotation - now.rotation)) > angle + radians(1.5);
        });
        continue;
      }
      fans_[i] = {now};
      if (!std::isnan(stops_[i].rotation) || std::isnan(now.rotation)) continue;
      for (const double turn : {angle, -angle, 2 * angle, -2 * angle}) {
        fans_[i].push_back({now.position, wrap_angle(now.rotation + turn)});
      }
      if (i == 0 || i == last_) fans_[i].push_back(stops_[i]);
    }
    for (std::size_t leg = 1; leg <= last_; ++leg) {
      if (!link(leg)) return legs;
    }
    return shortest_legs();
  }

  const Route& stops_;
  const Route& arrivals_;
  const Motions& motions_;
  const LegSearch& search_;
  std::size_t last_;

  /// For each stop, and the leg that ends there.
  std::vector<Route> fans_;
  std::vector<Route> between_;
  std::vector<std::vector<Link>> links_;  ///< One for each pose of the fan.
  std::vector<Route> unaimed_;

  Itinerary failed_;
};

}  // namespace

Itinerary fly_through(const Route& stops, const Route& arrivals, const Motions& motions,
                      const LegSearch& search, std::uint64_t seed) {
  if (stops.size() == 2 && arrivals.size() < 2) {
    SearchResult only = search(1, stops[0], arrivals.empty() ? stops[1] : arrivals[0], true);
    if (only.route.empty()) return {{}, 1, std::move(only)};
    return {{std::move(only.route)}};
  }
  Random random(seed, "via headings");
  return HeadingChooser(stops, arrivals, motions, search).run(random);
}

}  // namespace spokecity
