#include "formats/import/map_roofs.h"

#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/polygon_repair.h"
#include "formats/import/roof_fitting.h"
#include "world/geometry/polygon_ops.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// A roof of no stated height slopes at 30 degrees, up to this many metres.
constexpr double tallest_assumed_roof = 6;

std::vector<Volume> pitched_volumes(Volume volume, const std::vector<Rectangle>& rectangles,
                                    const MapRoof& roof) {
  const double assumed =
      std::min(std::tan(radians(30)) * rectangles[0].depth / 2, tallest_assumed_roof);
  const double room = volume.height - volume.min_height;
  double height = roof.height.value_or(assumed);
  if (roof.is_counted) height = std::min(height, roof.height ? 0.98 * room : room / 3);
  volume.roof = roof.shape;
  volume.roof_height = to_millimetre(height);
  if (!roof.is_counted) volume.height = to_millimetre(volume.height + height);
  std::vector<Volume> volumes(rectangles.size(), volume);
  for (std::size_t i = 0; i < volumes.size(); ++i) volumes[i].footprint = rectangles[i];
  return volumes;
}

}  // namespace

std::optional<MapRoof> pitched_roof_of(const FeatureTags& tags, double level_height) {
  MapRoof roof;
  if (tags.is_any("roof:shape", {"hipped", "pyramidal"})) {
    roof.shape = RoofShape::hip;
  } else if (!tags.is_any("roof:shape", {"gabled", "pitched", "half-hipped", "side_hipped"})) {
    return std::nullopt;
  }
  const double levels = parse_map_number(tags.text("roof:levels")).value_or(0);
  roof.height = plausible_height(parse_length(tags.text("roof:height")));
  if (!roof.height) roof.height = plausible_height(levels * level_height);
  roof.across = tags.is_any("roof:orientation", {"across"});
  const double storeys = parse_map_number(tags.text("building:levels")).value_or(0);
  roof.is_counted = plausible_height(parse_length(tags.text("height"))) ||
                    (roof.height && plausible_height(storeys * level_height));
  return roof;
}

bool pitch_roof(Building& building, const Polygon& outline, const MapRoof& roof) {
  const std::vector<Rectangle> rectangles = roof_rectangles_for(outline, roof.shape, roof.across);
  if (rectangles.empty()) return false;
  Building changed = building;
  Volume flat = building.body;
  if (!building.parts.empty()) {
    const auto part = std::ranges::find(changed.parts, Footprint(outline), &Volume::footprint);
    if (part == changed.parts.end()) return false;
    flat = *part;
    changed.parts.erase(part);
  }
  const std::vector<Volume> volumes = pitched_volumes(flat, rectangles, roof);
  if (volume_fault(volumes[0])) return false;
  if (building.parts.empty() && volumes.size() == 1) {
    building.body = volumes[0];
    return true;
  }
  Polygons shapes{outline_of(building.body.footprint)};
  for (const Volume& volume : volumes) {
    shapes.push_back(outline_of(volume.footprint));
    changed.parts.push_back(volume);
  }
  const Polygons envelope = sound_polygons(union_of(shapes)).polygons;
  if (envelope.size() != 1) return false;
  changed.body.footprint = envelope[0];
  changed.body.height = std::max(changed.body.height, volumes[0].height);
  if (parts_fault(changed)) return false;
  building = std::move(changed);
  return true;
}

}  // namespace spokecity
