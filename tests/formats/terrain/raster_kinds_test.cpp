#include <cpl_string.h>
#include <gdalwarper.h>
#include <gmock/gmock.h>

#include "formats/gdal/world_frame.h"
#include "tests/formats/terrain/made_rasters.h"
#include "tests/support/data_files.h"
#include "tests/support/refusal.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class RasterKinds : public testing::Test {
 protected:
  /// The worst error of the ground from a raster of `tilted_plane`.
  double error_of(const MadeRaster& raster, Settings settings = {}) {
    settings.emplace_back("terrain", write_raster(folder / "dem.tif", raster));
    settings.emplace_back("origin", origin_text(raster.origin));
    return worst_error(ground_for(settings, warnings).terrain, tilted_plane);
  }

  ScratchFolder folder;
  Warnings warnings;
};

Eigen::Matrix2d north_up(double across, double down) {
  return Vec2(across, -down).asDiagonal();
}

TEST_F(RasterKinds, EveryGridGivesTheSameGround) {
  const std::map<std::string, MadeRaster> kinds{
      {"UTM", {}},
      {"degrees", {.crs = "EPSG:4326", .steps = north_up(4e-4, 3e-4)}},
      {"Svalbard", {{78.22, 15.63}, "EPSG:4326", north_up(2e-3, 3e-4)}},
      {"polar stereographic", {{-89.999, 40}, "EPSG:3031"}},
      {"southern UTM", {{-33.92, 18.42}, "EPSG:32734"}},
      {"past 180", {{-16.8, 179.9995}, "EPSG:4326", north_up(3e-4, 3e-4)}},
      {"before -180", {{-16.8, -179.9995}, "EPSG:4326", north_up(3e-4, 3e-4)}},
      {"UTM across 180", {{-16.8, 179.9995}, "EPSG:32760"}},
      {"Web Mercator", {{60.17, 24.94}, "EPSG:3857", north_up(60, 60)}},
      {"northing first", {{52.2, 21}, "EPSG:2180"}},
      {"another datum", {{51.5, -0.12}, "EPSG:27700"}},
      {"rotated", {.steps = Eigen::Rotation2Dd(0.6).matrix() * north_up(30, 30)}},
      {"south-up", {.steps = north_up(30, -30)}},
      {"oblong pixels", {.steps = north_up(12, 45)}},
      {"fine", {.steps = north_up(2, 2), .side = 240, .origin_pixel = {120, 120}}}};
  for (const auto& [name, raster] : kinds) EXPECT_LT(error_of(raster), 0.005) << name;
}

TEST_F(RasterKinds, TheHeightUnitDoesNotFollowFromTheGrids) {
  MadeRaster raster{{40.7, -74}, "EPSG:2263", north_up(100, 100)};
  EXPECT_THAT(refusal_of([&] { error_of(raster); }), HasSubstr("give --z-unit"));
  EXPECT_LT(error_of(raster, {{"z-unit", "m"}}), 0.001);

  raster.stored = [](const Vec2& point) { return tilted_plane(point) * 3937 / 1200; };
  EXPECT_LT(error_of(raster, {{"z-unit", "us-ft"}}), 0.0003);
  EXPECT_GT(error_of(raster, {{"z-unit", "ft"}}), 0.0009);
  raster.crs = "EPSG:2263+6360";
  EXPECT_LT(error_of(raster), 0.0003);
}

TEST_F(RasterKinds, ADeclaredUnitWinsOverTheFlagWithANote) {
  const MadeRaster raster{.stored = [](const Vec2& point) { return tilted_plane(point) / 0.3048; },
                          .finish = [](auto, auto band) { GDALSetRasterUnitType(band, "Feet"); }};
  EXPECT_LT(error_of(raster, {{"z-unit", "m"}}), 0.001);
  EXPECT_THAT(shown(warnings), testing::Contains(HasSubstr("--z-unit is not used")));
}

TEST_F(RasterKinds, ScaleAndOffsetApply) {
  const MadeRaster raster{
      .stored = [](const Vec2& point) { return (tilted_plane(point) - 300) / 0.01; },
      .type = GDT_UInt16,
      .finish =
          [](auto, auto band) {
            GDALSetRasterScale(band, 0.01);
            GDALSetRasterOffset(band, 300);
          }};
  EXPECT_LT(error_of(raster), 0.006);
}

TEST_F(RasterKinds, HeightsThatNoLandHasAreRefused) {
  const MadeRaster centimetres{
      .stored = [](const Vec2& point) { return tilted_plane(point) * 100; }};
  EXPECT_THAT(refusal_of([&] { error_of(centimetres); }), HasSubstr("--z-scale"));
  EXPECT_LT(error_of(centimetres, {{"z-scale", "0.01"}}), 0.001);
}

/// `tilted_plane` in three bands, as `pack` makes a number of 24 bits of it.
std::string write_packed_raster(const std::filesystem::path& path, GDALDataType type,
                                const char* photometric,
                                const std::function<double(double height)>& pack) {
  const GdalDataset plain = open_raster(write_raster(path.string() + ".plain", {}), NamedBy::user);
  constexpr int side = 80;
  std::vector<double> heights(side * side);
  EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(plain.get(), 1), GF_Read, 0, 0, side, side,
                         heights.data(), side, side, GDT_Float64, 0, 0),
            CE_None);
  std::vector<std::uint8_t> colors;
  for (const double height : heights) {
    for (const int shift : {16, 8, 0}) colors.push_back(std::lround(pack(height)) >> shift & 255);
  }
  const std::array<const char*, 2> options{photometric, nullptr};
  const GdalDataset packed(
      GDALCreate(driver_named("GTiff"), path.c_str(), side, side, 3, type, options.data()));
  std::array<double, 6> terms{};
  GDALGetGeoTransform(plain.get(), terms.data());
  GDALSetGeoTransform(packed.get(), terms.data());
  GDALSetSpatialRef(packed.get(), GDALGetSpatialRef(plain.get()));
  EXPECT_EQ(GDALDatasetRasterIO(packed.get(), GF_Write, 0, 0, side, side, colors.data(), side, side,
                                GDT_Byte, 3, nullptr, 3, 0, 1),
            CE_None);
  return path.string();
}

TEST_F(RasterKinds, HeightsPackedIntoColoursAreDecodedAndAPictureIsRefused) {
  Random random(6, "photograph");
  for (const auto& [type, marks] : {std::pair(GDT_Byte, "PHOTOMETRIC=RGB"),
                                    {GDT_Byte, "PHOTOMETRIC=MINISBLACK"},
                                    {GDT_UInt16, "PHOTOMETRIC=RGB"}}) {
    const auto error = [&, type = type, marks = marks](const std::function<double(double)>& pack) {
      warnings.clear();
      const Settings settings{
          {"terrain", write_packed_raster(folder / "rgb.tif", type, marks, pack)},
          {"origin", "46.872,-113.994"}};
      return worst_error(ground_for(settings, warnings).terrain, tilted_plane);
    };
    EXPECT_LT(error([](double height) { return (height + 10'000) * 10; }), 0.051);
    EXPECT_THAT(shown(warnings), testing::ElementsAre(HasSubstr("Terrain-RGB")));
    EXPECT_LT(error([](double height) { return (height + 32'768) * 256; }), 0.003);
    EXPECT_THAT(shown(warnings), testing::ElementsAre(HasSubstr("Terrarium")));
    // Its reds are all within Terrarium's range.
    const auto photograph = [&](double) { return random.uniform(120 << 16, 130 << 16); };
    EXPECT_THAT(refusal_of([&] { error(photograph); }), HasSubstr("colour picture"));
  }
}

TEST_F(RasterKinds, AnUndeclaredVoidIsFilledOrNoted) {
  const auto error_with = [&](double value, double radius) {
    warnings.clear();
    return error_of({.stored = [&](const Vec2& point) {
      return point.norm() < radius ? value : tilted_plane(point);
    }});
  };
  for (const double value : {-999.0, -99.0, -999.9, -8888.0}) {
    for (const double radius : {25, 120}) {
      EXPECT_LT(error_with(value, radius), 3) << value;
      EXPECT_THAT(shown(warnings), testing::Contains(HasSubstr("voids under the city"))) << value;
    }
  }
  // The sea, or a tower.
  for (const double value : {0, 999}) {
    EXPECT_GT(error_with(value, 120), 400);
    EXPECT_THAT(shown(warnings), testing::Contains(HasSubstr(fmt::format("of {} m from", value))));
  }
  EXPECT_GT(error_with(-1000, 1e9), 1000);
  EXPECT_THAT(shown(warnings), testing::Contains(HasSubstr("lower than any land")));
}

TEST_F(RasterKinds, DepthsAreHeightsBelowZero) {
  const auto depth = [](const Vec2& point) { return -tilted_plane(point); };
  EXPECT_LT(error_of({.crs = "EPSG:32611+5715", .stored = depth}), 0.001);
  EXPECT_THAT(shown(warnings), testing::ElementsAre(HasSubstr("read as depths")));
  EXPECT_LT(error_of({.crs = "EPSG:32611+5714"}), 0.001);
  const auto point_down = [](auto, auto band) {
    GDALSetMetadataItem(band, "positive", "down", nullptr);
  };
  EXPECT_LT(error_of({.stored = depth, .finish = point_down}), 0.001);
}

TEST_F(RasterKinds, APointCloudIsToldHowToBecomeARaster) {
  for (const auto& file : {folder.write("tile.bin", "LASF" + std::string(400, '\0')),
                           folder.write("scan.ply", "ply\nformat ascii 1.0\n")}) {
    EXPECT_THAT(refusal_of([&] { ground_for({{"terrain", file}}); }), HasSubstr("pdal translate"));
  }
}

TEST_F(RasterKinds, TilesJoinWithoutASeam) {
  for (const int overlap : {0, 1}) {
    Settings settings{{"origin", "46.872,-113.994"}};
    for (const Vec2& corner : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 0), Vec2(1, 1)}) {
      const auto path = folder / fmt::format("{}.tif", settings.size());
      settings.emplace_back(
          "terrain", write_raster(path, {.side = 40 + overlap, .origin_pixel = 40 * corner}));
    }
    EXPECT_LT(worst_error(ground_for(settings, warnings).terrain, tilted_plane), 0.001) << overlap;
  }
  EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(RasterKinds, TilesJoinAcrossTheAntimeridian) {
  MadeRaster west{{-16.8, 180}, "EPSG:4326", north_up(3e-4, 3e-4), 80, {80, 40}};
  MadeRaster east{{-16.8, -180}, "EPSG:4326", north_up(3e-4, 3e-4), 80, {0, 40}};
  const Ground ground = ground_for({{"terrain", write_raster(folder / "w.tif", west)},
                                    {"terrain", write_raster(folder / "e.tif", east)},
                                    {"origin", "-16.8,180"}});
  EXPECT_LT(worst_error(ground.terrain, tilted_plane), 0.001);
}

TEST_F(RasterKinds, AGridWithNoCrsAsksForOne) {
  const auto file = folder
                        .write("grid.asc",
                               "ncols 2\nnrows 2\nxllcorner 9.99\nyllcorner 49.99\ncellsize 0.01\n"
                               "10 20\n30 40\n")
                        .string();
  EXPECT_THAT(refusal_of([&] { ground_for({{"terrain", file}}); }), HasSubstr("--crs EPSG:4326"));
  const Ground placed = ground_for({{"terrain", file}, {"crs", "EPSG:4326"}, {"origin", "50,10"}});
  EXPECT_NEAR(placed.terrain.height_at({0, 0}), 25, 1e-4);
  const Ground laid = ground_for({{"terrain", file}, {"pixel-size", "200"}});
  EXPECT_NEAR(laid.terrain.height_at({-100, 100}), 10, 1e-4);
}

TEST_F(RasterKinds, ASixteenBitPngNeedsItsPixelSizeAndScale) {
  const GdalScope gdal;
  const GdalDataset levels(
      GDALCreate(GDALGetDriverByName("MEM"), "", 2, 2, 1, GDT_UInt16, nullptr));
  std::array<std::uint16_t, 4> values{1000, 60000, 300, 40000};
  ASSERT_EQ(GDALRasterIO(GDALGetRasterBand(levels.get(), 1), GF_Write, 0, 0, 2, 2, values.data(), 2,
                         2, GDT_UInt16, 0, 0),
            CE_None);
  const std::string file = folder / "height.png";
  GDALClose(GDALCreateCopy(GDALGetDriverByName("PNG"), file.c_str(), levels.get(), 0, nullptr,
                           nullptr, nullptr));

  Settings settings{{"terrain", file}, {"origin", "10,20"}};
  EXPECT_THAT(refusal_of([&] { ground_for(settings); }), HasSubstr("--pixel-size"));
  settings.emplace_back("pixel-size", "200");
  EXPECT_THAT(refusal_of([&] { ground_for(settings); }), HasSubstr("--z-scale"));
  settings.emplace_back("z-scale", "0.01");
  const Terrain terrain = ground_for(settings).terrain;
  EXPECT_NEAR(terrain.height_at({100, 100}), 600, 1e-3);
  EXPECT_NEAR(terrain.height_at({-100, -100}), 3, 1e-3);
}

TEST_F(RasterKinds, OnlyTheWindowUnderTheCityIsRead) {
  // All but its middle tile comes from a file that does not exist, and reading that would fail.
  const std::string middle = write_raster(folder / "middle.tif", {});
  std::array<double, 6> terms{};
  GDALGetGeoTransform(open_raster(middle, NamedBy::user).get(), terms.data());
  const auto source = [](const std::string& file, int x, int y, int width, int height) {
    return fmt::format(
        R"(<SimpleSource><SourceFilename>{0}</SourceFilename><SrcRect xOff="0" yOff="0" xSize="{3}" )"
        R"(ySize="{4}"/><DstRect xOff="{1}" yOff="{2}" xSize="{3}" ySize="{4}"/></SimpleSource>)",
        file, x, y, width, height);
  };
  const std::string missing = folder / "missing.tif";
  const auto huge = folder.write(
      "huge.vrt",
      fmt::format(
          R"(<VRTDataset rasterXSize="20000" rasterYSize="20000"><SRS>EPSG:32611</SRS>)"
          R"(<GeoTransform>{},30,0,{},0,-30</GeoTransform><VRTRasterBand dataType="Float32">)"
          "{}{}{}{}{}</VRTRasterBand></VRTDataset>",
          terms[0] - 30 * 9960, terms[3] + 30 * 9960, source(middle, 9960, 9960, 80, 80),
          source(missing, 0, 0, 20000, 9960), source(missing, 0, 10040, 20000, 9960),
          source(missing, 0, 0, 9960, 20000), source(missing, 10040, 0, 9960, 20000)));
  EXPECT_LT(worst_error(ground_for({{"terrain", huge}, {"origin", "46.872,-113.994"}}).terrain,
                        tilted_plane),
            0.001);
  EXPECT_NEAR(ground_for({{"terrain", huge}}).origin.latitude, 46.872, 0.002);
  EXPECT_THAT(refusal_of([&] { ground_for({{"terrain", huge}, {"origin", "47,-114"}}); }),
              HasSubstr("cannot read"));
}

/// GDAL's own exact bilinear look-up at every post. Its warper widens the kernel unless told not
/// to.
Grid posts_by_gdal(const std::string& file, const std::string& crs, const LatLon& origin,
                   Grid grid) {
  const GdalDataset source = open_raster(file, NamedBy::user);
  const GdalDataset target(
      GDALCreate(GDALGetDriverByName("MEM"), "", grid.columns, grid.rows, 1, GDT_Float32, nullptr));
  std::array<double, 6> terms{grid.corner.x(), grid.spacing, 0, grid.corner.y(), 0, grid.spacing};
  GDALSetGeoTransform(target.get(), terms.data());
  const std::unique_ptr<GDALWarpOptions, void (*)(GDALWarpOptions*)> options(
      GDALCreateWarpOptions(), GDALDestroyWarpOptions);
  for (const char* scale : {"XSCALE", "YSCALE"}) {
    options->papszWarpOptions = CSLSetNameValue(options->papszWarpOptions, scale, "1");
  }
  EXPECT_EQ(GDALReprojectImage(source.get(), crs.empty() ? nullptr : crs.c_str(), target.get(),
                               WorldFrame(origin).wkt().c_str(), GRA_Bilinear, 0, 0, nullptr,
                               nullptr, options.get()),
            CE_None);
  EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(target.get(), 1), GF_Read, 0, 0, grid.columns, grid.rows,
                         grid.values.data(), grid.columns, grid.rows, GDT_Float32, 0, 0),
            CE_None);
  return grid;
}

double difference_from_gdal(const std::string& file, const LatLon& origin,
                            const std::string& crs = "") {
  Settings settings{{"terrain", file}, {"origin", origin_text(origin)}};
  if (!crs.empty()) settings.emplace_back("crs", crs);
  const Terrain ours = ground_for(settings).terrain;
  const Terrain theirs(posts_by_gdal(file, crs, origin, ours.posts()));
  return worst_error(ours, [&](const Vec2& point) { return theirs.height_at(point); });
}

TEST_F(RasterKinds, RoughGroundAgreesWithGdal) {
  Random random(3, "rough");
  const MadeRaster raster{.stored = [&](const Vec2&) { return random.uniform(100, 160); }};
  EXPECT_LT(difference_from_gdal(write_raster(folder / "rough.tif", raster), raster.origin), 0.002);
}

TEST_F(RasterKinds, RealFilesAgreeWithGdal) {
  const auto dem = shared_data("dem");
  if (!dem) GTEST_SKIP() << no_shared_data;
  EXPECT_LT(difference_from_gdal(*dem / "missoula_utm11n.tif", {46.872, -113.994}), 0.002);
  EXPECT_LT(difference_from_gdal(*dem / "N00E010.hgt", {0.5, 10.5}), 0.002);
  EXPECT_LT(difference_from_gdal(*dem / "st_helens_usgs.dem", {46.2, -122.19}), 0.002);
  EXPECT_LT(difference_from_gdal(*dem / "sao_tome_sea_voids.dt1", {0.33, 6.72}), 0.002);
  EXPECT_LT(difference_from_gdal(*dem / "bilbao_etrs89_utm30n.tif", {43.312, -2.986}), 0.002);
  EXPECT_LT(
      difference_from_gdal(*dem / "colorado_degrees_no_crs.asc", {40.15, -105.45}, "EPSG:4326"),
      0.002);
}

TEST_F(RasterKinds, CoverResamplingMissesNoPixel) {
  Random random(4, "spikes");
  std::vector<std::pair<Vec2, double>> pixels;
  const MadeRaster raster{.steps = Eigen::Rotation2Dd(0.3).matrix() * north_up(3, 3),
                          .stored = [&](const Vec2& point) {
                            return pixels.emplace_back(point, random.chance(0.01) ? 50 : 10).second;
                          }};
  const ElevationSource source({write_raster(folder / "surface.tif", raster)}, {}, warnings);
  for (const double spacing : {1.0, 7.0, 40.0}) {
    const auto cells = static_cast<int>(400 / spacing);
    Grid grid({-200, -200}, spacing, cells, cells);
    source.resample(grid, raster.origin, Resampling::cover);
    for (const auto& [point, height] : pixels) {
      for (const Vec2& aside : {Vec2(1.4, 0), Vec2(-1.4, 0), Vec2(0, 1.4), Vec2(0, -1.4)}) {
        const Vec2 cell = (point + aside - grid.corner) / spacing;
        ASSERT_GE(grid.at(static_cast<int>(cell.x()), static_cast<int>(cell.y())), height);
      }
    }
    EXPECT_FALSE(std::isfinite(grid.at(0, 0)));
    if (spacing < 10) {
      EXPECT_GT(std::ranges::count(grid.values, 10), 3 * std::ranges::count(grid.values, 50));
    }
  }
}

}  // namespace
}  // namespace spokecity
