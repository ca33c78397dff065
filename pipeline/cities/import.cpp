#include "pipeline/cities/import.h"

#include <utility>

#include "citygen/sea.h"
#include "formats/text/units.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/ground.h"
#include "world/meshing/texture_choice.h"
#include "world/road_lifter.h"

namespace spokecity {
namespace {

ValueForm<double> height_unit_form() {
  static constexpr Names<2> names{"m", "ft"};
  return converted<double>(
      index_form(names), [](std::size_t index) { return index == 0 ? 1 : metres_per_foot; },
      [](double metres) -> std::size_t {
        return metres == 1 ? 0 : (metres == metres_per_foot ? 1 : names.size());
      });
}

/// With no raster for it to describe, the ground's `crs` can only mean the source.
ImportOptions with_crs_for_source(ImportOptions options) {
  if (options.data.crs.empty() && options.ground.rasters().empty()) {
    options.data.crs = std::exchange(options.ground.crs, "");
  }
  return options;
}

}  // namespace

OptionTable options_of(ImportOptions& options) {
  MapDataOptions& data = options.data;
  OptionTable table = joined(
      {{{"layer", data.layer, text_form("NAME"),
         "The layer of the buildings. Without it, found by its name and fields"},
        {"height_field", data.height_field, text_form("NAME"),
         "The field or tag of a building's height. Without it, found by name"},
        {"height_unit", data.height_unit, height_unit_form(),
         "The unit of heights that are bare numbers; metres without it"},
        {"levels_field", data.levels_field, text_form("NAME"),
         "The field or tag of its number of levels. Without it, found by name"},
        {"level_height", data.level_height, metres_form(level_height_range),
         "The height of a level, for a building with levels but no height"},
        {"default_height", data.default_height, metres_form(default_height_range),
         "For a building with neither"},
        {"source_crs", data.crs, text_form("CRS"),
         "The source's coordinate reference system, as in EPSG:2154, if it lacks one"},
        {"size", data.size, extent_form(imported_side_range),
         "Keep only this many metres, centred on the origin (default: all)"},
        {"seed", options.seed, unsigned_form(), "Chooses the textures, and any seeded hills"}},
       options_of(options.detail),
       options_of(options.ground)});
  option_named(table, "origin").help =
      "Where east 0, north 0 lies, in WGS84 degrees. Without it, amid the buildings";
  return table;
}

void require_valid(const ImportOptions& options) {
  check_values_of(options);
  require_valid(with_crs_for_source(options).ground);
}

ImportedWorld import_world(const std::filesystem::path& source, const ImportOptions& options,
                           Warnings& warnings, const Progress& progress) {
  require_valid(options);
  ImportOptions used = with_crs_for_source(options);
  if (used.ground.origin) used.data.origin = used.ground.origin;
  const Settings record = generator_settings(options_of(used));
  used.data.detail = used.detail.detail;
  auto [city, summary, levels] =
      import_city(source, used.data, warnings, part_of(progress, 0, 0.7));

  used.ground.origin = city.origin;
  Ground ground = make_ground(used.ground, city.bounds(), used.seed, warnings);
  report_progress(progress, 0.9);
  const std::size_t flooded = add_sea(city, ground.water);
  const std::size_t raised = raise_buried_roofs(city, ground.terrain);

  const TextureCatalogue catalogue = load_catalogue();
  for (Building& building : city.buildings) choose_textures(building, catalogue, used.seed);
  assign_missing_ids(city);
  city.generator = {{"source", source.filename().string()}};
  if (!summary.credit.empty()) city.generator.emplace_back("credit", summary.credit);
  city.generator.insert(city.generator.end(), record.begin(), record.end());
  World world{std::move(city), std::move(ground.terrain)};
  raise_map_bridges(world, levels);
  if (const std::size_t felled = fell_trees_under_decks(world); felled > 0) {
    summary.trees.skipped["under a bridge or on it"] = felled;
  }
  add_detail(world, {.options = used.detail,
                     .seed = used.seed,
                     .source = CitySource::imported,
                     .catalogue = &catalogue});
  report_progress(progress, 1);
  return {std::move(world), std::move(summary), raised, flooded};
}

}  // namespace spokecity
