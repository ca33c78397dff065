#include "viewer/edit/district_brush.h"

#include <fmt/format.h>

#include <algorithm>

#include "citygen/detail/renew_detail.h"
#include "pipeline/cities/generate.h"
#include "viewer/edit/city_look.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// `edit(city, options)` changes districts and returns those to rebuild.
template <typename Edit>
SlowEdit edit_districts(Document& document, const std::string& label, const Edit& edit) {
  if (!has_districts(document.city())) {
    throw InputError("this city has no districts; generate one with the layout voronoi");
  }
  return [&document, label, edit,
          look = document.stage()->scene.options()]() -> std::function<void()> {
    const CityOptions options =
        city_options_of(options_from<GenerateOptions>(document.city().generator));
    World world = document.world();
    const std::vector<Id> stale = edit(world.city, options);
    RebuiltDistricts rebuilt;
    if (!stale.empty()) {
      rebuilt = rebuild_districts(world, stale, options, document.catalogue());
      renew_detail(world, rebuilt.districts,
                   {look_of(world.city), options.seed, CitySource::generated, options.max_height});
    }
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

bool has_districts(const City& city) {
  return std::ranges::count(city.generator, Settings::value_type{"layout", "voronoi"}) > 0 &&
         std::ranges::any_of(city.neighborhoods, [](const Neighborhood& neighborhood) {
           return district_type_of(neighborhood).has_value();
         });
}

std::string district_caption(const Neighborhood& district) {
  return fmt::format("{}: elevation {:.2f}, affluence {:.2f}", district.type,
                     district.elevation.value_or(Neighborhood::middling),
                     district.affluence.value_or(Neighborhood::middling));
}

SlowEdit paint_districts(Document& document, const DistrictBrush& brush, const Polyline& stroke) {
  const auto paint = [brush, stroke](City& city, const CityOptions& options) {
    const double length = length_of(stroke);
    DistrictBrush moved = brush;
    std::vector<Id> stale;
    for (int dab = 0; dab * brush.radius / 2 <= length; ++dab) {
      moved.center = dab == 0 ? stroke[0] : station_at(stroke, dab * brush.radius / 2).point;
      std::ranges::copy(brush_districts(city, moved, options), std::back_inserter(stale));
    }
    return stale;
  };
  return edit_districts(document, fmt::format("paint {}", name_of(brush.layer, brush_layer_names)),
                        paint);
}

SlowEdit retype_district(Document& document, Id district, DistrictType type) {
  return edit_districts(document, "change district", [=](City& city, const CityOptions& options) {
    return set_district_type(city, district, type, options);
  });
}

}  // namespace spokecity
