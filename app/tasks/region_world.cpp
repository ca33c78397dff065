#include "app/tasks/region_world.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/tasks/city_size.h"
#include "app/tasks/generator_inputs.h"
#include "app/tasks/ground.h"
#include "formats/terrain/elevation_source.h"

namespace spokecity {
namespace {

/// A larger raster, such as a whole tile of a national survey, is only used whole if asked.
constexpr double widest_default_region = 30'000;

OptionSpecs make_region_option_specs() {
  return with_generator_inputs({
      {"seed", "N", "The same seed and options give the same region", "1"},
      {"towns", "N", "How many towns, from 1 to 200", "8"},
      {"min-spacing", "METRES",
       "No two towns' centres are nearer (default: 0.35 of the root of the area for each town)"},
      {"max-spacing", "METRES", "Each town has a neighbour this near (default: 3 times the least)"},
      {"size", "EASTxNORTH",
       "The region's extent in metres, from 1000 to 60000 a side (default: the raster's, up to "
       "30000)"},
      {"town-size", "METRES", "About the width of the largest town, from 200 to 4000", "1400"},
      {"max-height", "METRES", "No building is taller, from 8 to 1000", "60"},
      {"river-area", "KM2",
       "A stream that drains this many square kilometres is a river (default: 1/120 of the region, "
       "and at least 1)"},
  });
}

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

/// With `size`, and `origin` where the size is taken from round the raster's middle.
Settings fitted_to_ground(Settings settings) {
  const OptionValues values(region_option_specs(), settings);
  check_generator_inputs(values);
  if (values.has("size")) return settings;
  if (!has_real_ground(values)) {
    settings.emplace_back("size", "20000x20000");
    return settings;
  }
  const std::vector<std::string> names = values.all("terrain");
  Warnings said_later;
  const ElevationOptions reading = elevation_options(values);
  const ElevationSource source({names.begin(), names.end()}, reading, said_later);
  const LatLon middle = source.center();
  const LatLon origin = values.has("origin") ? reading.anchor : to_microdegrees(middle);
  Vec2 size = size_on_raster(source, origin);
  // A large raster can spare the margin that lies round every city.
  if (size.minCoeff() >= 3000 && size.maxCoeff() < widest_default_region) size.array() -= 1000;
  // Reading the ground then says what is wrong with so small a raster, or with the origin.
  size = size.cwiseMax(narrowest_region);
  settings.emplace_back("size", fmt::format("{}x{}", size.x(), size.y()));
  if (!values.has("origin") && size.minCoeff() < widest_default_region) {
    settings.emplace_back("origin",
                          number_text(origin.latitude) + "," + number_text(origin.longitude));
  }
  return settings;
}

/// Also adds the spacings to the settings, where they were not given.
RegionOptions region_options_from(Settings& settings) {
  const OptionValues values(region_option_specs(), settings);
  RegionOptions options{.seed = values.get<std::uint64_t>("seed"),
                        .size = to_millimetre(parse_city_size(values.get<std::string>("size"))),
                        .towns = values.get<int>("towns"),
                        .town_size = values.get<double>("town-size"),
                        .max_height = values.get<double>("max-height")};
  if (values.has("river-area")) options.river_area = 1e6 * values.get<double>("river-area");
  const auto spacing = [&](const std::string& name, double otherwise) {
    if (values.has(name)) return values.get<double>(name);
    settings.emplace_back(name, number_text(otherwise));
    return otherwise;
  };
  double usual = 0.35 * std::sqrt(options.size.prod() / std::max(options.towns, 1));
  if (values.has("max-spacing")) usual = std::min(usual, values.get<double>("max-spacing") / 2);
  options.min_spacing =
      spacing("min-spacing", std::max(options.least_spacing(), 10 * std::round(usual / 10)));
  options.max_spacing = spacing("max-spacing", 3 * options.min_spacing);
  check_region_options(options);
  return options;
}

}  // namespace

const OptionSpecs& region_option_specs() {
  static const OptionSpecs specs = make_region_option_specs();
  return specs;
}

void check_region_settings(const Settings& given) {
  Settings settings = fitted_to_ground(given);
  region_options_from(settings);
}

MadeRegion make_region(const Settings& given, Warnings& warnings, const Progress& progress) {
  Settings settings = fitted_to_ground(given);
  const RegionOptions options = region_options_from(settings);
  const OptionValues values(region_option_specs(), settings);
  GeneratorInputs inputs = load_generator_inputs(values, options.bounds(), options.seed, warnings);
  Ground& ground = inputs.ground;
  Region region = generate_region(options, std::move(ground.terrain), std::move(ground.water),
                                  ground.sea_level, inputs.catalogue, progress);
  attach_generator_inputs(region.world.city, inputs);
  region.world.city.generator = values.settings();
  if (region.road_networks > 1) {
    warnings.push_back(fmt::format("the sea parts the towns into {} groups that no road joins",
                                   region.road_networks));
  }
  return {options, std::move(region)};
}

}  // namespace spokecity
