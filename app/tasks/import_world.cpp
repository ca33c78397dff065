#include "app/tasks/import_world.h"

#include "app/tasks/appearance.h"
#include "app/tasks/city_size.h"
#include "app/tasks/ground.h"
#include "citygen/sea.h"
#include "formats/text/units.h"
#include "world/meshing/texture_choice.h"

namespace spokecity {
namespace {

OptionSpecs make_import_options() {
  OptionSpecs specs{
      {"layer", "NAME", "The layer of the buildings. Without it, found by its name and fields"},
      {"height-field", "NAME",
       "The field or tag of a building's height. Without it, found by name"},
      {"height-unit",
       "m|ft",
       "The unit of heights that are bare numbers; metres without it",
       "",
       {"m", "ft"}},
      {"levels-field", "NAME",
       "The field or tag of its number of levels. Without it, found by name"},
      {"level-height", "METRES", "The height of a level, for a building with levels but no height",
       "3"},
      {"default-height", "METRES", "For a building with neither", "10"},
      {"source-crs", "CRS",
       "The source's coordinate reference system, as in EPSG:2154, if it lacks one"},
      {"size", "EASTxNORTH", "Keep only this many metres, centred on the origin. Without it, all"},
      {"seed", "N", "Chooses the textures, and the hills of --terrain hills", "1"}};
  for (OptionSpec& spec : ground_options("flat")) {
    if (spec.name == "origin") {
      spec.help = "Where east 0, north 0 lies, in WGS84 degrees. Without it, amid the buildings";
    }
    specs.push_back(std::move(spec));
  }
  return specs;
}

ImportOptions import_options_of(const OptionValues& values) {
  const auto text = [&](std::string_view name) {
    return values.has(name) ? values.get<std::string>(name) : "";
  };
  ImportOptions options{.layer = text("layer"),
                        .height_field = text("height-field"),
                        .levels_field = text("levels-field"),
                        .level_height = values.get<double>("level-height"),
                        .default_height = values.get<double>("default-height"),
                        .crs = text("source-crs")};
  if (values.has("height-unit"))
    options.height_unit = text("height-unit") == "ft" ? metres_per_foot : 1;
  if (values.has("origin")) options.origin = parse_origin(text("origin"));
  if (values.has("size")) options.size = parse_city_size(text("size"));
  return options;
}

/// With no raster for it to describe, `--crs` can only mean the source.
Settings with_crs_for_source(Settings given) {
  const bool keep = std::ranges::any_of(given, [](const auto& setting) {
    return setting.first == "source-crs" ||
           (setting.first == "terrain" && !is_built_in_terrain(setting.second));
  });
  for (auto& setting : given) {
    if (!keep && setting.first == "crs") setting.first = "source-crs";
  }
  return given;
}

}  // namespace

const OptionSpecs& import_options() {
  static const OptionSpecs specs = make_import_options();
  return specs;
}

void check_import_settings(const Settings& given) {
  const OptionValues values(import_options(), with_crs_for_source(given));
  check_ground_options(values);
  check_import_options(import_options_of(values));
  values.get<std::uint64_t>("seed");
}

ImportedWorld import_world(const std::filesystem::path& source, const Settings& given,
                           Warnings& warnings) {
  check_import_settings(given);
  Settings settings = with_crs_for_source(given);
  const OptionValues values(import_options(), settings);
  const ImportOptions options = import_options_of(values);
  const auto seed = values.get<std::uint64_t>("seed");
  auto [city, summary] = import_city(source, options, warnings);

  if (!options.origin) {
    settings.emplace_back("origin",
                          fmt::format("{},{}", city.origin.latitude, city.origin.longitude));
  }
  const OptionValues placed(import_options(), settings);
  Ground ground = make_ground(placed, city.bounds(), seed, warnings);
  const std::size_t flooded = add_sea(city, ground.water);
  const std::size_t raised = raise_buried_roofs(city, ground.terrain);

  const TextureCatalogue catalogue = load_catalogue();
  for (Building& building : city.buildings) choose_textures(building, catalogue, seed);
  assign_missing_ids(city);
  city.generator = {{"source", source.filename().string()}};
  if (!summary.credit.empty()) city.generator.emplace_back("credit", summary.credit);
  city.generator.insert(city.generator.end(), values.settings().begin(), values.settings().end());
  return {{std::move(city), std::move(ground.terrain)},
          std::move(summary),
          options.default_height,
          raised,
          flooded};
}

}  // namespace spokecity
