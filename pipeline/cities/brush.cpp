#include "pipeline/cities/brush.h"

#include <algorithm>

#include "citygen/detail/renew_detail.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/generate.h"

namespace spokecity {
namespace {

constexpr int most_brush_dabs = 10'000;

}  // namespace

bool has_districts(const City& city) {
  return std::ranges::count(city.generator, Settings::value_type{"layout", "voronoi"}) > 0 &&
         std::ranges::any_of(city.neighborhoods, [](const Neighborhood& neighborhood) {
           return district_type_of(neighborhood).has_value();
         });
}

void require_districts(const City& city) {
  if (!has_districts(city)) {
    throw InputError("this city has no districts; generate one with the layout voronoi");
  }
}

DistrictEdit brush_stroke(const DistrictBrush& brush, const Polyline& stroke) {
  return [brush, stroke](City& city, const CityOptions& options) {
    const double length = length_of(stroke);
    DistrictBrush moved = brush;
    std::vector<Id> stale;
    for (int dab = 0; dab * brush.radius / 2 <= length; ++dab) {
      moved.center = dab == 0 ? stroke[0] : station_at(stroke, dab * brush.radius / 2).point;
      std::ranges::copy(brush_districts(city, moved, options), std::back_inserter(stale));
    }
    return stale;
  };
}

RebuiltDistricts edit_districts(World& world, const DistrictEdit& edit,
                                const TextureCatalogue& catalogue) {
  require_districts(world.city);
  const CityOptions options = city_options_of(options_from<GenerateOptions>(world.city.generator));
  const std::vector<Id> stale = edit(world.city, options);
  if (stale.empty()) return {};
  RebuiltDistricts rebuilt = rebuild_districts(world, stale, options, catalogue);
  const DetailOptions look{world.city.detail, world.city.driving_side, world.city.season};
  renew_detail(world, rebuilt.districts,
               {look, options.seed, CitySource::generated, options.max_height});
  return rebuilt;
}

OptionTable options_of(BrushOptions& options) {
  return {Option("at", options.stroke, place_form(), "A point of the stroke; repeat it to drag")
              .required(),
          {"layer", options.brush.layer, choice_form<BrushLayer>(brush_layer_names),
           "What the brush changes"},
          {"radius", options.brush.radius, metres_form(Range{10, 25'000, "m"}), "Of the brush"},
          {"amount", options.brush.amount, number_form("SHARE", Range{-1, 1}),
           "Added to the layer by each dab; above 0 paints walls, and below 0 erases them"}};
}

void require_valid(const BrushOptions& options) {
  check_values_of(options);
  if (options.stroke.empty()) throw InputError("a stroke needs a point; give @at");
  if (!(length_of(options.stroke) <= most_brush_dabs * options.brush.radius / 2)) {
    throw InputError("the stroke has more than {} dabs; shorten it, or give a larger @radius",
                     most_brush_dabs);
  }
}

RebuiltDistricts brush_world(World& world, const BrushOptions& options) {
  require_valid(options);
  RebuiltDistricts rebuilt = edit_districts(world, brush_stroke(options.brush, options.stroke),
                                            load_catalogue(world.city.textures));
  sort_by_ids(world.city);
  return rebuilt;
}

}  // namespace spokecity
