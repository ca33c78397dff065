#include "formats/terrain/grid_file.h"

#include <array>

#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "formats/terrain/raster_terrain.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// A side of a terrain file that is used as it is; a larger one is resampled.
constexpr int most_terrain_posts = 8192;

/// Reads or writes a whole band, whose first row is the grid's last.
bool transfer_grid(GDALRWFlag direction, const GdalDataset& dataset, const Grid& grid) {
  auto* north = const_cast<float*>(&grid.values[grid.index(0, grid.rows - 1)]);
  const auto row_bytes = static_cast<GSpacing>(sizeof(float)) * grid.columns;
  return GDALRasterIOEx(GDALGetRasterBand(dataset.get(), 1), direction, 0, 0, grid.columns,
                        grid.rows, north, grid.columns, grid.rows, GDT_Float32, sizeof(float),
                        -row_bytes, nullptr) == CE_None;
}

/// The file's pixels, if it is ground as `write_grid` writes it for this origin.
std::optional<Grid> read_world_frame_posts(const std::filesystem::path& path,
                                           const LatLon& origin) {
  const GdalScope gdal;
  const GdalDataset dataset = open_raster(path, NamedBy::city_file);
  const auto south = metadata_number(dataset.get(), "SOUTH_EDGE");
  const int columns = GDALGetRasterXSize(dataset.get());
  const int rows = GDALGetRasterYSize(dataset.get());
  std::array<double, 6> terms{};
  GDALGetGeoTransform(dataset.get(), terms.data());
  const double spacing = terms[1];
  // A tool that crops or warps the file keeps its metadata, but not in step with its rows.
  const bool as_written = south && terms[2] == 0 && terms[4] == 0 && terms[5] == -spacing &&
                          std::abs(terms[3] - rows * spacing - *south) < 1e-6;
  const bool usable = spacing >= 0.1 && spacing <= widest_extent && std::min(columns, rows) >= 2 &&
                      std::max(columns, rows) <= most_terrain_posts &&
                      std::abs(terms[0]) + std::abs(terms[3]) <= 4 * farthest_coordinate;
  if (!as_written || !usable) return std::nullopt;

  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  const GdalCrs crs = crs_copy(GDALGetSpatialRef(dataset.get()));
  if (!crs || OSRIsSame(crs.get(), crs_from_text(WorldFrame(origin).wkt()).get()) == 0 ||
      GDALGetMaskFlags(band) != GMF_ALL_VALID || GDALGetRasterScale(band, nullptr) != 1 ||
      GDALGetRasterOffset(band, nullptr) != 0 ||
      std::string_view(GDALGetRasterUnitType(band)) != "metre") {
    return std::nullopt;
  }
  Grid posts({terms[0], *south}, spacing, columns, rows);
  if (!transfer_grid(GF_Read, dataset, posts)) {
    fail_in_gdal(path.string() + ": it is cut short or damaged; copy it or make the city again");
  }
  const auto on_earth = [](float up) { return up >= lowest_elevation && up <= highest_elevation; };
  if (!std::ranges::all_of(posts.values, on_earth)) return std::nullopt;
  return posts;
}

}  // namespace

void require_geotiff_name(const std::filesystem::path& path) {
  const std::string extension = ending_of(path);
  if (extension != ".tif" && extension != ".tiff") {
    throw InputError("{}: this is written as a GeoTIFF; end its name in .tif", path.string());
  }
}

void write_grid(const Grid& grid, const LatLon& origin, StagedFile& file, const char* unit) {
  const GdalScope gdal;
  const WorldFrame frame(origin);
  constexpr std::array<const char*, 6> options{
      "COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=3", "TILED=YES", "BIGTIFF=IF_SAFER", nullptr};
  CPLErrorReset();
  GdalDataset dataset(GDALCreate(driver_named("GTiff"), absolute(file.staging_path()).c_str(),
                                 grid.columns, grid.rows, 1, GDT_Float32, options.data()));
  if (!dataset) fail_in_gdal("cannot write the GeoTIFF");
  std::array<double, 6> placement{grid.corner.x(), grid.spacing, 0, grid.bounds().max().y(), 0,
                                  -grid.spacing};
  GDALSetGeoTransform(dataset.get(), placement.data());
  GDALSetProjection(dataset.get(), frame.wkt().c_str());
  // The north edge less the height need not round back to the south edge.
  GDALSetMetadataItem(dataset.get(), "SOUTH_EDGE", number_text(grid.corner.y()).c_str(), nullptr);
  GDALSetRasterUnitType(GDALGetRasterBand(dataset.get(), 1), unit);
  if (!transfer_grid(GF_Write, dataset, grid)) fail_in_gdal("cannot write the GeoTIFF");
  finish_dataset(std::move(dataset), "the GeoTIFF");
}

Terrain read_city_terrain(const std::filesystem::path& path, const City& city) {
  if (auto posts = read_world_frame_posts(path, city.origin)) return Terrain(std::move(*posts));
  Warnings filled;
  const ElevationSource source({path}, {.from_city_file = true}, filled);
  return raster_terrain(source, city.origin, city.bounds(), std::nullopt, filled);
}

}  // namespace spokecity
