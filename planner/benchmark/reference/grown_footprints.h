#pragma once

#include <deque>
#include <memory>
#include <unordered_map>

#include "planner/airspace/airspace.h"
#include "world/geometry/box_index.h"

namespace spokecity {

/// Which way shapes err where they cannot be exact: at round corners, and on uneven ground. No
/// allowed path enters an `inner` one. `outer` ones hold every place that a solid shuts.
enum class Approximation { inner, outer };

/// A convex part of a solid's footprint, grown by the clearance.
struct GrownFootprint {
  std::uint32_t number = 0;
  double blocks_below = 0;  ///< An altitude; infinity where it cannot be flown over.

  Ring corners;               ///< Counter-clockwise.
  std::vector<Vec2> normals;  ///< Outward, of the edge from each corner to the next.
  Vec2 center{0, 0};          ///< These two are of a circle that holds it.
  double radius = 0;

  std::uint64_t last_visit = 0;
};

/// The obstacles seen from above. They overlap, and are made only when first looked at, so the cost
/// follows the queries and not the size of the city. Not thread-safe.
class GrownFootprints {
 public:
  /// `airspace` must outlive it.
  GrownFootprints(const Airspace& airspace, Approximation approximation);

  /// Calls `visit(footprint)` once for each near the box that blocks a path which never rises above
  /// `altitude`.
  template <typename Visit>
  void for_each_near(const Box2& box, double altitude, Visit visit) {
    const Eigen::Array2i first = cell_of(box.min());
    const Eigen::Array2i last = cell_of(box.max());
    ++visits_;
    for (int row = first.y(); row <= last.y(); ++row) {
      for (int column = first.x(); column <= last.x(); ++column) {
        for (GrownFootprint* footprint : members_of(column, row)) {
          if (footprint->blocks_below <= altitude) break;
          if (std::exchange(footprint->last_visit, visits_) != visits_) visit(*footprint);
        }
      }
    }
  }

  /// Whether the segment enters one of those. It may touch them.
  bool block(const Vec2& a, const Vec2& b, double altitude);

  const Box2& area() const { return airspace_->area(); }
  double cell_size() const { return cell_size_; }

 private:
  using Members = std::vector<GrownFootprint*>;

  Eigen::Array2i cell_of(const Vec2& point) const;
  const Members& members_of(int column, int row);  ///< The highest first.
  const Members& footprints_of(std::size_t solid);
  void add_footprints(const Ring& convex, const TopPlane& top, Members& members);
  void add(const Ring& outline, double blocks_below, Members& members);
  bool leaves_no_room_under(std::size_t solid) const;

  const Airspace* airspace_;
  bool inner_;
  double reach_;  ///< The clearance, with the margin that rounding needs: sideways,
  double rise_;   ///< and above a solid.
  double cell_size_;
  Eigen::Array2i cell_counts_;
  std::vector<Solid> hillsides_;  ///< The ground where it rises too near the greatest altitude.
  BoxIndex index_;                ///< Of the obstacles' solids, then the hillsides.
  std::vector<std::unique_ptr<Members>> cells_;
  std::unordered_map<std::size_t, Members> of_solids_;
  std::deque<GrownFootprint> footprints_;
  std::uint64_t visits_ = 0;
};

}  // namespace spokecity
