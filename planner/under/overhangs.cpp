#include "planner/under/overhangs.h"

#include <algorithm>

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

bool is_within_outlines(const Polygon& shape, const Polygons& outlines) {
  constexpr double rounding = 2e-3;  // City files are in millimetres.
  const auto holds = [&](const Polygon& outline) {
    return outline.holes.empty() && is_convex(outline.outer) &&
           std::ranges::all_of(shape.outer, [&](const Vec2& corner) {
             return distance_to(outline, corner) <= rounding;
           });
  };
  return std::ranges::any_of(outlines, holds) ||
         difference_of({shape}, buffered(outlines, rounding)).empty();
}

/// Appends those among one object's solids, from `first` up to `end`, that neither the ground nor
/// the others hold up. A tower that stands on a podium is no overhang.
void add_overhangs(const Airspace& airspace, std::size_t first, std::size_t end,
                   std::vector<std::size_t>& overhangs) {
  const std::vector<Solid>& solids = airspace.obstacles().solids();
  std::vector<std::size_t> raised;
  std::vector<const Solid*> grounded;
  for (std::size_t i = first; i < end; ++i) {
    if (is_off_the_ground(solids[i], airspace)) {
      raised.push_back(i);
    } else {
      grounded.push_back(&solids[i]);
    }
  }
  std::ranges::stable_sort(raised, {}, [&](std::size_t i) { return solids[i].bottom; });
  for (const std::size_t i : raised) {
    const Solid& solid = solids[i];
    const double least_top = solid.bottom - 2 * airspace.rules().clearance;
    Polygons supports;
    for (const Solid* lower : grounded) {
      const auto reaches = [&](const Vec2& corner) { return lower->top.at(corner) >= least_top; };
      if (solid.kind != SolidKind::tree && std::ranges::all_of(lower->footprint.outer, reaches)) {
        supports.push_back(lower->footprint);
      }
    }
    if (!supports.empty() && is_within_outlines(solid.footprint, supports)) {
      grounded.push_back(&solid);
    } else {
      overhangs.push_back(i);
    }
  }
}

}  // namespace

bool is_off_the_ground(const Solid& solid, const Airspace& airspace) {
  const double clearance = airspace.rules().clearance;
  const double highest = solid.bottom - clearance;
  return highest >= airspace.bounds().min().z() &&
         highest >= airspace.obstacles().terrain().range_under(solid.footprint).low + clearance;
}

std::vector<std::size_t> overhangs_between(const Airspace& airspace, const Vec3& a, const Vec3& b,
                                           double longest) {
  const double clearance = airspace.rules().clearance;
  const std::vector<Solid>& solids = airspace.obstacles().solids();
  const std::size_t count = solids.size() - airspace.obstacles().zones().size();
  const auto is_in_reach = [&](const Solid& solid) {
    if (solid.bottom - clearance < airspace.bounds().min().z()) return false;
    const Box2 box = grown(bounds_of(solid.footprint), clearance);
    return box.intersects(airspace.area()) &&
           box.exteriorDistance(plan_of(a)) + box.exteriorDistance(plan_of(b)) <= longest;
  };
  std::vector<std::size_t> overhangs;
  for (std::size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && solids[end].id == solids[first].id) ++end;
    if (std::any_of(solids.data() + first, solids.data() + end, is_in_reach)) {
      add_overhangs(airspace, first, end, overhangs);
    }
  }
  std::ranges::sort(overhangs);
  return overhangs;
}

}  // namespace spokecity
