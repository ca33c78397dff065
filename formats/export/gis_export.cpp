#include "formats/export/gis_export.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <ogr_api.h>

#include <array>
#include <memory>

#include "formats/export/antimeridian.h"
#include "formats/export/gis_features.h"
#include "formats/files/file_io.h"
#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "world/far_ground.h"

namespace spokecity {
namespace {

OGRGeometryH ogr_points(OGRwkbGeometryType type, const Polyline& points) {
  OGRGeometryH geometry = OGR_G_CreateGeometry(type);
  for (const Vec2& point : points) OGR_G_AddPoint_2D(geometry, point.x(), point.y());
  return geometry;
}

/// The caller owns it. Null for a feature that has none.
OGRGeometryH ogr_geometry(const GisFeature& feature) {
  if (const auto* point = std::get_if<Vec2>(&feature.geometry))
    return ogr_points(wkbPoint, {*point});
  if (const auto* line = std::get_if<Polyline>(&feature.geometry)) {
    return ogr_points(wkbLineString, *line);
  }
  const auto* polygon = std::get_if<Polygon>(&feature.geometry);
  if (polygon == nullptr) return nullptr;
  OGRGeometryH geometry = OGR_G_CreateGeometry(wkbPolygon);
  OGR_G_AddGeometryDirectly(geometry, ogr_points(wkbLinearRing, polygon->outer));
  for (const Ring& hole : polygon->holes) {
    OGR_G_AddGeometryDirectly(geometry, ogr_points(wkbLinearRing, hole));
  }
  OGR_G_CloseRings(geometry);
  return geometry;
}

/// Writes one dataset, and names it in every failure.
class GisWriter {
 public:
  /// One that is `geographic` has longitudes and latitudes, and its features' ids are their own.
  GisWriter(GDALDatasetH dataset, const World& world, std::string name, bool geographic)
      : dataset_(dataset), name_(std::move(name)) {
    check(dataset != nullptr);
    crs_ = crs_from_text(WorldFrame(world.city.origin).wkt());
    if (!geographic) return;
    GdalCrs earth = crs_from_text("WGS84");
    to_degrees_ = transform_between(crs_, earth);
    crs_ = std::move(earth);
  }

  void check(bool succeeded) const {
    if (!succeeded) fail_in_gdal(name_ + ": cannot write it");
  }

  GDALDatasetH dataset() const { return dataset_.get(); }

  void write_terrain(const Grid& posts) const {
    std::array<double, 6> placement{posts.corner.x(), posts.spacing, 0, posts.bounds().max().y(), 0,
                                    -posts.spacing};
    check(GDALSetGeoTransform(dataset(), placement.data()) == CE_None);
    check(GDALSetSpatialRef(dataset(), crs_.get()) == CE_None);
    for (int line = 0; line < posts.rows; ++line) {
      auto* row = const_cast<float*>(&posts.values[posts.index(0, posts.rows - 1 - line)]);
      check(GDALRasterIO(GDALGetRasterBand(dataset(), 1), GF_Write, 0, line, posts.columns, 1, row,
                         posts.columns, 1, GDT_Float32, 0, 0) == CE_None);
    }
    GDALFlushCache(dataset());
  }

  OGRLayerH add_table(const char* name, OGRwkbGeometryType type, CSLConstList options) const {
    OGRLayerH table = GDALDatasetCreateLayer(dataset(), name, crs_.get(), type, options);
    check(table != nullptr);
    return table;
  }

  /// Those that the table lacks.
  void add_fields(OGRLayerH table, const std::vector<GisField>& fields) const {
    constexpr std::array types{OFTInteger, OFTReal, OFTString};
    for (const auto& [name, type] : fields) {
      if (OGR_L_FindFieldIndex(table, name, TRUE) >= 0) continue;
      const std::unique_ptr<void, GdalRelease<OGR_Fld_Destroy>> field(
          OGR_Fld_Create(name, types.at(static_cast<std::size_t>(type))));
      check(OGR_L_CreateField(table, field.get(), FALSE) == OGRERR_NONE);
    }
  }

  void add_features(OGRLayerH table, const GisLayer& layer) const {
    std::vector<int> columns;
    columns.reserve(layer.fields.size());
    for (const GisField& field : layer.fields) {
      columns.push_back(OGR_L_FindFieldIndex(table, field.name, TRUE));
    }
    const int layer_column = OGR_L_FindFieldIndex(table, "layer", TRUE);
    const int id_column = OGR_L_FindFieldIndex(table, "id", TRUE);
    for (std::size_t index = 0; index < layer.size; ++index) {
      const GisFeature feature = layer.feature(index);
      const GdalFeature row(OGR_F_Create(OGR_L_GetLayerDefn(table)));
      if (layer_column >= 0) OGR_F_SetFieldString(row.get(), layer_column, layer.name);
      for (std::size_t i = 0; i < columns.size(); ++i) {
        set_field(row.get(), columns[i], feature.values.at(i));
      }
      if (to_degrees_) OGR_F_SetFID(row.get(), OGR_F_GetFieldAsInteger(row.get(), id_column));
      if (GdalGeometry geometry{ogr_geometry(feature)}) {
        if (to_degrees_) geometry = in_degrees(std::move(geometry));
        OGR_F_SetGeometryDirectly(row.get(), geometry.release());
      }
      check(OGR_L_CreateFeature(table, row.get()) == OGRERR_NONE);
    }
  }

  void finish() { finish_dataset(std::move(dataset_), name_); }

 private:
  GdalGeometry in_degrees(GdalGeometry geometry) const {
    // A line that is straight in the world frame bends in longitude and latitude: over 200 m, by
    // about a millimetre.
    OGR_G_Segmentize(geometry.get(), 200);
    check(OGR_G_Transform(geometry.get(), to_degrees_.get()) == OGRERR_NONE);
    return cut_at_antimeridian(std::move(geometry));
  }

  static void set_field(OGRFeatureH row, int column, const GisValue& value) {
    if (const auto* whole = std::get_if<Id>(&value)) {
      OGR_F_SetFieldInteger(row, column, static_cast<int>(*whole));
    } else if (const auto* real = std::get_if<double>(&value)) {
      OGR_F_SetFieldDouble(row, column, *real);
    } else if (const auto* text = std::get_if<std::string_view>(&value)) {
      OGR_F_SetFieldString(row, column, std::string(*text).c_str());
    } else if (const auto* owned = std::get_if<std::string>(&value)) {
      OGR_F_SetFieldString(row, column, owned->c_str());
    }
  }

  GdalCrs crs_;
  GdalTransform to_degrees_;  ///< Null unless it is geographic.
  GdalDataset dataset_;
  std::string name_;
};

}  // namespace

void write_geopackage(const World& world, const MovingTargets& targets,
                      const std::filesystem::path& path) {
  const GdalScope gdal;
  StagedFile file(path);
  // The time of writing would make the bytes differ from run to run.
  const CPLConfigOptionSetter date("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z", false);
  const Grid posts = posts_covering(
      world.terrain, extent_of(world.city).intersection(whole_bounds(world.terrain)));
  constexpr std::array<const char*, 2> options{"RASTER_TABLE=terrain", nullptr};
  GisWriter writer(GDALCreate(driver_named("GPKG"), absolute(file.staging_path()).c_str(),
                              posts.columns, posts.rows, 1, GDT_Float32, options.data()),
                   world, path.string(), false);
  writer.write_terrain(posts);
  writer.check(GDALDatasetStartTransaction(writer.dataset(), FALSE) == OGRERR_NONE);
  for (const GisLayer& layer : gis_layers(world, targets)) {
    constexpr std::array types{wkbPoint, wkbLineString, wkbPolygon};
    OGRLayerH table =
        writer.add_table(layer.name, types.at(static_cast<std::size_t>(layer.shape)), nullptr);
    writer.add_fields(table, layer.fields);
    writer.add_features(table, layer);
  }
  writer.check(GDALDatasetCommitTransaction(writer.dataset()) == OGRERR_NONE);
  writer.finish();
  file.commit();
}

void write_geojson(const World& world, const MovingTargets& targets,
                   const std::filesystem::path& path) {
  const GdalScope gdal;
  StagedFile file(path);
  // The driver does not notice a full disk, so it writes to memory.
  const std::string name = "/vsimem/" + file.staging_path().filename().string();
  const std::unique_ptr<const char, decltype(&VSIUnlink)> in_memory(name.c_str(), &VSIUnlink);
  GisWriter writer(GDALCreate(driver_named("GeoJSON"), name.c_str(), 0, 0, 0, GDT_Unknown, nullptr),
                   world, path.string(), true);
  // Eight decimals of a degree are a millimetre.
  constexpr std::array<const char*, 4> options{"RFC7946=YES", "COORDINATE_PRECISION=8",
                                               "SIGNIFICANT_FIGURES=15", nullptr};
  OGRLayerH table = writer.add_table(world.city.name.empty() ? "city" : world.city.name.c_str(),
                                     wkbUnknown, options.data());
  const std::vector<GisLayer> layers = gis_layers(world, targets);
  writer.add_fields(table, {{"layer", GisType::text}});
  for (const GisLayer& layer : layers) writer.add_fields(table, layer.fields);
  for (const GisLayer& layer : layers) writer.add_features(table, layer);
  writer.finish();

  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(name.c_str(), &size, FALSE);
  const std::string_view text(reinterpret_cast<const char*>(bytes), size);
  constexpr std::size_t piece = 1 << 20;
  for (std::size_t done = 0; done < text.size(); done += piece)
    file.write(text.substr(done, piece));
  file.commit();
}

}  // namespace spokecity
