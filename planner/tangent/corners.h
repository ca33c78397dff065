#pragma once

#include <deque>
#include <map>
#include <unordered_map>

#include "planner/tangent/ground_outline.h"
#include "planner/tangent/profile.h"

namespace spokecity {

/// A circle that a track can turn round: to the left if the radius is positive. One of no radius is
/// a point, and has its side in `side` alone.
struct Pivot {
  Vec2 centre{0, 0};
  double radius = 0;
  int side = 0;  ///< 1 for a turn to the left, -1 to the right, 0 for an end of the track.

  /// Where a track touches it, going in a direction.
  Vec2 touched(const Vec2& heading) const { return centre - radius * left_of(heading); }
};

/// The direction of the line that leaves one pivot and reaches another; none if they overlap so
/// that there is no such line.
std::optional<Vec2> tangent_heading(const Pivot& from, const Pivot& to);

/// A convex corner of an obstacle in plan, which is on the left of `in` and `out`.
struct Corner {
  int pivot = 0;  ///< For a turn to the left. The next is for a turn to the right.
  Vec2 in{0, 0};  ///< Zero for a point that can be passed in any direction.
  Vec2 out{0, 0};
  Vec2 place{0, 0};
};

struct Outline {
  std::vector<Corner> corners;
  bool blocks = false;
  int refinements = 0;  ///< How many more it may have, where it is only near the truth.
};

/// The corners of the obstacles that one search has met, each found when it is first needed.
class MetCorners {
 public:
  /// Pivot 0 is the start, and 1 is the goal.
  MetCorners(const Airspace& airspace, const Vec3& start, const Vec3& goal);

  const Pivot& pivot(int number) const { return pivots_[number].pivot; }
  std::size_t pivot_count() const { return pivots_.size(); }

  /// The pivots that follow one along the outline of a blocker.
  const std::vector<int>& next_after(int pivot) const { return pivots_[pivot].next; }

  /// Of the part of an obstacle that reaches above the ceiling, and has blocked a track in the
  /// direction `heading` to the pivot `target`. It lasts until the next call.
  const Outline& of_blocker(const Holder& blocker, const Vec2& heading, int target);

  /// Of a solid that can be flown over.
  const Outline& of_solid(const PrismView& prism);

  /// Of a hill or hollow, about halfway from `up` to `wanted_up`, to one side of `place`.
  const Outline* of_relief(const Vec2& place, double ground, double wanted_ground,
                           const Vec2& side);

 private:
  struct Site {
    Pivot pivot;
    std::vector<int> next;
  };
  struct PlaceHash {
    std::size_t operator()(const Vec3& place) const;
  };

  int pivot_at(const Vec2& centre, double radius);
  void add_ring(Outline& outline, std::span<const Vec2> ring, bool blocks);
  void add_ceiling_crossings(Outline& outline, const PrismView& prism, std::span<const Vec2> ring);
  Outline& of_blocking_solid(const Holder& blocker);
  void add_beside(Outline& outline, const Vec2& place, const Vec2& heading, double least_step,
                  double most_step);
  const Outline* of_ground(double level, bool above, bool blocks, const Vec2& place,
                           const Vec2& towards);

  const Airspace* airspace_;
  double radius_;
  double distance_;  ///< From the start to the goal.
  Box2 surroundings_;
  std::deque<Site> pivots_;
  std::unordered_map<Vec3, int, PlaceHash> pivot_numbers_;
  std::unordered_map<const Vec2*, Outline> solids_;
  std::unordered_map<const Vec2*, Outline> blockers_;
  std::deque<Outline> grounds_;
  Outline steep_ground_;
  std::map<std::pair<double, bool>, std::unordered_map<std::uint64_t, const Outline*>> traced_;
};

}  // namespace spokecity
