#pragma once

#include <boost/container/static_vector.hpp>

#include <unordered_set>

#include "planner/tangent/corners.h"

namespace spokecity {

/// A* on the tangent graph of the obstacles' corners, which it builds as it goes.
///
/// From each corner that it reaches, it casts a ray in plan at the goal. Whatever blocks a ray, or
/// makes it climb, is given rays to its own corners, and a ray goes on past a blocker's corner to
/// find what is behind. So an obstacle that is in nobody's way costs nothing. A track's cost is its
/// length in 3D, at the best heights along it.
class TangentSearch {
 public:
  /// A way from the start to the goal in plan.
  struct Track {
    Polyline line;
    double length = 0;  ///< About that of the best route along it.
  };

  /// `tolerance` is as for `Profile`. With `spare` above 0 it also keeps the ways that are longer
  /// than the best by up to that share.
  TangentSearch(const Airspace& airspace, const Vec3& start, const Vec3& goal, double tolerance,
                double spare);

  /// Casts up to so many more rays. False once there is no more to do.
  bool advance(int rays);

  bool has_track() const { return !finishes_.empty(); }
  std::uint64_t rays_cast() const { return rays_cast_; }

  /// The shortest first.
  std::vector<Track> tracks(std::size_t most) const;

 private:
  /// The heights so far. All but the last few bends of the string are taken as settled.
  struct Climb {
    StringPoint anchor;
    double settled = 0;  ///< The length up to the anchor.
    boost::container::static_vector<Gate, 4> gates;

    double length_to(double run, double up) const {
      return settled + pull_string(anchor, {gates.data(), gates.size()}, {run, up});
    }
  };

  /// What an arrival at a pivot is worth for going on to the goal, and for climbing first.
  struct Worth {
    double onward = 0;
    double upward = 0;
  };

  /// One way of reaching a pivot.
  struct Arrival {
    int pivot = 0;
    int parent = -1;
    Vec2 place{0, 0};
    Vec2 heading{0, 0};
    double run = 0;
    Climb climb;
    Worth worth;
    double clear_turn = 0;  ///< The pivot is known to be passable for this angle.
    bool beaten = false;
    const Outline* aimed_round = nullptr;  ///< The last long one.
  };

  /// From an arrival round its pivot, and straight on to another.
  struct Leg {
    Vec2 from{0, 0};
    Vec2 to{0, 0};
    Vec2 heading{0, 0};
    double turn = 0;  ///< Round the pivot. A slack leg turns away from it, at a point.
    bool slack = false;
    double from_run = 0;
    double to_run = 0;
  };

  /// A pivot that was reached by a slack leg. The taut way to it bends to one side only.
  struct Shortcut {
    int pivot = 0;  ///< 0 for none.
    int side = 0;
  };

  struct Ray {
    double priority = 0;
    double bound = 0;  ///< No track that it leads to is shorter.
    int arrival = 0;
    int target = 0;
    Shortcut shortcut;  ///< What it is a step towards, if not the goal.

    /// If it is given, the ray only looks for a blocker, from so many metres past its target on.
    std::optional<double> beyond;

    bool operator<(const Ray& other) const { return priority > other.priority; }
  };

  struct Visits {
    std::vector<int> arrivals;  ///< Those that are not beaten.
    std::optional<Vec2> first_heading;
  };

  std::optional<Leg> leg_to(const Arrival& from, int target) const;
  std::optional<std::pair<int, Leg>> taut_leg_to(int arrival, int target, const Leg& leg) const;
  Polyline bend_of(const Arrival& from, const Leg& leg) const;
  Worth worth_of(const Climb& climb, int pivot, const Leg& leg);
  bool is_beaten(int pivot, const Worth& worth);
  Visits& visits_of(int pivot);
  double priority_of(const Ray& ray) const;
  double longest_wanted() const;

  void aim(int arrival, int target, const Shortcut& shortcut);
  void resume(const Ray& ray);
  void aim_round(const Ray& ray, const Outline& outline);
  void aim_round_blocker(const Ray& ray, const Holder& blocker, const Vec2& heading);
  void aim_round_holders(const Ray& ray, const Leg& leg, double unhindered);
  bool is_passable(const Ray& ray, const Vec2& a, const Vec2& b);
  void queue(Ray ray);
  void look_beyond(const Ray& ray);
  bool can_turn(const Ray& ray, const Leg& leg);
  void cast(const Ray& ray);
  void arrive(const Ray& ray, const Leg& leg);
  Climb climb_fitted(double settled) const;
  Polyline line_through(const std::vector<int>& pivots) const;

  const Airspace* airspace_;
  Vec3 goal_;
  double distance_;
  double high_up_;  ///< The height that `Worth::upward` is for.
  double spare_;
  MetCorners corners_;
  Profile profile_;
  Profile turn_profile_;
  std::deque<Arrival> arrivals_;
  std::deque<Visits> visits_;
  std::vector<Ray> queue_;
  std::unordered_set<std::uint64_t> aimed_;
  std::vector<int> finishes_;
  double shortest_ = std::numeric_limits<double>::infinity();
  double greed_ = 0;  ///< The distance left counts for this share more.
  std::uint64_t rays_cast_ = 0;
  double work_to_first_ = 0;
};

}  // namespace spokecity
