// version-2/horizon.terrain.tif stands for the terrain files with far ground that users keep. Never
// change or regenerate it.

#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "tests/support/data_files.h"

namespace spokecity {
namespace {

TEST(Version2, ATerrainWithFarGroundOpens) {
  const Terrain terrain =
      read_world(source_path("tests/compatibility/version-2/horizon.cit")).terrain;
  // A plain at 100 m, with a mesa of 900 m to the east and the sea to the west.
  EXPECT_EQ(terrain.last_level(), 6);
  EXPECT_EQ(terrain.height_at({0, 0}), 100);
  EXPECT_EQ(terrain.height_at({11'000, 0}), 900);
  EXPECT_EQ(terrain.height_at({-20'000, 0}), 0);
  EXPECT_THAT(terrain.far_ground().water_levels, testing::ElementsAre(0));
  EXPECT_EQ(terrain.far_ground().known.max(), Vec2(30'720, 30'720));
}

}  // namespace
}  // namespace spokecity
