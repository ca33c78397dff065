#include "pipeline/cities/region.h"

#include <fmt/format.h>

#include <algorithm>

#include "citygen/city_options.h"

namespace spokecity {
namespace {

/// A larger raster, such as a whole tile of a national survey, is only used whole if asked.
constexpr double widest_default_region = 30'000;

/// The largest box round the origin, up to the default's limit, whose rim lies on the raster.
Vec2 size_on_raster(const ElevationSource& source, const LatLon& origin) {
  const auto is_covered = [&](const Vec2& size) {
    std::vector<Vec2> rim;
    for_each_edge(corners_of(Box2(-size / 2, size / 2)), [&](const Vec2& a, const Vec2& b) {
      for (int step = 0; step < 40; ++step) rim.emplace_back(a + (b - a) * step / 40);
    });
    return std::ranges::count(source.covers(rim, origin), false) == 0;
  };
  // A square first, and then each side in turn, in steps that halve.
  Vec2 size(0, 0);
  for (const Vec2& sides : {Vec2(1, 1), Vec2(1, 0), Vec2(0, 1)}) {
    for (int step = 256; step >= 1; step /= 2) {
      const Vec2 larger = size + 100 * step * sides;
      if (larger.maxCoeff() <= widest_default_region && is_covered(larger.array() + 1))
        size = larger;
    }
  }
  return size;
}

/// Sets the size, and the origin where the size is taken from round the raster's middle.
void fit_to_ground(RegionOptions& options) {
  GroundOptions& ground = options.scenery.ground;
  if (ground.rasters().empty()) {
    options.size = SettlementOptions{}.size;
    return;
  }
  Warnings said_later;
  const ElevationSource source(ground.rasters(), ground.elevation(), said_later);
  const LatLon origin = ground.origin.value_or(to_microdegrees(source.center()));
  Vec2 size = size_on_raster(source, origin);
  // A large raster can spare the margin that lies round every city.
  if (size.minCoeff() >= 3000 && size.maxCoeff() < widest_default_region) size.array() -= 1000;
  // Reading the ground then says what is wrong with so small a raster, or with the origin.
  options.size = size.cwiseMax(region_side_range.least);
  if (options.size->minCoeff() < widest_default_region) ground.origin = origin;
}

/// Also fills in the options that were left out.
SettlementOptions settlement_for(RegionOptions& options) {
  check_values_of(options);
  require_valid(options.scenery);
  if (!options.size) fit_to_ground(options);
  SettlementOptions settlement{.seed = options.seed,
                               .size = to_millimetre(*options.size),
                               .towns = options.towns,
                               .town_size = options.town_size,
                               .max_height = options.max_height,
                               .river_area = options.river_area};
  double usual = 0.35 * std::sqrt(settlement.size.prod() / options.towns);
  if (options.max_spacing) usual = std::min(usual, *options.max_spacing / 2);
  settlement.min_spacing = options.min_spacing.value_or(
      std::max(settlement.least_spacing(), 10 * std::round(usual / 10)));
  settlement.max_spacing = options.max_spacing.value_or(3 * settlement.min_spacing);
  options.min_spacing = settlement.min_spacing;
  options.max_spacing = settlement.max_spacing;
  check_settlement_options(settlement);
  return settlement;
}

Message too_few_towns(const SettlementOptions& options, int fit) {
  if (fit == 0) {
    return {
        "0 of the {} towns fit: the land is all too steep or too wet; give other terrain, or a "
        "smaller @town_size",
        options.towns};
  }
  return {
      "only {0} of the {1} towns fit on this land, at least {2} m apart and each within {3} m of "
      "another; give @towns {0} with these spacings, a smaller @min_spacing or a larger "
      "@max_spacing",
      fit, options.towns, options.min_spacing, options.max_spacing};
}

}  // namespace

OptionTable options_of(RegionOptions& options) {
  const auto square_kilometres = converted<double>(
      number_form("KM2"), [](double area) { return 1e6 * area; },
      [](double area) { return area / 1e6; });
  return joined(
      {{{"seed", options.seed, unsigned_form(), "The same seed and options give the same region"},
        {"towns", options.towns, integer_form(towns_range), "How many towns"},
        {"min_spacing", options.min_spacing, metres_form(),
         "No two towns' centres are nearer (default: 0.35 of the root of the area for each town)"},
        {"max_spacing", options.max_spacing, metres_form(),
         "Each town has a neighbour this near (default: 3 times the least)"},
        {"size", options.size, extent_form(region_side_range),
         fmt::format("The region's sides in metres (default: the raster's, up to {})",
                     widest_default_region)},
        {"town_size", options.town_size, metres_form(town_size_range),
         "About the width of the largest town"},
        {"max_height", options.max_height, metres_form(max_height_range), "No building is taller"},
        {"river_area", options.river_area, square_kilometres,
         "A stream that drains this many square kilometres is a river (default: 1/120 of the "
         "region, and at least 1)"}},
       options_of(options.detail),
       options_of(options.scenery)});
}

void require_valid(const RegionOptions& options) {
  RegionOptions used = options;
  settlement_for(used);
}

MadeRegion make_region(const RegionOptions& options, Warnings& warnings, const Progress& progress) {
  RegionOptions used = options;
  MadeRegion made{settlement_for(used)};
  auto [ground, catalogue] =
      load_scenery(used.scenery, made.settlement.bounds(), used.seed, warnings);
  Region& region = made.region;
  region = generate_region(made.settlement, std::move(ground.terrain), std::move(ground.water),
                           ground.sea_level, catalogue, progress);
  add_detail(region.world,
             {used.detail, used.seed, CitySource::region, used.max_height, &catalogue});
  attach_scenery(region.world.city, used.scenery, ground.origin);
  region.world.city.generator = generator_settings(options_of(used));
  if (region.road_networks > 1) {
    warnings.push_back(
        Message("the sea parts the towns into {} groups that no road joins", region.road_networks));
  }
  if (region.towns_that_fit < used.towns)
    made.failure = too_few_towns(made.settlement, region.towns_that_fit);
  report_progress(progress, 1);
  return made;
}

}  // namespace spokecity
