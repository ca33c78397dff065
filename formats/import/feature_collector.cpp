#include "formats/import/feature_collector.h"

#include <algorithm>

#include "formats/import/height_fields.h"

namespace spokecity {
namespace {

constexpr std::size_t most_imported_features = 1'000'000;
constexpr std::size_t most_imported_points = 20'000'000;

}  // namespace

FeatureCollector::FeatureCollector(std::string source, const MapDataOptions& options,
                                   ImportSummary& summary)
    : source_(std::move(source)), summary_(summary) {
  if (!options.origin) return;
  longitude_ = options.origin->longitude;
  if (!options.size) return;
  // Generous: the exact cut is made in the world frame.
  constexpr double metres_per_degree = 100'000;
  const Vec2 middle(options.origin->longitude, options.origin->latitude);
  Vec2 half = *options.size / 2 / metres_per_degree;
  half.x() /= std::cos(radians(std::min(std::abs(middle.y()) + half.y(), 89.99)));
  window_ = Box2(middle - half, middle + half);
}

Message FeatureCollector::place(MapFeature& feature, const GdalTransform& geographic_from_source) {
  Box2 box;
  std::size_t count = 0;
  bool on_earth = true;
  for_each_point_list(feature, [&](std::vector<Vec2>& points) {
    if (geographic_from_source && !points.empty()) transform_points(geographic_from_source, points);
    for (Vec2& point : points) {
      on_earth = on_earth && std::abs(point.y()) <= 90 && std::abs(point.x()) <= 360;
      if (!on_earth) return;
      if (!longitude_) longitude_ = point.x();
      point.x() -= 360 * std::round((point.x() - *longitude_) / 360);
      box.extend(point);
    }
    count += points.size();
  });
  if (!on_earth) return "not on Earth in its coordinate system; see @source_crs";
  if (count == 0) return "no shape";
  if (window_ && !window_->intersects(box)) return "outside the city";
  if (is_built(feature.kind) && shape_of_feature(feature) == FeatureShape::point) {
    return "a point or an open line, not an area";
  }
  points_ += count;
  return {};
}

void FeatureCollector::add(MapFeature feature, const GdalTransform& geographic_from_source) {
  if (feature.kind == FeatureKind::none) {
    const bool raised = !feature.polygons.empty() && is_raised_site(feature.tags);
    if (raised && place(feature, geographic_from_source).empty()) ++raised_sites;
    return;
  }
  ImportTally& tally = *tally_of(feature.kind, summary_);
  ++tally.read;
  if (feature.fault.empty()) feature.fault = place(feature, geographic_from_source);
  if (!feature.fault.empty()) {
    ++tally.skipped[feature.fault];
    return;
  }
  features.push_back(std::move(feature));
  if (features.size() > most_imported_features || points_ > most_imported_points) {
    throw InputError(
        "{}: it has more than {} features or {} points, which are the limits; take a "
        "part of it with @origin and @size",
        source_, most_imported_features, most_imported_points);
  }
}

double z_unit_of(const GdalCrs& crs, const MapDataOptions& options, Warnings& warnings) {
  if (options.height_unit) return *options.height_unit;
  if (OSRIsCompound(crs.get()) != 0) return OSRGetTargetLinearUnits(crs.get(), "VERT_CS", nullptr);
  const double unit = OSRIsProjected(crs.get()) != 0 ? OSRGetLinearUnits(crs.get(), nullptr) : 1;
  if (std::abs(unit - 1) < 1e-3) return 1;
  const Message note("took z to be in {}, like x and y; give @height_unit if it is not",
                     height_unit_name(unit));
  if (std::ranges::find(warnings, note) == warnings.end()) warnings.push_back(note);
  return unit;
}

}  // namespace spokecity
