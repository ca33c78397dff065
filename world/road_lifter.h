#pragma once

#include <map>
#include <vector>

#include "world/city.h"

namespace spokecity {

/// Where a road meets others, which must stay at its level there.
struct RoadJoint {
  std::size_t junction = 0;  ///< Any number that those who meet share.
  double distance = 0;       ///< Along the road.
  double before = 0;  ///< If the junction is raised, the road is level for this far each way.
  double after = 0;
};

/// Raises roads on to decks. It is told how high they must be in places, and finds the ramps, which
/// run on through junctions until they meet the ground. Roads are named by their places in the
/// list.
class RoadLifter {
 public:
  /// Keeps the references. The roads lie on the ground; `joints` and `grades` have an entry for
  /// each. A grade is its ramps' rise for each metre.
  RoadLifter(std::vector<Road>& roads, const Terrain& terrain,
             std::vector<std::vector<RoadJoint>> joints, std::vector<double> grades);

  /// Distances along the road, a few metres apart, at which its elevation can change course.
  std::vector<double> stations_of(std::size_t road);

  double elevation_at(std::size_t road, double distance);

  /// Makes the road at least this high at the station nearest to `distance`.
  void lift(std::size_t road, double distance, double elevation);

  /// Makes it at least this high all the way from one distance to another.
  void lift_between(std::size_t road, double from, double to, double elevation);

  /// Keeps that stretch as high as it is now. Ramps that reach it come down more steeply.
  void hold_between(std::size_t road, double from, double to);

  /// Gives the roads that were lifted their `rise`, and the points along their lines that it needs.
  /// A path never lifts a road for vehicles. Call it once.
  void finish();

 private:
  struct Stop {
    double distance = 0;
    Vec2 point{0, 0};
    bool is_corner = false;  ///< One of the road's own points.
    double ground = 0;
    double elevation = 0;
    bool held = false;
    bool level_to_next = false;
    std::vector<std::size_t> junctions;
  };
  using Stops = std::vector<Stop>;
  struct StopPlace {
    std::size_t road;
    std::size_t stop;
  };

  Stops& stops_of(std::size_t road);
  Stop& at(const StopPlace& place) { return stops_of(place.road)[place.stop]; }
  std::size_t nearest_stop(std::size_t road, double distance);
  std::pair<std::size_t, std::size_t> stops_round(std::size_t road, double from, double to);

  /// Calls `visit(place, metres, level)` for the stops that are next to this one or joined to it.
  template <typename Visit>
  void for_each_next_stop(const StopPlace& place, Visit visit);

  void spread_lift(const StopPlace& start, double elevation);
  void steepen_ramps();
  void write_rise(std::size_t road, const Stops& stops);

  std::vector<Road>& roads_;
  const Terrain& terrain_;
  std::vector<std::vector<RoadJoint>> joints_;
  std::vector<double> grades_;
  std::multimap<std::size_t, std::pair<std::size_t, double>> arms_;  ///< Roads and distances.
  std::map<std::size_t, Stops> stops_;  ///< Of the roads that have been asked about.
};

/// Removes the trees whose crowns reach a deck's outline. Returns how many.
std::size_t fell_trees_under_decks(World& world);

}  // namespace spokecity
