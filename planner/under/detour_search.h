#pragma once

#include <functional>
#include <queue>
#include <unordered_map>
#include <unordered_set>

#include "planner/routes/route.h"
#include "planner/under/detours.h"

namespace spokecity {

/// A* in three dimensions over a visibility graph that is made as it is needed. Each point that is
/// reached aims at the goal. A line that is blocked is replaced by lines to the detours past what
/// blocks it, and no line is tested until it is the most promising.
class DetourSearch {
 public:
  /// Looks for a route shorter than `longest`. A `greed` above 1 weights the distance left, and
  /// finds a longer route sooner. `airspace` must outlive it.
  DetourSearch(const Airspace& airspace, const Vec3& start, const Vec3& goal, double longest,
               double greed = 1);

  /// Tries up to that many more lines. False once there is a route, or nothing is left to try.
  bool advance(std::uint64_t lines);

  /// Clear but not tight. Empty if there is none yet.
  const Route& route() const { return route_; }
  std::uint64_t lines_tried() const { return lines_tried_; }

 private:
  struct Node {
    Vec3 point;
    int parent = -1;
    double length = 0;  ///< From the start.
    int anchor = 0;     ///< The last node, this one included, whose height something sets.
    double run = 0;     ///< From the anchor, seen from above.
  };
  struct Line {
    double promise = 0;
    int from = 0;
    Detour to;

    bool operator<(const Line& other) const { return promise > other.promise; }
  };

  double length_if_even(int from, const Vec3& to) const;
  Node node_after(int parent, const Vec3& point, bool pinned) const;
  int with_even_slope(int last, const Vec3& to);
  bool is_outdone(int from, const Detour& to, double length) const;
  void propose(int from, const Detour& to);
  void arrive(int from, const Detour& to);
  void go_round(int from, const Detour& to);

  const Airspace& airspace_;
  Detours detours_;
  Vec3 goal_;
  double longest_;
  double greed_;
  std::vector<Node> nodes_;
  std::priority_queue<Line> lines_;
  std::unordered_multimap<std::uint64_t, int> reached_;  ///< By the detour's kind and rough place.
  std::unordered_set<std::uint64_t> proposed_;
  std::vector<Detour> found_;
  Route route_;
  std::uint64_t lines_tried_ = 0;
};

}  // namespace spokecity
