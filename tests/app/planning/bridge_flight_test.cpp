#include "formats/city/city_file.h"
#include "tests/app/command_test.h"
#include "tests/support/overpass_world.h"

namespace spokecity {
namespace {

using BridgeFlight = CommandTest;

TEST_F(BridgeFlight, APathPassesUnderADeckButNotThroughItsRamp) {
  World world = overpass_world();
  world.terrain = flat_terrain(world.city.bounds());
  write_world(world, folder / "a.cit");
  const std::string plan = "plan a.cit --start 0,-80,3 --goal 0,80,3 --clearance 2 -o p.csv";
  EXPECT_GT(report(plan)["length"], 160.5);
  EXPECT_EQ(report(plan + " --pass-under")["length"], 160);
  const auto status_of = [&](const std::string& line) {
    return run_in(folder, "spokecity check a.cit " + line).status;
  };
  EXPECT_EQ(status_of("p.csv --clearance 2"), 1);
  EXPECT_EQ(status_of("p.csv --clearance 2.7 --pass-under"), 0);
  EXPECT_EQ(status_of("p.csv --clearance 2.9 --pass-under"), 1);
  folder.write("ramp.csv", "east,north,up\n80,-50,1\n80,50,1\n");
  EXPECT_THAT(run_in(folder, "spokecity check a.cit ramp.csv --pass-under").out,
              testing::HasSubstr("deck"));
}

}  // namespace
}  // namespace spokecity
