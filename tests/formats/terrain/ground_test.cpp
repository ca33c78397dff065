#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/gdal/world_frame.h"
#include "formats/terrain/grid_file.h"
#include "tests/formats/terrain/made_rasters.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

class GroundChoice : public testing::Test {
 protected:
  Settings on(const MadeRaster& raster, const std::string& origin = "46.872,-113.994") {
    Settings settings{{"terrain", write_raster(folder / "dem.tif", raster)}};
    if (!origin.empty()) settings.emplace_back("origin", origin);
    return settings;
  }

  static std::string refusal(const Settings& settings, double size = 400) {
    return refusal_of([&] { ground_for(settings, size); });
  }

  ScratchFolder folder;
  Warnings warnings;
};

MadeRaster with_void(double radius, double marker) {
  return {
      .stored =
          [=](const Vec2& point) { return point.norm() < radius ? marker : tilted_plane(point); },
      .finish = [](auto, auto band) { GDALSetRasterNoDataValue(band, -1); }};
}

TEST_F(GroundChoice, SmallVoidsAreFilledWithANote) {
  for (const double marker : {-1.0, std::nan(""), -9999.0, -3.4e38}) {
    warnings.clear();
    // The edge of a void leans on fewer pixels: half a pixel of this slope is 1.6 m.
    EXPECT_LT(worst_error(ground_for(on(with_void(90, marker)), warnings).terrain, tilted_plane),
              1.7);
    EXPECT_THAT(warnings, Contains(HasSubstr("ha of voids under the city"))) << marker;
  }
}

TEST_F(GroundChoice, ALargeVoidIsRefused) {
  EXPECT_THAT(refusal(on(with_void(300, -1))), HasSubstr("too large a void"));
}

TEST_F(GroundChoice, TheMarginMayRunOffTheRasterButNotTheCity) {
  const Terrain terrain = ground_for(on({}), warnings, 2200).terrain;
  EXPECT_THAT(warnings, Contains(HasSubstr("of the margin")));
  EXPECT_THAT(terrain.posts().values, testing::Each(AllOf(testing::Gt(320), testing::Lt(680))));
  EXPECT_THAT(refusal(on({}), 2600),
              AllOf(HasSubstr("% of the 2600 by 2600 m city"), HasSubstr("latitudes 46.86")));
}

TEST_F(GroundChoice, AnOriginOffTheRasterGetsItsBoundsAndAGuess) {
  EXPECT_THAT(refusal(on({}, "40,-105")),
              AllOf(HasSubstr("latitudes 46.86"), HasSubstr("longitudes -114.01")));
  EXPECT_THAT(refusal(on({}, "-113.994,46.872")),
              HasSubstr("swapped: give --origin 46.872,-113.994"));
  EXPECT_THAT(refusal(on({}, "46.872,113.994")),
              HasSubstr("negative: give --origin 46.872,-113.994"));
  EXPECT_THAT(refusal(on({{43.3, -3}, "EPSG:25830"}, "-3,43.3")),
              HasSubstr("swapped: give --origin 43.3,-3"));
}

TEST_F(GroundChoice, WithoutAnOriginTheCityGoesOnGentleLand) {
  // Sea in the middle and the west, a cliff to the north-east, and a gentle shore to the
  // south-east.
  const MadeRaster coast{.stored = [](const Vec2& point) {
    return point.x() < 300 ? 0 : (point.x() - 300) * 0.02 + std::max(point.y() + 200, 0.0);
  }};
  const Ground ground = ground_for(on(coast, ""), warnings);
  const Vec2 site = WorldFrame(coast.origin).from_geographic(ground.origin);
  EXPECT_GT(site.x(), 440);
  EXPECT_LT(site.y(), -340);
  EXPECT_THAT(shown(warnings), Contains(HasSubstr("chose --origin " + origin_text(ground.origin))));
}

TEST_F(GroundChoice, TheSeaIsLevelAndLiesWhereTheGroundWasLow) {
  Settings settings = on({});
  settings.emplace_back("sea-level", "495");
  const Ground ground = ground_for(settings);
  ASSERT_EQ(ground.water.size(), 1U);
  EXPECT_EQ(polygon_fault(ground.water[0]), std::nullopt);
  const HeightRange range = ground.terrain.range_under(ground.water[0]);
  EXPECT_NEAR(range.low, 495, 1e-6);
  EXPECT_NEAR(range.high, 495, 1e-6);
  Random random(1, "shore");
  for (int i = 0; i < 500; ++i) {
    const double east = random.uniform(-400, 400);
    const Vec2 point(east, random.uniform(-400, 400));
    if (std::abs(tilted_plane(point) - 495) < 1.5) continue;
    EXPECT_EQ(contains(ground.water[0], point), tilted_plane(point) < 495);
  }
  settings.back().second = "600";
  EXPECT_THAT(refusal(settings), HasSubstr("floods the whole city"));
}

TEST_F(GroundChoice, NoDataBesideALowShoreIsSeaOnlyWithASeaLevel) {
  Settings settings =
      on({.stored = [](const Vec2& point) { return point.x() < 100 ? NAN : point.x() / 50; }});
  EXPECT_THAT(refusal(settings), HasSubstr("--sea-level"));
  settings.emplace_back("sea-level", "0");
  const Ground ground = ground_for(settings);
  ASSERT_EQ(ground.water.size(), 1U);
  EXPECT_TRUE(contains(ground.water[0], Vec2(0, 0)));
  EXPECT_FALSE(contains(ground.water[0], Vec2(150, 0)));
}

TEST_F(GroundChoice, BadOptionsAndFilesAreRefused) {
  EXPECT_THAT(refusal({{"z-unit", "ft"}}), HasSubstr("--z-unit describes a raster"));
  EXPECT_THAT(refusal({{"terrain", "flat"}, {"terrain", "a.tif"}}), HasSubstr("keep one"));
  EXPECT_THAT(refusal({{"origin", "46.8N,114W"}}), HasSubstr("decimal degrees"));
  EXPECT_THAT(refusal({{"terrain", folder / "none.tif"}}), HasSubstr("no such file"));
  EXPECT_THAT(refusal({{"terrain", folder.write("text.tif", "hello")}}),
              HasSubstr("cannot read it as a raster"));
  Settings settings = on({});
  std::filesystem::resize_file(folder / "dem.tif", 9000);
  EXPECT_THAT(refusal(settings), HasSubstr("dem.tif"));
  settings = on({});
  settings.emplace_back("crs", "EPSG:4326");
  EXPECT_THAT(refusal(settings), HasSubstr("not on Earth"));
}

TEST_F(GroundChoice, ACityIsDrapedAtItsOwnOrigin) {
  World world = sampler_world();
  world.city.origin = {46.872, -113.994};
  write_world(world, folder / "town.cit");
  EXPECT_LT(
      worst_error(load_world(folder / "town.cit", options_from<GroundOptions>(on({}, "")), warnings)
                      .terrain,
                  tilted_plane),
      0.001);
  const World flat = load_world(folder / "town.cit", {{BuiltInTerrain::flat}}, warnings);
  EXPECT_EQ(flat.terrain.height_at({50, 50}), 0);
  EXPECT_EQ(flat.city.origin, world.city.origin);

  Settings flooded = on({}, "");
  flooded.emplace_back("sea-level", "505");
  const World coast =
      load_world(folder / "town.cit", options_from<GroundOptions>(flooded), warnings);
  EXPECT_LT(coast.city.buildings.size(), world.city.buildings.size());
  EXPECT_EQ(coast.city.waters.size(), world.city.waters.size() + 1);
}

TEST_F(GroundChoice, ACityFileMayNameAnyGeoTiff) {
  City city{.size = {400, 400}, .origin = {46.872, -113.994}};
  EXPECT_LT(
      worst_error(read_city_terrain(write_raster(folder / "dem.tif", {}), city), tilted_plane),
      0.001);
}

TEST_F(GroundChoice, AWrittenGridComesBackExactly) {
  Grid grid({-10.1, 0.7}, 3.3, 7, 5);
  Random random(1, "posts");
  for (float& value : grid.values) value = static_cast<float>(random.uniform(-50, 3000));
  const City city{.origin = {-33.123456789, 151.987654321}};
  for (const char* name : {"a.tif", "b.tif"}) {
    StagedFile file(folder / name);
    write_grid(grid, city.origin, file);
    file.commit();
  }
  EXPECT_EQ(read_city_terrain(folder / "a.tif", city).posts(), grid);
  EXPECT_EQ(folder.read("a.tif"), folder.read("b.tif"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(WorldFrameTest, HasTheEllipsoidsOwnScale) {
  // At 45 degrees on WGS84 a degree is 111,131.78 m of meridian and 78,846.84 m of parallel.
  const WorldFrame frame({45, 7});
  EXPECT_NEAR(frame.from_geographic({45.001, 7}).y(), 111.13178, 1e-3);
  EXPECT_NEAR(frame.from_geographic({45, 7.001}).x(), 78.84684, 1e-3);
  EXPECT_LT((frame.from_geographic(frame.to_geographic({9000, -4000})) - Vec2(9000, -4000)).norm(),
            1e-6);
}

}  // namespace
}  // namespace spokecity
