#include "tests/app/command_test.h"
#include "tests/support/data_files.h"

namespace spokecity {
namespace {

using FixedWingCommands = CommandTest;

TEST_F(FixedWingCommands, ADeadEndIsWarnedOfAndLoiterAvoidsIt) {
  folder.write("wall.cit", R"(<city version="1" size-east="2000" size-north="2000">
    <building center-east="0" center-north="0" width="160" depth="160" height="200"/></city>)");
  const std::string plan = "plan wall.cit --start -800,0,60 --goal -90,0,60 -o p.csv ";
  const ChildOutcome warned = run_in(folder, "spokecity " + plan + "--vehicle fixed-wing");
  EXPECT_EQ(warned.status, 0);
  EXPECT_THAT(warned.err, testing::HasSubstr("cannot fly on"));
  const auto circle = report(plan + "--vehicle fixed-wing --turn-radius 100 --loiter")["loiter"];
  EXPECT_EQ(circle["radius"], 100);
  EXPECT_LE(circle["center"][0].get<double>() + 100, -85);
  expect_refused(plan + "--loiter", "add --vehicle fixed-wing");
}

TEST_F(FixedWingCommands, CrossesMountStHelensUnderALowCeiling) {
  const auto dem = shared_data("dem/st_helens_usgs.dem");
  if (!dem) GTEST_SKIP() << no_shared_data;
  report(
      "generate --style classic --block-size 500 --max-height 8 --size 5000x5000 --origin "
      "46.2,-122.19 -o helens.cit --terrain " +
      dem->string());
  const std::string rules = " --ceiling 60 --vehicle fixed-wing";
  const auto planned = report(
      "plan helens.cit --start 727.3,-569.8,36 --goal -1024.84,-124.16,49.07 -o p.csv" + rules);
  EXPECT_LE(planned["length"], 2262);
  EXPECT_EQ(report("check helens.cit p.csv" + rules)["safe"], true);
}

}  // namespace
}  // namespace spokecity
