#include "pipeline/cities/ground_options.h"

namespace spokecity {

Paths GroundOptions::rasters() const {
  Paths files;
  for (const auto& source : terrain) {
    if (const auto* file = std::get_if<std::filesystem::path>(&source)) files.push_back(*file);
  }
  return files;
}

OptionTable options_of(GroundOptions& options) {
  return {
      {"terrain", options.terrain,
       choice_or_file_form<BuiltInTerrain>("FILE|hills|flat", built_in_terrain_names),
       "The ground: an elevation raster that GDAL reads (repeat it for more tiles), seeded hills, "
       "or flat at 0"},
      {"origin", options.origin, origin_form(),
       "Where east 0, north 0 lies, in WGS84 degrees. Without it an existing city keeps its own, "
       "and a new one goes on buildable land of the raster, or at 0,0"},
      {"z_unit", options.z_unit, choice_form<HeightUnit>(height_unit_names),
       "The unit of the raster's heights, where it declares none"},
      {"z_scale", options.z_scale, number_form("FACTOR", z_scale_range),
       "The height of one step of the raster's values, in that unit"},
      {"crs", options.crs, text_form("CRS"),
       "The raster's coordinate reference system, as in EPSG:4326, if it lacks one"},
      {"pixel_size", options.pixel_size, metres_form(pixel_size_range),
       "The side of a pixel, for a raster with no place: it is centred on the origin"},
      {"sea_level", options.sea_level, metres_form(Range{lowest_elevation, highest_elevation, "m"}),
       "Ground at or below this elevation is water; `spokecity terrain` files say so themselves"}};
}

void require_valid(const GroundOptions& options) {
  GroundOptions copy = options;
  check_values(options_of(copy));
  for (const auto& source : options.terrain) {
    if (options.terrain.size() == 1 || source.index() != 0) continue;
    throw InputError("@terrain {} cannot be joined with other terrain; keep one",
                     name_of(std::get<0>(source), built_in_terrain_names));
  }
  if (!options.rasters().empty()) return;
  for (const Option& option : only(options_of(copy), {"z_unit", "z_scale", "crs", "pixel_size"})) {
    if (option.texts().empty()) continue;
    throw InputError("{} describes a raster; give one with @terrain, or leave it out",
                     option.label());
  }
}

}  // namespace spokecity
