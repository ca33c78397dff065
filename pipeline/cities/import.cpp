#include "pipeline/cities/import.h"

#include <utility>

#include "citygen/sea.h"
#include "formats/import/surface_heights.h"
#include "formats/text/units.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/city_imagery.h"
#include "pipeline/cities/ground.h"
#include "pipeline/cities/scenery.h"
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
  if (options.data.crs.empty() && options.ground.rasters().empty() && options.surface.empty()) {
    options.data.crs = std::exchange(options.ground.crs, "");
  }
  return options;
}

/// Without a terrain raster, the options that describe one are all about the surface model.
GroundOptions ground_options_of(const ImportOptions& options) {
  const GroundOptions& ground = options.ground;
  if (options.surface.empty() || !ground.rasters().empty()) return ground;
  return {.terrain = ground.terrain,
          .origin = ground.origin,
          .pixel_size = ground.pixel_size,
          .sea_level = ground.sea_level};
}

ElevationOptions surface_options_of(const GroundOptions& ground) {
  return {ground.crs, ground.z_unit, ground.rasters().empty() ? ground.z_scale : std::nullopt};
}

}  // namespace

OptionTable options_of(ImportOptions& options) {
  MapDataOptions& data = options.data;
  OptionTable table = joined(
      {{{"layer", data.layer, text_form("NAME"),
         "The layer of the buildings. Without it, found by its name and fields"},
        {"height_field", data.height_field, text_form("NAME"),
         "The field or tag of a building's height. Without it, found by name"},
        {"ground_field", data.ground_field, text_form("NAME"),
         "The field of the ground's elevation, where the height field is the roof's"},
        {"height_unit", data.height_unit, height_unit_form(),
         "The unit of heights that are bare numbers; without it, found by name, or metres"},
        {"levels_field", data.levels_field, text_form("NAME"),
         "The field or tag of its number of levels. Without it, found by name"},
        {"level_height", data.level_height, metres_form(level_height_range),
         "The height of a level, for a building with levels but no height"},
        {"surface", options.surface, file_form(FileUse::read),
         "A surface model, such as a lidar DSM, to measure the buildings that have neither"},
        {"default_height", data.default_height, metres_form(default_height_range),
         "For a building whose height nothing tells"},
        {"source_crs", data.crs, text_form("CRS"),
         "The source's coordinate reference system, as in EPSG:2154, if it lacks one"},
        {"size", data.size, extent_form(imported_side_range),
         "Keep only this many metres, centred on the origin (default: all)"},
        {"seed", options.seed, unsigned_form(), "Chooses the textures, and any seeded hills"}},
       options_of(options.detail),
       options_of(options.ground),
       {{"imagery", options.imagery, file_form(FileUse::read),
         "An orthophoto to drape over the bare ground"}}});
  option_named(table, "origin").help =
      "Where east 0, north 0 lies, in WGS84 degrees. Without it, amid the buildings";
  return table;
}

void require_valid(const ImportOptions& options) {
  check_values_of(options);
  require_valid(SceneryOptions{.ground = ground_options_of(with_crs_for_source(options)),
                               .imagery = options.imagery});
  if (std::error_code error; !options.surface.empty() && !exists(options.surface, error)) {
    throw InputError(R"(@surface is "{}", and there is no such file; check the path)",
                     options.surface.string());
  }
}

ImportedWorld import_world(const std::filesystem::path& source, const ImportOptions& options,
                           Warnings& warnings, const Progress& progress) {
  require_valid(options);
  ImportOptions used = with_crs_for_source(options);
  if (used.ground.origin) used.data.origin = used.ground.origin;
  const Settings record = generator_settings(options_of(used));
  used.data.detail = used.detail.detail;
  std::optional<Ground> made;
  const auto ground_under = [&](const City& site) -> Ground& {
    used.ground.origin = site.origin;
    if (!made) made = make_ground(ground_options_of(used), site.bounds(), used.seed, warnings);
    return *made;
  };
  RoofSurvey survey;
  if (!used.surface.empty()) {
    survey = [&](const City& site, const std::vector<Polygons>& footprints) {
      const ElevationSource surface({used.surface}, surface_options_of(used.ground), warnings);
      // Seeded hills are not the ground that the model shows.
      const Terrain flat;
      return heights_from_surface(surface, site.origin,
                                  used.ground.rasters().empty() ? flat : ground_under(site).terrain,
                                  footprints);
    };
  }
  auto [city, summary, levels] =
      import_city(source, used.data, warnings, part_of(progress, 0, 0.7), survey);

  Ground& ground = ground_under(city);
  city.imagery = used.imagery;
  uncover_imagery(city);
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
  check_imagery(world, warnings);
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
