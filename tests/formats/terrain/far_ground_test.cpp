#include "world/far_ground.h"

#include <gdal_utils.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/gdal/world_frame.h"
#include "tests/formats/terrain/made_rasters.h"
#include "tests/support/data_files.h"
#include "tests/support/far_terrain.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class FarRaster : public testing::Test {
 protected:
  /// 15 km a side, unless `steps` says otherwise.
  static MadeRaster wide(std::function<double(const Vec2&)> stored) {
    return {.steps = Vec2(60, -60).asDiagonal(),
            .side = 250,
            .origin_pixel = {125, 125},
            .stored = std::move(stored)};
  }

  Terrain terrain_on(const MadeRaster& raster, Settings settings = {}) {
    settings.emplace_back("terrain", write_raster(folder / "dem.tif", raster));
    settings.emplace_back("origin", origin_text(raster.origin));
    return ground_for(settings, warnings).terrain;
  }

  ScratchFolder folder;
  Warnings warnings;
};

/// The greatest elevation of the ground along a heading, in degrees.
double skyline_angle(const Vec3& eye, double heading,
                     const std::function<double(const Vec2&)>& ground) {
  double steepest = -1;
  for (int metres = 100; metres < 6500; metres += 10) {
    const Vec2 place = plan_of(eye) + metres * heading_vector(radians(heading));
    steepest = std::max(steepest, (ground(place) - eye.z()) / metres);
  }
  return degrees(std::atan(steepest));
}

TEST_F(FarRaster, ASummitFiveKilometresAwayStandsOnTheSkyline) {
  const Vec3 eye(-400, 100, 1090);
  const Vec2 summit = plan_of(eye) + 4800 * heading_vector(radians(120));
  const auto mountain = [&](const Vec2& point) {
    return 980 + 654 * std::exp(-(point - summit).squaredNorm() / (900 * 900));
  };
  const Terrain terrain = terrain_on(wide(mountain));
  const double ours =
      skyline_angle(eye, 120, [&](const Vec2& point) { return terrain.height_at(point); });
  EXPECT_NEAR(ours, skyline_angle(eye, 120, mountain), 0.1);
  EXPECT_NEAR(ours, 6.5, 0.15);
  EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(FarRaster, MissoulasSkylineIsThatOfItsPixels) {
  const auto file = shared_data("dem/missoula_utm11n.tif");
  if (!file) GTEST_SKIP() << no_shared_data;
  const LatLon origin{46.872, -113.994};
  const Terrain terrain =
      ground_for({{"terrain", *file}, {"origin", origin_text(origin)}}, 700).terrain;
  const GdalDataset dataset = open_raster(*file, NamedBy::user);
  const GdalTransform to_utm =
      transform_between(crs_from_text(WorldFrame(origin).wkt()), crs_from_text("EPSG:32611"));
  std::array<double, 6> terms{};
  GDALGetGeoTransform(dataset.get(), terms.data());
  const auto pixel_at = [&](const Vec2& point) {
    const Vec2 place = transform_point(to_utm, point);
    double height = 0;
    EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read,
                           static_cast<int>((place.x() - terms[0]) / terms[1]),
                           static_cast<int>((place.y() - terms[3]) / terms[5]), 1, 1, &height, 1, 1,
                           GDT_Float64, 0, 0),
              CE_None);
    return height;
  };
  const Vec3 eye(-400, 100, 1090);
  for (int heading = 0; heading < 360; heading += 30) {
    EXPECT_NEAR(
        skyline_angle(eye, heading, [&](const Vec2& point) { return terrain.height_at(point); }),
        skyline_angle(eye, heading, pixel_at), 0.3)
        << heading;
  }
}

TEST_F(FarRaster, VoidsAndWhatLiesBeyondItAreFilledWithinItsRange) {
  const Terrain terrain = terrain_on(wide([](const Vec2& point) {
    const bool junk = (point - Vec2(3000, 0)).norm() < 400;
    return junk ? 65535 : tilted_plane(point);
  }));
  EXPECT_NEAR(terrain.height_at({-5000, 2500}), tilted_plane({-5000, 2500}), 0.04);
  EXPECT_NEAR(terrain.height_at({3000, 0}), tilted_plane({3000, 0}), 10);
  EXPECT_NEAR(terrain.far_ground().known.max().x(), 7700, 300);
  const HeightRange range = terrain.range_under({corners_of(whole_bounds(terrain))});
  EXPECT_GT(range.low, 500 - 0.14 * 7800);
  EXPECT_LT(range.high, 500 + 0.14 * 7800);
  const std::vector<Vec3> line = terrain.profile({0, 0}, {29'000, 0});
  for (std::size_t i = 1; i < line.size(); ++i) {
    EXPECT_LE(std::abs(line[i].z() - line[i - 1].z()),
              0.3 * (line[i].x() - line[i - 1].x()) + 1e-6);
  }
}

TEST_F(FarRaster, OneThatEndsWithinTheMarginGivesNoFarGround) {
  EXPECT_EQ(terrain_on({.side = 30, .origin_pixel = {15, 15}}).last_level(), 0);
}

TEST_F(FarRaster, TheSeaGoesOnToTheHorizon) {
  const Terrain terrain = terrain_on(wide(tilted_plane), {{"sea_level", "300"}});
  EXPECT_THAT(terrain.far_ground().water_levels, testing::ElementsAre(300));
  for (const double east : {-2200.0, -7000.0, -12'000.0, -29'000.0, -90'000.0}) {
    EXPECT_EQ(terrain.height_at({east, 0}), 300) << east;
  }
  EXPECT_GT(terrain.height_at({25'000, 0}), 400);
}

TEST_F(FarRaster, CoarseRingsAreReadFromOverviews) {
  const MadeRaster raster = wide(tilted_plane);
  const std::string file = write_raster(folder / "dem.tif", raster);
  {
    // An overview that is 100 m too high shows where it was used.
    const GdalDataset dataset(GDALOpen(file.c_str(), GA_Update));
    int factor = 5;
    ASSERT_EQ(
        GDALBuildOverviews(dataset.get(), "AVERAGE", 1, &factor, 0, nullptr, nullptr, nullptr),
        CE_None);
    GDALRasterBandH overview = GDALGetOverview(GDALGetRasterBand(dataset.get(), 1), 0);
    std::vector<float> heights(2500);
    ASSERT_EQ(
        GDALRasterIO(overview, GF_Read, 0, 0, 50, 50, heights.data(), 50, 50, GDT_Float32, 0, 0),
        CE_None);
    for (float& height : heights) height += 100;
    ASSERT_EQ(
        GDALRasterIO(overview, GF_Write, 0, 0, 50, 50, heights.data(), 50, 50, GDT_Float32, 0, 0),
        CE_None);
  }
  const Terrain terrain =
      ground_for({{"terrain", file}, {"origin", origin_text(raster.origin)}}).terrain;
  const Vec2 place(3200, -1920);
  for (const Grid& ring : terrain.far_ground().rings) {
    if (!post_bounds(ring).contains(place)) continue;
    EXPECT_NEAR(Terrain(ring).height_at(place),
                tilted_plane(place) + (ring.spacing > 300 ? 100 : 0), 0.1);
  }
}

TEST_F(FarRaster, TheFileHoldsItAllAndItsFirstPageIsThePostsAlone) {
  const Terrain rough = rough_far_terrain(1);
  FarGround ground = rough.far_ground();
  ground.water_levels = {91.3F, -2};
  write_world({{.size = {100, 100}}, Terrain(rough.posts(), ground)}, folder / "a.cit");
  const Terrain read = read_world(folder / "a.cit").terrain;
  EXPECT_TRUE(read.posts() == rough.posts());
  EXPECT_TRUE(read.far_ground().rings == ground.rings);
  EXPECT_TRUE(read.far_ground().known.isApprox(ground.known));
  EXPECT_EQ(read.far_ground().water_levels, ground.water_levels);

  const std::string whole = folder.read("a.terrain.tif");
  GdalDataset(GDALTranslate((folder / "a.terrain.tif").c_str(),
                            open_raster(folder.write("whole.tif", whole), NamedBy::user).get(),
                            nullptr, nullptr))
      .reset();
  const Terrain copied = read_world(folder / "a.cit").terrain;
  EXPECT_TRUE(copied.posts() == rough.posts());
  EXPECT_EQ(copied.last_level(), 0);

  for (std::size_t size = 200; size + 20 < whole.size(); size += 211) {
    folder.write("a.terrain.tif", whole.substr(0, size));
    EXPECT_THAT(refusal_of([&] { read_world(folder / "a.cit"); }), HasSubstr("a.terrain.tif"))
        << size;
  }
}

}  // namespace
}  // namespace spokecity
