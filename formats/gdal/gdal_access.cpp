#include "formats/gdal/gdal_access.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi_virtual.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <limits>
#include <mutex>

#include "formats/files/file_io.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

/// Stands in for a remote file system, and owns it, as GDAL has no way to remove one.
class ClosedFileSystem : public VSIFilesystemHandler {
 public:
  explicit ClosedFileSystem(VSIFilesystemHandler* replaced) : replaced_(replaced) {}

  VSIVirtualHandle* Open(const char*, const char*, bool, CSLConstList) override {
    errno = ENETUNREACH;
    return nullptr;
  }
  int Stat(const char*, VSIStatBufL*, int) override { return -1; }

 private:
  std::unique_ptr<VSIFilesystemHandler> replaced_;
};

CPLHTTPResult* refuse_fetch(const char*, CSLConstList, GDALProgressFunc, void*,
                            CPLHTTPFetchWriteFunc, void*, void*) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("Spokecity does not use the network");
  return result;
}

void close_network() {
  OSRSetPROJEnableNetwork(FALSE);
  CPLHTTPSetFetchCallback(refuse_fetch, nullptr);
  const CPLStringList prefixes(VSIGetFileSystemsPrefixes());
  for (int i = 0; i < prefixes.size(); ++i) {
    const std::string prefix = prefixes[i];
    // The streaming ones call themselves local.
    if (VSIIsLocal(prefix.c_str()) && !prefix.ends_with("_streaming/")) continue;
    auto* closed = new ClosedFileSystem(VSIFileManager::GetHandler(prefix.c_str()));
    VSIFileManager::InstallHandler(prefix, closed);
    if (prefix == "/vsicurl/") VSIFileManager::InstallHandler("/vsicurl?", closed);
  }
  // These have connections of their own.
  for (const char* name : {"WMS", "WMTS", "WCS", "HTTP", "OGCAPI", "PostGISRaster", "PostgreSQL",
                           "MySQL", "MSSQLSpatial", "ODBC", "OGR_OGDI"}) {
    if (GDALDriverH driver = GDALGetDriverByName(name)) {
      GDALDeregisterDriver(driver);
      GDALDestroyDriver(driver);
    }
  }
}

/// GDAL takes some names for addresses or for the data itself; an absolute path is neither.
std::string local_gdal_name(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) require_readable(path);
  return std::filesystem::absolute(path).string();
}

GdalDataset open_strangers_raster(const std::filesystem::path& path) {
  require_readable(path);
  const std::string name = local_gdal_name(path);
  // Side files such as .ovr and .msk may be of any format, so only world files are let through.
  CPLStringList siblings;
  siblings.AddString(path.filename().c_str());
  for (const char* extension : {".tfw", ".pgw", ".jgw", ".wld"}) {
    const auto world_file = std::filesystem::path(path).replace_extension(extension);
    std::error_code error;
    if (is_regular_file(world_file, error)) siblings.AddString(world_file.filename().c_str());
  }
  constexpr std::array<const char*, 4> drivers{"GTiff", "PNG", "JPEG", nullptr};
  GdalDataset dataset(GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR,
                                 drivers.data(), nullptr, siblings.List()));
  if (!dataset) {
    fail_in_gdal(
        fmt::format("{}: a raster that a city file names must be a whole GeoTIFF, PNG or "
                    "JPEG; convert it with gdal_translate",
                    path.string()));
  }
  if (GDALGetMetadataItem(dataset.get(), "OVERVIEW_FILE", "OVERVIEWS") != nullptr) {
    throw InputError("{}: it names another file as its overview; copy it with gdal_translate",
                     path.string());
  }
  return dataset;
}

GdalDataset open_users_raster(const std::filesystem::path& path) {
  // An .aux.xml file may hold the georeference. Some drivers read it only when first asked.
  const CPLConfigOptionSetter side_files("GDAL_PAM_ENABLED", "YES", false);
  GdalDataset dataset(GDALOpenEx(local_gdal_name(path).c_str(),
                                 GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr,
                                 nullptr));
  if (!dataset) {
    fail_in_gdal(
        fmt::format("{}: cannot read it as a raster; give a whole file in a format that "
                    "GDAL reads, such as GeoTIFF",
                    path.string()));
  }
  GDALGetSpatialRef(dataset.get());
  return dataset;
}

}  // namespace

void set_up_gdal() {
  static std::once_flag once;
  std::call_once(once, [] {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
    CPLSetConfigOption("GDAL_VRT_ENABLE_PYTHON", "NO");
    // Otherwise a truncated JPEG is read as grey.
    CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE");
    GDALSetCacheMax64(GIntBig{256} << 20);
    GDALAllRegister();
    close_network();
  });
}

void fail_in_gdal(const std::string& problem) {
  std::string cause = CPLGetLastErrorMsg();
  CPLErrorReset();
  std::ranges::replace(cause, '\n', ' ');
  if (cause.empty()) throw InputError("{}", problem);
  throw InputError("{} (GDAL: {})", problem, cause);
}

GdalDataset open_raster(const std::filesystem::path& path, NamedBy named_by) {
  set_up_gdal();
  CPLErrorReset();
  GdalDataset dataset =
      named_by == NamedBy::user ? open_users_raster(path) : open_strangers_raster(path);
  if (GDALGetRasterCount(dataset.get()) == 0) {
    throw InputError("{}: it has no band of its own; take one out with gdal_translate -sds",
                     path.string());
  }
  // GDAL reads a whole block to give one pixel, and a small file can declare a huge block.
  constexpr double most_block_bytes = 1 << 30;
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  int width = 0;
  int height = 0;
  GDALGetBlockSize(band, &width, &height);
  if (1.0 * width * height * GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band)) >
      most_block_bytes) {
    throw InputError(
        "{}: its blocks of {} by {} pixels are over the limit of 1 GiB; "
        "copy it with gdal_translate -co TILED=YES",
        path.string(), width, height);
  }
  return dataset;
}

GdalDataset open_vector(const std::filesystem::path& path,
                        const std::vector<std::string>& options) {
  set_up_gdal();
  CPLErrorReset();
  CPLStringList list;
  for (const std::string& option : options) list.AddString(option.c_str());
  GdalDataset dataset(GDALOpenEx(local_gdal_name(path).c_str(),
                                 GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, nullptr, list.List(),
                                 nullptr));
  if (!dataset) {
    fail_in_gdal(
        fmt::format("{}: cannot read it as vector data; give a whole OSM, GeoJSON, "
                    "Shapefile, GeoPackage or other file that GDAL reads",
                    path.string()));
  }
  return dataset;
}

std::string_view driver_name_of(const GdalDataset& dataset) {
  return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

std::optional<double> metadata_number(GDALMajorObjectH object, const char* item,
                                      const char* domain) {
  const char* text = GDALGetMetadataItem(object, item, domain);
  return text != nullptr ? parse_number(text) : std::nullopt;
}

std::vector<Vec2> points_of_geometry(OGRGeometryH geometry) {
  std::vector<Vec2> points(OGR_G_GetPointCount(geometry));
  if (!points.empty()) {
    OGR_G_GetPoints(geometry, &points[0].x(), sizeof(Vec2), &points[0].y(), sizeof(Vec2), nullptr,
                    0);
  }
  return points;
}

void finish_dataset(GdalDataset dataset, const std::string& name) {
  CPLErrorReset();
  dataset.reset();
  if (CPLGetLastErrorType() >= CE_Failure) fail_in_gdal(name + ": cannot write it");
}

GdalCrs crs_from_text(const std::string& text) {
  set_up_gdal();
  CPLErrorReset();
  const GdalCrs parsed(OSRNewSpatialReference(nullptr));
  const bool known = OSRSetFromUserInput(parsed.get(), text.c_str()) == OGRERR_NONE;
  GdalCrs crs = known ? crs_copy(parsed.get()) : GdalCrs();
  if (!crs) {
    throw InputError(
        "\"{}\" is not a known coordinate reference system; give one such as "
        "EPSG:4326 or EPSG:32611",
        text);
  }
  return crs;
}

GdalCrs crs_copy(OGRSpatialReferenceH crs) {
  if (crs == nullptr || (OSRIsProjected(crs) == 0 && OSRIsGeographic(crs) == 0)) return nullptr;
  GdalCrs copy(OSRClone(crs));
  OSRSetAxisMappingStrategy(copy.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return copy;
}

GdalTransform transform_between(const GdalCrs& from, const GdalCrs& to) {
  CPLErrorReset();
  GdalTransform transform(OCTNewCoordinateTransformation(from.get(), to.get()));
  if (!transform) {
    throw InputError(R"(there is no way to convert from "{}" to "{}"; give the right @crs)",
                     OSRGetName(from.get()), OSRGetName(to.get()));
  }
  return transform;
}

void transform_points(const GdalTransform& transform, std::vector<Vec2>& points) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::vector<int> done(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    x[i] = points[i].x();
    y[i] = points[i].y();
  }
  // A point out of reach is no fault of the file being read.
  const CPLErrorStateBackuper errors;
  OCTTransformEx(transform.get(), static_cast<int>(points.size()), x.data(), y.data(), nullptr,
                 done.data());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {x[i], y[i]};
    if (done[i] == 0 || !points[i].allFinite()) {
      points[i].setConstant(std::numeric_limits<double>::quiet_NaN());
    }
  }
}

Vec2 transform_point(const GdalTransform& transform, const Vec2& point) {
  std::vector<Vec2> points{point};
  transform_points(transform, points);
  return points[0];
}

}  // namespace spokecity
