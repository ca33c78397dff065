#include "formats/import/solid_shapes.h"

#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/polygon_repair.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// A face that is not upright.
struct LyingFace {
  const Polygon* plan;
  double height;
};

/// The faces' union, without the cracks that rounding leaves between them.
Polygons welded_plan(std::span<const LyingFace> faces) {
  constexpr double crack = 0.01;
  Polygons plans;
  for (const LyingFace& face : faces) plans.push_back(*face.plan);
  Polygons joined = sound_polygons(plans).polygons;
  if (faces.size() == 1 || joined.empty()) return joined;
  joined = buffered(buffered(joined, crack), -crack);
  for (Polygon& piece : joined) piece = simplified(piece, crack / 4);
  return sound_polygons(joined).polygons;
}

/// `faces` are sorted, the highest first. Those of nearly one height make one tier.
std::vector<SolidShape::Tier> tiers_of_faces(std::span<const LyingFace> faces) {
  std::vector<SolidShape::Tier> tiers;
  Polygons covered;
  while (!faces.empty() && plausible_height(faces[0].height)) {
    const double height = faces[0].height;
    const double lowest = std::max(height - std::max(2.0, 0.05 * height), height / 2);
    const auto count = static_cast<std::size_t>(
        std::ranges::find_if(faces, [&](const LyingFace& face) { return face.height < lowest; }) -
        faces.begin());
    const Polygons plan = welded_plan(faces.first(count));
    faces = faces.subspan(count);
    Polygons open = sound_polygons(difference_of(plan, covered)).polygons;
    if (!tiers.empty()) {
      std::erase_if(open, [](const Polygon& piece) { return buffered({piece}, -0.02).empty(); });
    }
    if (open.empty()) continue;
    covered.insert(covered.end(), plan.begin(), plan.end());
    tiers.push_back({std::move(open), to_millimetre(height)});
  }
  return tiers;
}

}  // namespace

std::optional<SolidShape> solid_shape_of(const MapFeature& feature) {
  const ElevationRange range = elevation_range_of(feature);
  const auto height = plausible_height(range.high - range.low);
  if (!height || feature.polygons.size() < 2) return std::nullopt;
  std::vector<LyingFace> faces;
  std::vector<Vec2> wall_corners;
  int walls = 0;
  double area = 0;
  for (std::size_t i = 0; i < feature.polygons.size(); ++i) {
    const Polygon& plan = feature.polygons[i];
    const auto [low, high] = feature.elevations[i];
    if (plan.outer.size() < 3) continue;
    constexpr double thickest_wall = 0.005;
    if (area_of(plan) > thickest_wall * bounds_of(plan).diagonal().norm()) {
      faces.push_back({&plan, high - range.low});
      area += area_of(plan);
    } else if (plausible_height(high - low)) {
      ++walls;
      wall_corners.insert(wall_corners.end(), plan.outer.begin(), plan.outer.end());
    }
  }
  std::ranges::stable_sort(faces, std::greater{}, &LyingFace::height);
  SolidShape solid{welded_plan(faces), to_millimetre(*height)};
  if (walls < 3 && area <= 1.2 * total_area_of(solid.outline)) return std::nullopt;
  if (solid.outline.empty()) {
    solid.outline = sound_polygons({{convex_hull_of(wall_corners)}}).polygons;
  }
  solid.tiers = tiers_of_faces(faces);
  // A spire may be too thin for a tier of its own.
  if (!solid.tiers.empty()) solid.tiers[0].height = solid.height;
  return solid;
}

}  // namespace spokecity
