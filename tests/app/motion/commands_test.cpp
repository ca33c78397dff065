#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/flight/flight_file.h"
#include "formats/targets/target_file.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class MotionCommands : public testing::Test {
 protected:
  void SetUp() override {
    write_world(sampler_world(), folder_ / "town.cit");
    folder_.write("one.tgt",
                  R"(<targets><target center-east="0" center-north="0" height="20" radius="1">
      <move-mode type="straight" velocity-east="-4" velocity-north="0" /></target></targets>)");
    folder_.write("path.csv", "east,north,up\n-150,-50,150\n150,-50,150\n");
  }

  ChildOutcome run(const std::string& arguments) const {
    return run_in(folder_, "spokecity " + arguments);
  }

  ScratchFolder folder_;
};

TEST_F(MotionCommands, TargetsWritesTracksOverFlatGroundOrACity) {
  ASSERT_EQ(run("targets one.tgt -o t.csv --duration 1 --rate 2").status, 0);
  EXPECT_EQ(folder_.read("t.csv"),
            "time,id,kind,east,north,up,heading\n"
            "0,1,sphere,0.000,0.000,20.000,270.000\n"
            "0.5,1,sphere,-2.000,0.000,20.000,270.000\n"
            "1,1,sphere,-4.000,0.000,20.000,270.000\n");
  const ChildOutcome outcome = run("targets one.tgt --city town.cit -o t.csv --duration 8 --json");
  EXPECT_THAT(outcome.out, HasSubstr("\"rows\": 81"));
  EXPECT_THAT(folder_.read("t.csv"),
              testing::EndsWith("\n8,1,sphere,-32.000,0.000,119.000,270.000\n"));
}

TEST_F(MotionCommands, FlyWithAModelWritesALogThatReplays) {
  folder_.write("path.csv", "east,north,up\n-150,-50,250\n150,-50,250\n");
  for (const auto& [model, airframe] :
       {std::pair("iris", Airframe::multirotor), {"aerosonde", Airframe::fixed_wing}}) {
    for (const char* task : {"path.csv", "--follow 1 --targets one.tgt --duration 20"}) {
      const ChildOutcome outcome =
          run(fmt::format("fly town.cit {} --model {} --wind 2,1 -o f.csv", task, model));
      EXPECT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_THAT(outcome.out, HasSubstr(model));
      EXPECT_EQ(read_flight_replay(folder_ / "f.csv").airframe, airframe);
    }
  }
  folder_.write("down.csv", "east,north,up\n-190,-190,130\n-190,-190,50\n");
  folder_.write("own.xml", "<aircraft/>");
  folder_.write("buried.csv", "east,north,up\n-190,-190,50\n-190,-190,130\n");
  for (const char* path : {"down.csv", "buried.csv"}) {
    EXPECT_THAT(run(fmt::format("fly town.cit {} --model x500 -o f.csv", path)).err,
                HasSubstr("crashed into the ground"));
    EXPECT_NO_THROW(read_flight_replay(folder_ / "f.csv"));
  }
  for (const auto& [flags, words] :
       {std::pair("--model x500 --vehicle fixed-wing", "--vehicle is not what --model is"),
        {"--model aerosonde --airspeed 9", "aerosonde flies at from"},
        {"--model x500 --gust-time 3", "no effect with --model"},
        {"--wind-shear 0.2", "no effect without --model"},
        {"--model own.xml", "own.xml:1: <aircraft> has no <inertia>"}}) {
    EXPECT_THAT(run(fmt::format("fly town.cit path.csv {} -o g.csv", flags)).err, HasSubstr(words));
  }
}

TEST_F(MotionCommands, TrafficWritesAFileWhoseTracksDoNotDependOnTheRate) {
  const std::string traffic = "traffic town.cit --cars 12 --buses 2 --pedestrians 9 -o ";
  ASSERT_EQ(run(traffic + "life.tgt").status, 0);
  ASSERT_EQ(run(traffic + "again.tgt").status, 0);
  EXPECT_EQ(folder_.read("life.tgt"), folder_.read("again.tgt"));
  const std::vector<Target> targets = read_targets(folder_ / "life.tgt");
  EXPECT_EQ(targets.size(), 23);
  EXPECT_EQ(std::ranges::count(targets, TargetKind::bus, &Target::kind), 2);

  EXPECT_EQ(run("targets life.tgt --city town.cit --rate 0.1 -o slow.csv").err, "");
  ASSERT_EQ(run("targets life.tgt --city town.cit --rate 7 -o fast.csv").status, 0);
  const std::string slow = folder_.read("slow.csv");
  EXPECT_THAT(folder_.read("fast.csv"), testing::EndsWith(slow.substr(slow.find("\n60,1,car"))));
}

TEST_F(MotionCommands, TrafficAddsTheOtherKindsWhenAsked) {
  const ChildOutcome outcome =
      run("traffic town.cit --cars 0 --buses 0 --pedestrians 0 --vans 3 --trucks 1 --motorcycles 2 "
          "--bicycles 4 -o mix.tgt --json");
  EXPECT_THAT(outcome.out, HasSubstr("\"bicycles\": 4"));
  EXPECT_EQ(read_targets(folder_ / "mix.tgt").size(), 10);
  ASSERT_EQ(run("targets mix.tgt --city town.cit --duration 1 -o mix.csv").status, 0);
  EXPECT_THAT(folder_.read("mix.csv"), HasSubstr("\n1,4,truck,"));
}

TEST_F(MotionCommands, FlyReportsACrashWithItsTimeAndObjectAndKeepsTheLog) {
  const ChildOutcome outcome =
      run("fly town.cit path.csv --vehicle fixed-wing -o f.csv --tum f.tum --json");
  EXPECT_EQ(outcome.status, 1);
  // The tower's west wall is 85 m along.
  EXPECT_THAT(outcome.err, HasSubstr("crashed into building 3 at 3.40 s, at -65.0,-50.0,150.0"));
  EXPECT_THAT(outcome.out, HasSubstr("\"outcome\": \"crashed\""));
  EXPECT_NEAR(read_flight_replay(folder_ / "f.csv").track.back().time, 3.4, 1e-5);
  EXPECT_THAT(folder_.read("f.tum"), HasSubstr("\n3.400000 -65.0000 -50.0000 150.0000 "));
}

TEST_F(MotionCommands, FlyOrbitsATargetClearOfTheBuildings) {
  for (const std::string vehicle : {"multirotor", "fixed-wing"}) {
    const ChildOutcome outcome = run(
        "fly town.cit --follow 1 --targets one.tgt --duration 40 -o f.csv --vehicle " + vehicle);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const Track track = read_flight_replay(folder_ / "f.csv").track;
    EXPECT_EQ(track.size(), 801);
    const Vec3 offset = track.back().pose.position - Vec3(-160, 0, 0);
    EXPECT_NEAR(plan_of(offset).norm(), vehicle == "multirotor" ? 40 : 200, 2);
    EXPECT_GT(offset.z(), 190) << "the tower's roof is at 176 m";
  }
}

TEST_F(MotionCommands, BadInputIsExitTwoAndLeavesTheOutputAlone) {
  folder_.write("cut.tgt", "<targets><bus east=");
  folder_.write("road.tgt", R"(<targets><car east="0" north="0">
      <move-mode type="road" velocity="9" /></car></targets>)");
  folder_.write("out", "kept");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"targets missing.tgt", "missing.tgt"},
      {"targets cut.tgt", "cut.tgt:1"},
      {"targets one.tgt --rate 0", "--rate is 0"},
      {"targets one.tgt --duration 86400 --rate 1000", "lower --duration or --rate"},
      {"targets one.tgt --terrain flat", "give --city"},
      {"targets road.tgt", "give one with --city"},
      {"targets one.tgt --city town.cit --z-unit ft --dry-run", "describes a raster"},
      {"traffic town.cit --z-unit ft --dry-run", "describes a raster"},
      {"traffic town.cit --cars 3000", "--cars is 3000"},
      {"traffic town.cit --pedestrians 100000", "from 1 to 100000"},
      {"fly town.cit", "nothing to fly"},
      {"fly town.cit path.csv --airspeed 20", "add --vehicle fixed-wing"},
      {"fly town.cit path.csv --duration 20", "--follow"},
      {"fly town.cit path.csv --tum ./out", "give two files"},
      {"fly town.cit --follow 2 --targets one.tgt", "--follow is 2"}};
  for (const auto& [arguments, message] : cases) {
    const ChildOutcome outcome = run(arguments + " -o out");
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(folder_.read("out"), "kept");
  }
}

}  // namespace
}  // namespace spokecity
