#pragma once

#include <functional>

#include "formats/gdal/gdal_access.h"
#include "pipeline/cities/ground.h"

namespace spokecity {

/// A raster for a test to write.
struct MadeRaster {
  LatLon origin{46.872, -113.994};  ///< Of the world frame that `stored` is in.
  std::string crs = "EPSG:32611";
  Eigen::Matrix2d steps = Vec2(30, -30).asDiagonal();  ///< Of one pixel across and one down.
  int side = 80;
  Vec2 origin_pixel{40, 40};
  std::function<double(const Vec2& point)> stored;
  GDALDataType type = GDT_Float32;
  std::function<void(GDALDatasetH, GDALRasterBandH)> finish;
};

/// As a GeoTIFF; returns its path.
std::string write_raster(const std::filesystem::path& path, const MadeRaster& raster);

/// Bilinear interpolation gives a plane back, so the true ground is known everywhere.
double tilted_plane(const Vec2& point);

/// The greatest difference at any post under a 400 m city.
double worst_error(const Terrain& terrain, const std::function<double(const Vec2&)>& truth);

std::string origin_text(const LatLon& origin);

/// `make_ground` for a square city.
Ground ground_for(const Settings& settings, Warnings& warnings, double size = 400);
Ground ground_for(const Settings& settings, double size = 400);

}  // namespace spokecity
