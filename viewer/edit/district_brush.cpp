#include "viewer/edit/district_brush.h"

#include <fmt/format.h>

namespace spokecity {
namespace {

SlowEdit slow_district_edit(Document& document, const std::string& label,
                            const DistrictEdit& edit) {
  require_districts(document.city());
  return [&document, label, edit,
          look = document.stage()->scene.options()]() -> std::function<void()> {
    World world = document.world();
    const RebuiltDistricts rebuilt = edit_districts(world, edit, document.catalogue());
    if (rebuilt.terrain_changed) {
      const auto stage = std::make_shared<CityStage>(std::move(world), document.city_file(), look);
      return [&document, label, stage] { document.replace_world(label, stage, true); };
    }
    sort_by_ids(world.city);
    return [&document, label, change = difference_between(document.city(), world.city)] {
      document.change_city(label, change);
    };
  };
}

}  // namespace

std::string district_caption(const Neighborhood& district) {
  return fmt::format("{}: elevation {:.2f}, affluence {:.2f}", district.type,
                     district.elevation.value_or(Neighborhood::middling),
                     district.affluence.value_or(Neighborhood::middling));
}

SlowEdit paint_districts(Document& document, const DistrictBrush& brush, const Polyline& stroke) {
  return slow_district_edit(document,
                            fmt::format("paint {}", name_of(brush.layer, brush_layer_names)),
                            brush_stroke(brush, stroke));
}

SlowEdit retype_district(Document& document, Id district, DistrictType type) {
  return slow_district_edit(document, "change district",
                            [=](City& city, const CityOptions& options) {
                              return set_district_type(city, district, type, options);
                            });
}

}  // namespace spokecity
