#include "formats/flight/zone_file.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

TEST(ZoneFile, LongitudesMayRunPastTheAntimeridian) {
  const ScratchFolder folder;
  for (const double turns : {0, 1}) {
    const auto file = folder.write(
        "zone.geojson",
        fmt::format(R"({{"type":"Polygon","coordinates":[[[{0},40],[{1},40],[{1},41],[{0},40]]]}})",
                    360 * turns - 114.5, 360 * turns - 113.5));
    const NoFlyZones zones = read_no_fly_zones(file, {40.2, -114}, grown(Box2(Vec2(0, 0)), 500));
    ASSERT_EQ(zones.size(), 1U) << turns;
    EXPECT_TRUE(contains(zones[0].outline, Vec2(0, 0))) << turns;
  }
}

}  // namespace
}  // namespace spokecity
