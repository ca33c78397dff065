#include "formats/gdal/gdal_access.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>

#include "formats/files/file_io.h"
#include "formats/gdal/gdal_network.h"
#include "formats/gdal/gdal_process.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

/// GDAL takes some names for addresses or for the data itself; an absolute path is neither.
std::string local_gdal_name(const std::filesystem::path& path) {
  require_plain_path(path);
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) require_readable(path);
  return std::filesystem::absolute(path).string();
}

/// For a file that GDAL could not open.
void refuse_if_point_cloud(const std::filesystem::path& path) {
  constexpr Names<9> endings{".las", ".laz", ".zlas", ".e57", ".ply",
                             ".pcd", ".pts", ".ptx",  ".xyz"};
  std::string signature(4, ' ');
  std::ifstream(path, std::ios::binary).read(signature.data(), 4);
  if (signature != "LASF" && !find_name(ending_of(path), endings)) return;
  throw InputError(
      "{}: this is a point cloud, and a raster is needed; make one with PDAL. For bare ground: "
      "pdal translate CLOUD dem.tif range --filters.range.limits='Classification[2:2]' "
      "--writers.gdal.resolution=2 --writers.gdal.output_type=idw. For a surface model: pdal "
      "translate CLOUD dsm.tif --writers.gdal.resolution=1 --writers.gdal.output_type=max",
      path.string());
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
    refuse_if_point_cloud(path);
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

/// In any local format; null if GDAL cannot read it.
GdalDataset open_users_file(const std::filesystem::path& path, unsigned kind,
                            CSLConstList options) {
  const std::string name = local_gdal_name(path);
  if (!gdal_is_ours()) require_local_sources(name);
  return GdalDataset(GDALOpenEx(name.c_str(), kind | GDAL_OF_VERBOSE_ERROR, local_drivers().data(),
                                options, nullptr));
}

GdalDataset open_users_raster(const std::filesystem::path& path) {
  // An .aux.xml file may hold the georeference. Some drivers read it only when first asked.
  const CPLConfigOptionSetter side_files("GDAL_PAM_ENABLED", "YES", false);
  // Otherwise GDAL drops the vertical CRS of a GeoTIFF 1.0, and with it an axis that points down.
  const CPLConfigOptionSetter vertical("GTIFF_REPORT_COMPD_CS", "YES", false);
  GdalDataset dataset = open_users_file(path, GDAL_OF_RASTER, nullptr);
  if (!dataset) {
    refuse_if_point_cloud(path);
    fail_in_gdal(
        fmt::format("{}: cannot read it as a raster; give a whole file in a format that "
                    "GDAL reads, such as GeoTIFF",
                    path.string()));
  }
  GDALGetSpatialRef(dataset.get());
  return dataset;
}

}  // namespace

void close_dataset(GDALDatasetH dataset) {
  const GdalScope gdal;
  GDALClose(dataset);
}

GDALDriverH driver_named(const char* name) {
  if (GDALDriverH driver = GDALGetDriverByName(name)) return driver;
  throw InputError("this process's GDAL has no {} driver; register it, or take it out of GDAL_SKIP",
                   name);
}

void fail_in_gdal(const std::string& problem) {
  std::string cause = CPLGetLastErrorMsg();
  CPLErrorReset();
  std::ranges::replace(cause, '\n', ' ');
  if (cause.empty()) throw InputError("{}", problem);
  throw InputError("{} (GDAL: {})", problem, cause);
}

GdalDataset open_raster(const std::filesystem::path& path, NamedBy named_by) {
  const GdalScope gdal;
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
  const GdalScope gdal;
  CPLErrorReset();
  CPLStringList list;
  for (const std::string& option : options) list.AddString(option.c_str());
  GdalDataset dataset = open_users_file(path, GDAL_OF_VECTOR, list.List());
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
  const GdalScope gdal;
  CPLErrorReset();
  dataset.reset();
  if (CPLGetLastErrorType() >= CE_Failure) fail_in_gdal(name + ": cannot write it");
}

GdalCrs crs_from_text(const std::string& text) {
  const GdalScope gdal;
  CPLErrorReset();
  const GdalCrs parsed(OSRNewSpatialReference(nullptr));
  const bool known = text.find('\0') == std::string::npos &&
                     OSRSetFromUserInput(parsed.get(), text.c_str()) == OGRERR_NONE;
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
  const GdalScope gdal;
  TransformRelease release{keep_proj_offline_for(from.get())};
  if (!release.offline) release.offline = keep_proj_offline_for(to.get());
  CPLErrorReset();
  GdalTransform transform(OCTNewCoordinateTransformation(from.get(), to.get()), release);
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
  const GdalScope gdal;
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
