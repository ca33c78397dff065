#include "formats/terrain/grid_file.h"

#include <fmt/format.h>
#include <libdeflate.h>

#include <array>

#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "formats/terrain/raster_terrain.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"
#include "world/far_ground.h"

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

[[noreturn]] void fail_as_damaged(const std::filesystem::path& path) {
  fail_in_gdal(path.string() + ": it is cut short or damaged; copy it or make the city again");
}

/// A page's pixels, if it is ground as `write_grid` writes it for this origin.
std::optional<Grid> read_world_frame_posts(const GdalDataset& dataset,
                                           const std::filesystem::path& path,
                                           const LatLon& origin) {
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
    fail_as_damaged(path);
  }
  const auto on_earth = [](float up) { return up >= lowest_elevation && up <= highest_elevation; };
  if (!std::ranges::all_of(posts.values, on_earth)) return std::nullopt;
  return posts;
}

/// Numbers from 1. No side file is looked for.
GdalDataset open_tiff_page(const GdalDataset& first_page, int page) {
  const std::filesystem::path path = GDALGetDescription(first_page.get());
  constexpr std::array<const char*, 2> drivers{"GTiff", nullptr};
  const std::string own_name = path.filename();
  const std::array<const char*, 2> siblings{own_name.c_str(), nullptr};
  const std::string name = fmt::format("GTIFF_DIR:{}:{}", page, path.string());
  return GdalDataset(
      GDALOpenEx(name.c_str(), GDAL_OF_RASTER, drivers.data(), nullptr, siblings.data()));
}

/// GDAL reads a whole block to give one pixel.
bool has_small_blocks(const GdalDataset& page) {
  int width = 0;
  int height = 0;
  GDALGetBlockSize(GDALGetRasterBand(page.get(), 1), &width, &height);
  return std::max(width, height) <= most_terrain_posts;
}

std::vector<double> metadata_numbers(const GdalDataset& dataset, const char* item) {
  const char* text = GDALGetMetadataItem(dataset.get(), item, nullptr);
  return parse_numbers(text != nullptr ? text : "").value_or(std::vector<double>());
}

/// GDAL goes through a TIFF's pages only once, so this must be the first use of the dataset.
bool has_broken_page(const GdalDataset& dataset) {
  CPLErrorReset();
  GDALGetMetadata(dataset.get(), "SUBDATASETS");
  return CPLGetLastErrorType() == CE_Failure;
}

/// Empty if the file has no pages of rings: an older one, or a copy of the first page alone.
FarGround read_far_pages(const GdalDataset& first_page, const std::filesystem::path& path,
                         const LatLon& origin) {
  if (GDALGetMetadata(first_page.get(), "SUBDATASETS") == nullptr) return {};
  const GdalDataset second_page = open_tiff_page(first_page, 2);
  if (!second_page) fail_as_damaged(path);
  const auto count = metadata_number(second_page.get(), "FAR_RINGS");
  if (!count) return {};
  constexpr int most_rings = 16;
  const std::vector<double> known = metadata_numbers(second_page, "KNOWN_BOUNDS");
  if (!(*count >= 1 && *count <= most_rings) || known.size() != 4) fail_as_damaged(path);

  FarGround ground{.known = Box2(Vec2(known[0], known[1]), Vec2(known[2], known[3]))};
  for (const double level : metadata_numbers(second_page, "WATER_LEVELS")) {
    if (!(level >= lowest_elevation && level <= highest_elevation)) fail_as_damaged(path);
    ground.water_levels.push_back(static_cast<float>(level));
  }
  double posts = 0;
  for (int ring = 0; ring < *count; ++ring) {
    const GdalDataset page = open_tiff_page(first_page, ring + 2);
    if (page) posts += 1.0 * GDALGetRasterXSize(page.get()) * GDALGetRasterYSize(page.get());
    const bool readable = page && posts <= 1.0 * most_terrain_posts * most_terrain_posts &&
                          GDALGetRasterCount(page.get()) == 1 && has_small_blocks(page);
    auto grid = readable ? read_world_frame_posts(page, path, origin) : std::nullopt;
    if (!grid) fail_as_damaged(path);
    ground.rings.push_back(std::move(*grid));
  }
  ground.known = ground.known.intersection(post_bounds(ground.rings.back()));
  return ground;
}

/// `name` is the file's, for messages.
void create_tiff_page(const Grid& grid, const LatLon& origin, const std::filesystem::path& path,
                      const std::string& name, const char* unit, bool append,
                      const Settings& metadata) {
  const GdalScope gdal;
  const WorldFrame frame(origin);
  const std::array<const char*, 7> options{"COMPRESS=DEFLATE",
                                           "ZLEVEL=1",
                                           "PREDICTOR=3",
                                           "TILED=YES",
                                           "BIGTIFF=IF_SAFER",
                                           append ? "APPEND_SUBDATASET=YES" : nullptr,
                                           nullptr};
  CPLErrorReset();
  GdalDataset dataset(GDALCreate(driver_named("GTiff"), path.c_str(), grid.columns, grid.rows, 1,
                                 GDT_Float32, options.data()));
  if (!dataset) fail_in_gdal(name + ": cannot write it");
  std::array<double, 6> placement{grid.corner.x(), grid.spacing, 0, grid.bounds().max().y(), 0,
                                  -grid.spacing};
  GDALSetGeoTransform(dataset.get(), placement.data());
  GDALSetProjection(dataset.get(), frame.wkt().c_str());
  // The north edge less the height need not round back to the south edge.
  GDALSetMetadataItem(dataset.get(), "SOUTH_EDGE", number_text(grid.corner.y()).c_str(), nullptr);
  for (const auto& [item, value] : metadata) {
    GDALSetMetadataItem(dataset.get(), item.c_str(), value.c_str(), nullptr);
  }
  GDALSetRasterUnitType(GDALGetRasterBand(dataset.get(), 1), unit);
  if (!transfer_grid(GF_Write, dataset, grid)) fail_in_gdal(name + ": cannot write it");
  finish_dataset(std::move(dataset), name);
}

void write_tiff_page(const Grid& grid, const LatLon& origin, StagedFile& file, const char* unit,
                     bool append, const Settings& metadata) {
  file.write_with([&](const std::filesystem::path& staging) {
    create_tiff_page(grid, origin, staging, file.destination().string(), unit, append, metadata);
  });
}

}  // namespace

void require_geotiff_name(const std::filesystem::path& path) {
  const std::string extension = ending_of(path);
  if (extension != ".tif" && extension != ".tiff") {
    throw InputError("{}: this is written as a GeoTIFF; end its name in .tif", path.string());
  }
}

void write_grid(const Grid& grid, const LatLon& origin, StagedFile& file, const char* unit) {
  write_tiff_page(grid, origin, file, unit, false, {});
}

void write_terrain(const Terrain& terrain, const LatLon& origin, StagedFile& file) {
  write_grid(terrain.posts(), origin, file);
  const FarGround& ground = terrain.far_ground();
  const Box2 known = ground.known.merged(terrain.bounds());
  Settings metadata{{"FAR_RINGS", std::to_string(ground.rings.size())},
                    {"KNOWN_BOUNDS", fmt::format("{},{},{},{}", known.min().x(), known.min().y(),
                                                 known.max().x(), known.max().y())}};
  if (!ground.water_levels.empty()) {
    metadata.emplace_back("WATER_LEVELS", fmt::format("{}", fmt::join(ground.water_levels, ",")));
  }
  for (const Grid& ring : ground.rings) {
    write_tiff_page(ring, origin, file, "metre", true, metadata);
    metadata.clear();
  }
}

std::string terrain_checksum(const Terrain& terrain) {
  const Grid& posts = terrain.posts();
  const std::array<double, 4> place{posts.corner.x() + 0.0, posts.corner.y() + 0.0, posts.spacing,
                                    1.0 * posts.columns};
  const std::uint32_t of_place = libdeflate_crc32(0, place.data(), sizeof(place));
  return fmt::format("{:08x}", libdeflate_crc32(of_place, posts.values.data(),
                                                posts.values.size() * sizeof(float)));
}

Terrain read_city_terrain(const std::filesystem::path& path, const City& city) {
  const GdalScope gdal;
  const GdalDataset dataset = open_raster(path, NamedBy::city_file);
  const bool broken = has_broken_page(dataset);
  if (auto posts = read_world_frame_posts(dataset, path, city.origin)) {
    if (broken) fail_as_damaged(path);
    FarGround far_ground = read_far_pages(dataset, path, city.origin);
    try {
      return {std::move(*posts), std::move(far_ground)};
    } catch (const InputError& error) {
      throw InputError(
          "{}: {}; make the city again, or keep the first page alone with gdal_translate",
          path.string(), error.message());
    }
  }
  Warnings filled;
  const ElevationSource source({path}, {.from_city_file = true}, filled);
  return raster_terrain(source, city.origin, city.bounds(), std::nullopt, filled);
}

}  // namespace spokecity
