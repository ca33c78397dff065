#include <fmt/format.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "formats/gdal/gdal_access.h"
#include "tests/app/export/readers.h"

namespace spokecity {
namespace {

void read_ogr_points(OGRGeometryH geometry, std::vector<Polyline>& rings) {
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
    read_ogr_points(OGR_G_GetGeometryRef(geometry, i), rings);
  }
  if (OGR_G_GetGeometryCount(geometry) > 0) return;
  Polyline& points = rings.emplace_back(OGR_G_GetPointCount(geometry));
  for (int i = 0; i < std::ssize(points); ++i)
    points[i] = {OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i)};
}

}  // namespace

std::vector<OgrFeature> read_with_ogr(const std::filesystem::path& file, const LatLon& origin) {
  const GdalDataset dataset = open_vector(file);
  const GdalCrs earth = crs_from_text("EPSG:4326");
  const GdalTransform to_world = transform_between(
      earth, crs_from_text(fmt::format("+proj=tmerc +lat_0={} +lon_0={} +k=1 +datum=WGS84",
                                       origin.latitude, origin.longitude)));
  std::vector<OgrFeature> features;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    const GdalTransform to_earth = transform_between(crs_copy(OGR_L_GetSpatialRef(layer)), earth);
    while (OGRFeatureH row = OGR_L_GetNextFeature(layer)) {
      OgrFeature& feature = features.emplace_back();
      feature.fields["layer"] = OGR_L_GetName(layer);
      for (int field = 0; field < OGR_F_GetFieldCount(row); ++field) {
        if (OGR_F_IsFieldSetAndNotNull(row, field) == 0) continue;
        feature.fields[OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(row, field))] =
            OGR_F_GetFieldAsString(row, field);
      }
      read_ogr_points(OGR_F_GetGeometryRef(row), feature.rings);
      for (Polyline& ring : feature.rings) {
        transform_points(to_earth, ring);
        transform_points(to_world, ring);
      }
      OGR_F_Destroy(row);
    }
  }
  return features;
}

Terrain read_terrain_with_gdal(const std::filesystem::path& file) {
  const GdalDataset dataset = open_raster(file, NamedBy::user);
  std::array<double, 6> placement{};
  GDALGetGeoTransform(dataset.get(), placement.data());
  const int rows = GDALGetRasterYSize(dataset.get());
  Grid posts({placement[0], placement[3] + rows * placement[5]}, placement[1],
             GDALGetRasterXSize(dataset.get()), rows);
  for (int line = 0; line < rows; ++line) {
    if (GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read, 0, line, posts.columns, 1,
                     &posts.at(0, rows - 1 - line), posts.columns, 1, GDT_Float32, 0,
                     0) != CE_None) {
      throw std::runtime_error("GDAL cannot read the terrain");
    }
  }
  return Terrain(std::move(posts));
}

}  // namespace spokecity
