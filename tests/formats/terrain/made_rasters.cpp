#include "tests/formats/terrain/made_rasters.h"

#include <gtest/gtest.h>

namespace spokecity {

std::string write_raster(const std::filesystem::path& path, const MadeRaster& raster) {
  const GdalCrs crs = crs_from_text(raster.crs);
  const GdalCrs frame =
      crs_from_text(fmt::format("+proj=tmerc +lat_0={} +lon_0={} +k=1 +datum=WGS84",
                                raster.origin.latitude, raster.origin.longitude));
  const Vec2 corner =
      transform_point(transform_between(frame, crs), {0, 0}) - raster.steps * raster.origin_pixel;
  std::vector<Vec2> points;
  for (int row = 0; row < raster.side; ++row) {
    for (int column = 0; column < raster.side; ++column) {
      points.emplace_back(corner + raster.steps * Vec2(column + 0.5, row + 0.5));
    }
  }
  transform_points(transform_between(crs, frame), points);
  std::vector<double> values(points.size());
  std::ranges::transform(points, values.begin(), raster.stored ? raster.stored : tilted_plane);

  const GdalDataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), raster.side,
                                       raster.side, 1, raster.type, nullptr));
  std::array terms{corner.x(), raster.steps(0, 0), raster.steps(0, 1),
                   corner.y(), raster.steps(1, 0), raster.steps(1, 1)};
  GDALSetGeoTransform(dataset.get(), terms.data());
  GDALSetSpatialRef(dataset.get(), crs.get());
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  if (raster.finish) raster.finish(dataset.get(), band);
  EXPECT_EQ(GDALRasterIO(band, GF_Write, 0, 0, raster.side, raster.side, values.data(), raster.side,
                         raster.side, GDT_Float64, 0, 0),
            CE_None);
  return path.string();
}

double tilted_plane(const Vec2& point) {
  return 500 + 0.1 * point.x() - 0.04 * point.y();
}

double worst_error(const Terrain& terrain, const std::function<double(const Vec2&)>& truth) {
  double worst = 0;
  for (int north = -200; north <= 200; north += 10) {
    for (int east = -200; east <= 200; east += 10) {
      const double error =
          std::abs(terrain.height_at(Vec2(east, north)) - truth(Vec2(east, north)));
      worst = std::isnan(error) ? INFINITY : std::max(worst, error);
    }
  }
  return worst;
}

std::string origin_text(const LatLon& origin) {
  return fmt::format("{},{}", origin.latitude, origin.longitude);
}

Ground ground_for(const Settings& settings, Warnings& warnings, double size) {
  return make_ground(options_from<GroundOptions>(settings, {{BuiltInTerrain::hills}}),
                     grown(Box2(Vec2(0, 0)), size / 2), 1, warnings);
}

Ground ground_for(const Settings& settings, double size) {
  Warnings warnings;
  return ground_for(settings, warnings, size);
}

}  // namespace spokecity
