#pragma once

#include <optional>

#include "world/geometry/box_index.h"
#include "world/geometry/polygon.h"

namespace spokecity {

/// Finds the polygon under a point without walking round a long shore. Queries are thread-safe.
class PolygonLookup {
 public:
  void add(const Polygon& polygon);

  /// The number, counted from 0 in the order added, of the first polygon that holds the point.
  std::optional<std::size_t> find(const Vec2& point) const;
  bool holds(const Vec2& point) const { return find(point).has_value(); }

 private:
  /// A polygon's edges, sorted into the bands from south to north that they reach into.
  struct Bands {
    double south = 0;
    double height = 1;
    std::vector<std::vector<std::array<Vec2, 2>>> edges;

    std::size_t band_at(double north) const;
  };

  BoxIndex boxes_{256};
  std::vector<Bands> polygons_;
};

}  // namespace spokecity
