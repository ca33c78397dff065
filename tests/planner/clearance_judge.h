#pragma once

#include "world/geometry/box_index.h"
#include "world/geometry/convex_pieces.h"
#include "world/geometry/polygon_ops.h"
#include "world/path.h"
#include "world/solids.h"

namespace spokecity {

/// A slow exact test of clearance that shares no method with the planner's. The differences between
/// the points of a segment and those of a convex top form a convex body. The clearance is broken if
/// the part of that body below it, seen from above, comes within it of the origin.
/// With `pass_under` the body is that of the whole solid, and is cut above as well as below.
class ClearanceJudge {
 public:
  explicit ClearanceJudge(const World& world, bool pass_under = false) : pass_under_(pass_under) {
    for (const Solid& solid : solids_of(world)) {
      for (const Ring& piece : convex_pieces_of(solid.footprint)) {
        add(piece, [&](const Vec2& corner) { return solid.top.at(corner); });
        if (!pass_under) continue;
        for (const Vec2& corner : piece) tops_.back().push_back(at_height(corner, solid.bottom));
      }
    }
    solid_pieces_ = tops_.size();
    const Grid& posts = world.terrain.posts();
    const auto ground = [&](const Vec2& corner) { return world.terrain.height_at(corner); };
    for (int row = 1; row < posts.rows; ++row) {
      for (int column = 1; column < posts.columns; ++column) {
        const Vec2 south_west = posts.center(column - 1, row - 1);
        add({south_west, posts.center(column, row - 1), posts.center(column, row)}, ground);
        add({south_west, posts.center(column, row), posts.center(column - 1, row)}, ground);
      }
    }
  }

  /// For a path over the terrain's posts. With a clearance just above 0, it finds collisions.
  bool breaks(const Path& path, double clearance) const {
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Vec3 step = path[i] - path[i - 1];
      const int parts = 1 + static_cast<int>(step.norm() / 30);
      for (int part = 0; part < parts; ++part) {
        const Vec3 a = path[i - 1] + step * part / parts;
        const Vec3 b = path[i - 1] + step * (part + 1) / parts;
        for (const std::size_t top :
             index_.find(grown(Box2(plan_of(a)).extend(plan_of(b)), clearance))) {
          const bool has_underside = pass_under_ && top < solid_pieces_;
          if (too_near(tops_[top], a, b, clearance, has_underside)) return true;
        }
      }
    }
    return false;
  }

 private:
  template <typename Height>
  void add(const Ring& ring, Height height) {
    index_.add(bounds_of(ring));
    tops_.emplace_back();
    for (const Vec2& corner : ring) tops_.back().push_back(at_height(corner, height(corner)));
  }

  static bool too_near(const Path& top, const Vec3& a, const Vec3& b, double clearance,
                       bool has_underside) {
    const double lowest = std::min(a.z(), b.z()) - clearance;
    if (std::ranges::all_of(top, [&](const Vec3& corner) { return corner.z() <= lowest; }))
      return false;
    Path differences;
    for (const Vec3& corner : top) differences.insert(differences.end(), {a - corner, b - corner});
    Polyline below;
    const double least = has_underside ? -clearance : -1e30;
    for (const Vec3& low : differences) {
      if (low.z() >= clearance) continue;
      if (low.z() > least) below.push_back(plan_of(low));
      for (const Vec3& high : differences) {
        for (const double cut : {least, clearance}) {
          if (low.z() > cut || high.z() < cut || low.z() == high.z()) continue;
          below.push_back(plan_of(low + (high - low) * ((cut - low.z()) / (high.z() - low.z()))));
        }
      }
    }
    if (below.empty() || bounds_of(below).exteriorDistance(Vec2(0, 0)) > clearance) return false;
    const Ring hull = convex_hull_of(below);
    return (hull.empty() ? distance_to(below, {0, 0}) : distance_to(Polygon{hull}, {0, 0})) <=
           clearance;
  }

  bool pass_under_;
  std::vector<Path> tops_;  ///< The corners of the solids' pieces, then of the ground's triangles.
  std::size_t solid_pieces_ = 0;
  BoxIndex index_{32};
};

}  // namespace spokecity
