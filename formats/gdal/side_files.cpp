#include "formats/gdal/side_files.h"

#include <cpl_string.h>

#include <algorithm>
#include <array>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

bool is_side_file(const std::filesystem::path& path) {
  std::error_code absent;
  return is_regular_file(path, absent);
}

/// Most hold only statistics, which a GIS leaves beside every raster that it shows.
bool is_significant_aux_xml(const std::filesystem::path& path) {
  constexpr std::uintmax_t most_aux_bytes = 16 << 20;
  constexpr std::array<std::string_view, 11> tags{
      "<GeoTransform", "<SRS",   "<GCPList", "GeodataXform", "<NoDataValue", "NODATA_VALUES",
      "<ColorInterp",  "<Scale", "<Offset",  "<ColorTable",  "<UnitType"};
  try {
    const std::string text = read_file(path, most_aux_bytes);
    return std::ranges::any_of(
        tags, [&](std::string_view tag) { return text.find(tag) != std::string::npos; });
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

GdalCrs crs_in_prj_beside(const std::filesystem::path& dataset) {
  for (const char* ending : {".prj", ".PRJ"}) {
    const auto file = std::filesystem::path(dataset).replace_extension(ending);
    if (!is_side_file(file)) continue;
    const std::string text =
        decode_text(read_file(file, 1 << 20), file.string(), UnknownBytes::mark);
    const GdalScope gdal;
    // GDAL's reader of any text would take a file's name or an address too.
    const GdalCrs parsed(OSRNewSpatialReference(nullptr));
    std::string wkt = text;
    char* rest = wkt.data();
    CPLStringList lines(CSLTokenizeString2(text.c_str(), "\n", 0));
    const bool known = OSRImportFromWkt(parsed.get(), &rest) == OGRERR_NONE ||
                       (!lines.empty() && OSRImportFromESRI(parsed.get(), lines.List()) == 0);
    CPLErrorReset();
    if (GdalCrs crs = known ? crs_copy(parsed.get()) : GdalCrs()) return crs;
    throw InputError("{}: it holds no coordinate reference system in WKT; mend it or remove it",
                     file.string());
  }
  return nullptr;
}

GdalCrs crs_of_raster(const GdalDataset& raster, const std::filesystem::path& path,
                      NamedBy named_by) {
  GdalCrs own = crs_copy(GDALGetSpatialRef(raster.get()));
  if (own || named_by != NamedBy::user) return own;
  try {
    return crs_in_prj_beside(path);
  } catch (const InputError&) {
    return nullptr;  // It may be of a local grid. The caller asks for what is missing.
  }
}

std::filesystem::path significant_side_file(const std::filesystem::path& raster) {
  const auto with = [&](const char* ending) { return raster.string() + ending; };
  if (is_side_file(with(".aux.xml")) && is_significant_aux_xml(with(".aux.xml"))) {
    return with(".aux.xml");
  }
  const std::array<std::filesystem::path, 4> others{
      with(".msk"), with(".MSK"), with(".aux"),
      std::filesystem::path(raster).replace_extension(".aux")};
  const auto* found = std::ranges::find_if(others, is_side_file);
  return found != others.end() ? *found : std::filesystem::path();
}

}  // namespace spokecity
