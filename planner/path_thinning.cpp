#include "planner/path_thinning.h"

#include <algorithm>

namespace spokecity {
namespace {

bool leg_may_replace(const Obstacles& obstacles, const Path& path, std::size_t from, std::size_t to,
                     const ThinningRules& rules) {
  constexpr double rounding = 1e-6;
  const Vec3& start = path[from];
  const Vec3 leg = path[to] - start;
  // Points are matched in order, so that a path that doubles back along itself keeps its turns.
  double reached = 0;
  for (std::size_t i = from + 1; i < to; ++i) {
    const Vec3 offset = path[i] - start;
    if (!leg.isZero(0)) reached = std::clamp(offset.dot(leg) / leg.squaredNorm(), reached, 1.0);
    if ((offset - reached * leg).norm() > rules.tolerance + rounding) return false;
  }
  return obstacles.greatest_height(start, path[to]) <= rules.ceiling + rounding &&
         obstacles.keeps_clearance(start, path[to], rules.clearance, rules.pass_under);
}

}  // namespace

Path thinned_path(const Obstacles& obstacles, const Path& path, const ThinningRules& rules) {
  Path kept{path.at(0)};
  for (std::size_t from = 0; from + 1 < path.size();) {
    // The stride doubles until a leg fails, and then halves, so the whole takes n log n.
    std::size_t to = from + 1;
    bool growing = true;
    for (std::size_t stride = 1; stride > 0; stride = growing ? 2 * stride : stride / 2) {
      if (to + stride < path.size() && leg_may_replace(obstacles, path, from, to + stride, rules)) {
        to += stride;
      } else {
        growing = false;
      }
    }
    kept.push_back(path[to]);
    from = to;
  }
  return kept;
}

}  // namespace spokecity
