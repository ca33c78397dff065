#pragma once

#include "citygen/build_up.h"
#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/polygon_lookup.h"
#include "world/base/random.h"

namespace spokecity {

/// What all the blocks of an area are built under. It does not change while they are.
struct Site {
  const Terrain& terrain;
  const Zoning& zoning;
  BuildOptions options;
  Vec2 center;  ///< Of the city.

  KeepOuts roads;     ///< With their pavements.
  KeepOuts kerbs;     ///< The same roads without.
  KeepOuts barriers;  ///< Shores, walls, paths, earlier buildings and the area's boundary.
  PolygonLookup area;
  PolygonLookup water;

  /// Whether a disc is on dry land in the area and clear of barriers; roads aside.
  bool is_open(const Vec2& point, double radius = 0) const {
    return barriers.is_clear(point, radius) && area.holds(point) && !water.holds(point);
  }
  bool is_free(const Vec2& point, double radius = 0) const {
    return roads.is_clear(point, radius) && is_open(point, radius);
  }

  /// The part of a convex ring that is free, round an anchor that is.
  Ring carved(Ring convex, const Vec2& anchor) const {
    return barriers.carved(roads.carved(std::move(convex), anchor), anchor);
  }

  /// A stream keyed by a place, so that a change in one block leaves the others as they were.
  Random random_at(const Vec2& place, std::string_view purpose) const {
    const auto whole = [](double metres) {
      return static_cast<std::uint64_t>(std::llround(metres));
    };
    return {options.seed, purpose,
            (whole(place.x() - center.x()) << 32) + whole(place.y() - center.y())};
  }
};

}  // namespace spokecity
