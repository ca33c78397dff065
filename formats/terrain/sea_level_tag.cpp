#include "formats/terrain/sea_level_tag.h"

#include "formats/gdal/gdal_access.h"
#include "formats/terrain/elevation_source.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {

void add_sea_level_tag(StagedFile& file, double level) {
  const GdalScope gdal;
  const std::string name = file.destination().string();
  file.write_with([&](const std::filesystem::path& staging) {
    GdalDataset dataset(GDALOpen(staging.c_str(), GA_Update));
    if (!dataset) fail_in_gdal(name + ": cannot write it");
    GDALSetMetadataItem(dataset.get(), "SEA_LEVEL", number_text(level).c_str(), nullptr);
    finish_dataset(std::move(dataset), name);
  });
}

std::optional<double> read_sea_level_tag(const std::filesystem::path& raster) {
  const GdalScope gdal;
  const GdalDataset dataset = open_raster(raster, NamedBy::user);
  const char* text = GDALGetMetadataItem(dataset.get(), "SEA_LEVEL", nullptr);
  if (text == nullptr) return std::nullopt;
  const std::optional<double> level = parse_number(text);
  if (level && *level >= lowest_elevation && *level <= highest_elevation) return level;
  throw InputError("{}: its SEA_LEVEL is \"{}\", which is no elevation in metres; give @sea_level",
                   raster.string(), text);
}

}  // namespace spokecity
