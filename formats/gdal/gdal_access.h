#pragma once

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/gdal/gdal_scope.h"
#include "world/geometry/vectors.h"

// GDAL's C interface as all of `formats` uses it: silent, off the network, and with owned handles.
// Whoever calls GDAL itself holds a GdalScope. Include it from .cpp files and private headers only.
namespace spokecity {

/// Throws InputError if the process has no such driver.
GDALDriverH driver_named(const char* name);

/// Throws InputError: "`problem` (GDAL's last message on this thread)".
[[noreturn]] void fail_in_gdal(const std::string& problem);

/// Closing can write and fail, and may come long after the scope that opened the dataset.
void close_dataset(GDALDatasetH dataset);

template <auto Release>
struct GdalRelease {
  void operator()(void* handle) const { Release(handle); }
};
using GdalDataset = std::unique_ptr<void, GdalRelease<close_dataset>>;
using GdalFeature = std::unique_ptr<void, GdalRelease<OGR_F_Destroy>>;
using GdalGeometry = std::unique_ptr<void, GdalRelease<OGR_G_DestroyGeometry>>;
using GdalCrs = std::unique_ptr<void, GdalRelease<OSRRelease>>;

struct TransformRelease {
  std::shared_ptr<void> offline;  ///< Keeps PROJ from downloading a grid for the transform.
  void operator()(void* handle) const { OCTDestroyCoordinateTransformation(handle); }
};
using GdalTransform = std::unique_ptr<void, TransformRelease>;

/// Who chose a file.
enum class NamedBy {
  user,      ///< Any local format, with its side files.
  city_file  ///< Perhaps a stranger: only GeoTIFF, PNG and JPEG that lead to no other dataset.
};

/// Both open a local file to read, or throw InputError. `options` are the driver's, as "KEY=VALUE".
GdalDataset open_raster(const std::filesystem::path& path, NamedBy named_by);
GdalDataset open_vector(const std::filesystem::path& path,
                        const std::vector<std::string>& options = {});

/// GDAL's short name for the dataset's format, such as "GTiff".
std::string_view driver_name_of(const GdalDataset& dataset);

/// Nothing if a dataset or a band has no such item, or it is not a number.
std::optional<double> metadata_number(GDALMajorObjectH object, const char* item,
                                      const char* domain = nullptr);

/// Of a point, a line or a ring, without their heights.
std::vector<Vec2> points_of_geometry(OGRGeometryH geometry);

/// Closes a dataset that was written, and throws InputError if it did not all reach the disk.
void finish_dataset(GdalDataset dataset, const std::string& name);

/// From "EPSG:32611", WKT or a PROJ string, or throws InputError. Like every CRS here, its x is
/// east or longitude.
GdalCrs crs_from_text(const std::string& text);

/// A copy of a dataset's or a layer's CRS; null if that is null or has no place on the Earth.
GdalCrs crs_copy(OGRSpatialReferenceH crs);

/// Throws InputError if PROJ knows no way. A transform is for one thread at a time.
GdalTransform transform_between(const GdalCrs& from, const GdalCrs& to);

/// A point that has no place in the other CRS becomes NaN.
void transform_points(const GdalTransform& transform, std::vector<Vec2>& points);
Vec2 transform_point(const GdalTransform& transform, const Vec2& point);

}  // namespace spokecity
