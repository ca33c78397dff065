#pragma once

#include "world/geometry/box_index.h"
#include "world/geometry/polygon.h"

namespace spokecity {

/// Shapes to keep a distance from. Queries are thread-safe.
class KeepOuts {
 public:
  void add_point(const Vec2& point, double clearance = 0) { add_segment(point, point, clearance); }
  void add_line(const Polyline& line, double clearance);

  /// The boundary alone.
  void add_edges(const Polygon& polygon, double clearance);

  /// A small polygon with its inside.
  void add_shape(Polygon shape, double clearance);

  /// Whether a disc keeps every obstacle's clearance.
  bool is_clear(const Vec2& center, double radius = 0) const;

  /// Whether a segment crosses any of the lines themselves, clearances aside.
  bool is_crossed(const Vec2& from, const Vec2& to) const;

  /// A convex counter-clockwise ring cut back from each obstacle that it meets, by the straight cut
  /// that costs least and keeps `anchor`. Empty if no cut does. Clearances hold to within 5 mm.
  Ring carved(Ring convex, const Vec2& anchor) const;

 private:
  struct Entry {
    Polygon shape;  ///< Two points for a segment.
    double clearance = 0;
  };

  void add_segment(const Vec2& a, const Vec2& b, double clearance);

  std::vector<Entry> obstacles_;
  BoxIndex boxes_{48};
  std::vector<std::size_t> obstacle_of_box_;
};

}  // namespace spokecity
