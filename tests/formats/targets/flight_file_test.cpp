#include "formats/flight/flight_file.h"

#include <gmock/gmock.h>

#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(FlightFile, ReadsBackWhatItWrote) {
  const ScratchFolder folder;
  const Pose pose{{1, -2, 300}, radians(-10), radians(5), radians(-25)};
  write_flight({Airframe::fixed_wing, {{0, pose, {3, 8, 0}, {0, 4, -1e-9}, 0.25}, {0.05}}},
               folder / "f.csv");
  EXPECT_THAT(folder.read("f.csv"),
              HasSubstr("\n0.000000,1.000,-2.000,300.000,3.000,8.000,0.000,-25.000,5.000,350.000,"
                        "0.250,5.000,0.000,4.000,0.000,fixed-wing\n"));
  const FlightReplay replay = read_flight_replay(folder / "f.csv");
  EXPECT_EQ(replay.airframe, Airframe::fixed_wing);
  ASSERT_EQ(replay.track.size(), 2);
  EXPECT_TRUE(world_from_body(replay.track[0].pose).isApprox(world_from_body(pose)));
}

// TUM's readers want eight numbers between single spaces, the quaternion's scalar last.
TEST(FlightFile, WritesTumRowsOfEightNumbers) {
  const ScratchFolder folder;
  const Pose facing_east{{1, 2, 3}, radians(90)};
  const Pose facing_north{{1, 2, 3}, 0};
  const Pose rolled_right{{1, 2, 3}, radians(90), 0, radians(60)};
  write_flight({.samples = {{0, facing_east}, {0.5, facing_north}, {1, rolled_right}}},
               folder / "f.csv", folder / "f.tum");
  const std::string text = folder.read("f.tum");
  const auto lines = split(text, '\n');
  ASSERT_EQ(lines.size(), 5);
  EXPECT_TRUE(lines[0].starts_with('#'));
  EXPECT_THAT(text, testing::Not(HasSubstr(" \n")));
  const auto expect_row = [&](std::size_t line, const std::vector<double>& values) {
    EXPECT_THAT(parse_numbers(lines[line], ' ').value(),
                testing::Pointwise(testing::DoubleNear(1e-7), values));
  };
  expect_row(1, {0, 1, 2, 3, 0, 0, 0, 1});
  expect_row(2, {0.5, 1, 2, 3, 0, 0, std::sqrt(0.5), std::sqrt(0.5)});
  expect_row(3, {1, 1, 2, 3, 0.5, 0, 0, std::sqrt(0.75)});
}

TEST(FlightFile, RefusesTablesThatAreNotFlights) {
  const ScratchFolder folder;
  const auto refusal = [&](const std::string& text) {
    return refusal_of([&] { read_flight_replay(folder.write("f.csv", text)); });
  };
  const std::string header = "time,east,north,up,roll,pitch,heading\n";
  EXPECT_THAT(refusal("east,north,up\n0,0,0\n"), HasSubstr(R"(no column "heading")"));
  EXPECT_THAT(refusal(header.substr(5) + "0,0,0,0,0,0\n"), HasSubstr(R"(no column "time")"));
  EXPECT_THAT(refusal(header), HasSubstr("no rows"));
  EXPECT_THAT(refusal(header + "1,0,0,0,0,0,0\n1,0,0,0,0,0,0\n"), HasSubstr("f.csv:3: time is 1"));
  EXPECT_THAT(refusal(header + "1,1e300,0,0,0,0,0\n"), HasSubstr("f.csv:2: east"));
}

}  // namespace
}  // namespace spokecity
