#pragma once

#include "planner/airspace/airspace.h"
#include "planner/routes/route.h"
#include "planner/tangent/taut_string.h"

namespace spokecity {

/// What a path has to rise over, or cannot.
struct Holder {
  Obstacle obstacle;
  PrismView prism;     ///< Of a solid or a zone. It has no outline for the ground.
  Vec3 peak{0, 0, 0};  ///< For the ground: its nearby post, or the middle of its cell.
  Vec2 place{0, 0};    ///< On the track.

  bool is_ground() const { return prism.outer.empty(); }
};

/// The best heights along a track in plan. It pulls a string taut, finds where that breaks the
/// rules worst, puts a gate there and pulls again, so only what bends the string is ever measured.
class Profile {
 public:
  /// The string may break the rules by `tolerance` metres of height where there is room to keep
  /// them.
  Profile(const Airspace& airspace, double tolerance)
      : airspace_(&airspace), tolerance_(tolerance) {}

  void start(const StringPoint& from, std::span<const Gate> gates, const StringPoint& to);

  /// Fits the string to the stretch of track from `a`, which is `run` along it, to `b`. False if no
  /// height will do somewhere; `blocker` then is the first thing in the way.
  bool fit(const Vec2& a, const Vec2& b, double run);

  /// About the microseconds that it has taken so far, but the same on every run.
  double work() const { return work_; }

  double length() const { return length_; }
  const std::vector<StringPoint>& string() const { return string_; }
  const std::vector<Gate>& gates() const { return gates_; }
  const Holder& holder(int number) const { return holders_[number]; }
  const std::optional<Holder>& blocker() const { return blocker_; }

 private:
  struct Intrusion {
    double depth = 0;
    double fraction = 0;
    Holder holder;
  };

  std::optional<Intrusion> deepest_intrusion(const Vec3& a, const Vec3& b, double tolerance);
  std::optional<Gate> gate_needed(const Vec3& a, const Vec3& b, double run);

  const Airspace* airspace_;
  double tolerance_;
  StringPoint from_;
  StringPoint to_;
  double length_ = 0;
  double work_ = 0;
  std::vector<Gate> gates_;
  std::vector<StringPoint> string_;
  std::vector<Holder> holders_;
  std::optional<Holder> blocker_;
};

/// The shortest clear route that follows a track from one height to another; empty if there is
/// none.
Route route_along(const Airspace& airspace, const Polyline& track, double start_up, double goal_up);

}  // namespace spokecity
