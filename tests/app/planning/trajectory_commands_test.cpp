#include "formats/city/city_file.h"
#include "formats/flight/trajectory_file.h"
#include "tests/app/command_test.h"
#include "tests/planner/test_towns.h"

namespace spokecity {
namespace {

class TrajectoryCommands : public CommandTest {
 protected:
  void SetUp() override { write_world(tower_town(), folder / "town.cit"); }

  const std::string plan = "plan town.cit --start -280,-260,20 --goal 280,250,30 --ceiling 60 ";
};

TEST_F(TrajectoryCommands, OtherCommandsReadWhatSmoothWrites) {
  const auto planned =
      report(plan + "--via -280,0,40 --smooth --max-speed 12 --max-jerk 6 -o t.csv");
  const auto checked = report("check town.cit t.csv --ceiling 60");
  for (const char* key : {"length", "rows", "duration", "greatest_speed", "greatest_jerk"}) {
    EXPECT_EQ(checked[key], planned[key]) << key;
  }
  EXPECT_NEAR(checked["greatest_speed"], 12, 1e-6);
  EXPECT_NEAR(checked["greatest_acceleration"], 4, 1e-6);
  EXPECT_NEAR(checked["greatest_jerk"], 6, 1e-6);
  Warnings warnings;
  const Trajectory written = read_trajectory(folder / "t.csv", warnings);
  EXPECT_EQ(written.accelerations.size(), planned["rows"]);
  EXPECT_EQ(std::ranges::count(written.path, Vec3(-280, 0, 40)), 1);
  report("map town.cit --path t.csv -o map.png");
  report("mission town.cit t.csv -o t.plan");

  const auto flown = report("fly town.cit t.csv --speed 8 --rate 100 -o log.csv");
  const auto log = report("check town.cit log.csv --clearance 3");
  EXPECT_NEAR(log["duration"], flown["duration"], 1e-6);
  EXPECT_NEAR(log["greatest_speed"], 8, 0.3);
  // Plain differences of these rows, which are rounded to millimetres, give thousands.
  EXPECT_LT(log["greatest_acceleration"], 4);
  EXPECT_LT(log["greatest_jerk"], 10);
}

TEST_F(TrajectoryCommands, CheckFindsTheNearestTarget) {
  folder.write("t.csv", "time,east,north,up\n0,-100,280,20\n20,100,280,20\n");
  folder.write("balls.tgt", R"(<targets version="1">
    <target center-east="0" center-north="0" height="170" radius="1"/>
    <target center-east="0" center-north="250" height="32" radius="1">
      <move-mode type="straight" velocity-east="0" velocity-north="3"/>
    </target></targets>)");
  const auto checked = report("check town.cit t.csv --targets balls.tgt");
  EXPECT_EQ(checked["greatest_speed"], 10);
  EXPECT_TRUE(checked["greatest_jerk"].is_null());
  EXPECT_EQ(checked["nearest_approach"]["target"], 2);
  EXPECT_NEAR(checked["nearest_approach"]["time"], 10, 1e-6);
  EXPECT_NEAR(checked["nearest_approach"]["distance"], 12, 1e-6);

  // A path is still a path, whatever its other columns hold.
  folder.write("clock.csv", "time,east,north,up\nnoon,-100,280,20\nlater,100,280,20\n");
  EXPECT_FALSE(report("check town.cit clock.csv").contains("duration"));
  expect_refused("check town.cit clock.csv --targets balls.tgt", "needs a table with a `time`");
  folder.write("early.csv", "time,east,north,up\n-5,-100,280,20\n20,100,280,20\n");
  expect_refused("check town.cit early.csv --targets balls.tgt", "a row's time is -5");
}

TEST_F(TrajectoryCommands, RefusesWhatItCannotDo) {
  expect_refused(plan + "--max-speed 5 -o t.csv", "add --smooth");
  expect_refused(plan + "--smooth --max-acceleration 0 -o t.csv", "--max-acceleration");
  expect_refused(plan + "--smooth --vehicle fixed-wing -o t.csv", "is for a multirotor");
  expect_refused(plan + "--smooth --max-speed 0.1 --rate 1000 -o t.csv", "lower --rate");
}

}  // namespace
}  // namespace spokecity
