#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <proj.h>

#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/gdal/world_frame.h"
#include "formats/text/csv_table.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;

/// The sampler's ground is at 100 + east / 32 + north / 64, so home is at 95 m.
class MissionFiles : public testing::Test {
 protected:
  MissionFiles() {
    write_world(sampler_world(), folder / "town.cit");
    write_path({corners[0], (corners[0] + corners[1]) / 2, corners[1], corners[2]},
               folder / "path.csv");
  }

  std::string made(const std::string& name, const std::string& flags = "") const {
    const ChildOutcome outcome =
        run_in(folder, "spokecity mission town.cit path.csv -o " + name + ' ' + flags);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return folder.read(name);
  }

  static void expect_place(double latitude, double longitude, const Vec3& point) {
    PJ* projection =
        proj_create(nullptr, "+proj=tmerc +lat_0=46.872 +lon_0=-113.994 +k=1 +ellps=WGS84");
    const PJ_COORD place =
        proj_trans(projection, PJ_FWD, proj_coord(radians(longitude), radians(latitude), 0, 0));
    proj_destroy(projection);
    EXPECT_LT((Vec2(place.xy.x, place.xy.y) - plan_of(point)).norm(), 0.001);
  }

  ScratchFolder folder;
  const Path corners{{-120, -80, 125}, {-120, 110, 140}, {9000, 7000, 160}};
};

std::vector<std::vector<double>> waypoint_rows(std::string_view text) {
  const std::vector<std::string_view> lines = split(trimmed(text), '\n');
  EXPECT_EQ(lines[0], "QGC WPL 110");
  std::vector<std::vector<double>> rows(lines.size() - 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = parse_numbers(lines[i + 1], '\t').value();
    EXPECT_EQ(rows[i].size(), 12U);
    EXPECT_EQ(rows[i][0], i);
  }
  return rows;
}

TEST_F(MissionFiles, PlanTakesOffFliesAndLandsAboveHome) {
  const json plan = json::parse(made("a.plan", "--land"));
  EXPECT_EQ(plan["fileType"], "Plan");
  const json& mission = plan["mission"];
  EXPECT_EQ(mission["firmwareType"], 12);
  EXPECT_EQ(mission["vehicleType"], 2);
  const json& home = mission["plannedHomePosition"];
  expect_place(home[0], home[1], corners[0]);
  EXPECT_EQ(home[2], 95);

  const Path places{
      corners[0], corners[0], corners[1], corners[2], {9000, 7000, 100 + 250 * 3 / 64.0}};
  ASSERT_EQ(mission["items"].size(), places.size());
  std::vector<int> commands(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const json& item = mission["items"][i];
    commands[i] = item["command"];
    EXPECT_EQ(item["frame"], 3);
    EXPECT_EQ(item["AltitudeMode"], 1);
    EXPECT_EQ(item["doJumpId"], i + 1);
    expect_place(item["params"][4], item["params"][5], places[i]);
    EXPECT_NEAR(item["params"][6].get<double>(), places[i].z() - 95, 0.001);
    EXPECT_EQ(item["Altitude"], item["params"][6]);
  }
  EXPECT_THAT(commands, ElementsAre(22, 16, 16, 16, 21));
}

TEST_F(MissionFiles, AltitudesMayBeAboveSeaLevel) {
  const json mission =
      json::parse(made("a.plan", "--altitude amsl --autopilot ardupilot --speed 7"))["mission"];
  EXPECT_EQ(mission["firmwareType"], 3);
  EXPECT_EQ(mission["globalPlanAltitudeMode"], 2);
  EXPECT_EQ(mission["items"][1]["command"], 178);
  EXPECT_EQ(mission["items"][1]["params"], json({1, 7, -1, 0, 0, 0, 0}));
  EXPECT_EQ(mission["items"][3]["frame"], 0);
  EXPECT_EQ(mission["items"][3]["params"][6], 140);
}

TEST_F(MissionFiles, WaypointsStartWithHomeAboveSeaLevel) {
  const auto rows = waypoint_rows(made("a.waypoints"));
  ASSERT_EQ(rows.size(), 5U);
  const auto frame_command_altitude = [&](int i) {
    return std::vector{rows[i][2], rows[i][3], rows[i][10]};
  };
  EXPECT_THAT(frame_command_altitude(0), ElementsAre(0, 16, 95));
  EXPECT_THAT(frame_command_altitude(1), ElementsAre(3, 22, 30));
  EXPECT_THAT(frame_command_altitude(4), ElementsAre(3, 16, 65));
  for (int i = 0; i < 5; ++i) expect_place(rows[i][8], rows[i][9], corners[std::max(0, i - 2)]);
}

TEST_F(MissionFiles, NorthEastDownCountsFromHome) {
  const CsvTable table(made("ned.csv"), "ned.csv");
  EXPECT_THAT(table.header(),
              ElementsAre("north", "east", "down", "latitude", "longitude", "altitude"));
  ASSERT_EQ(table.rows(), 3U);
  EXPECT_EQ(Vec3(table.number(0, 0), table.number(0, 1), table.number(0, 2)), Vec3(0, 0, -30));
  EXPECT_EQ(Vec3(table.number(2, 0), table.number(2, 1), table.number(2, 2)),
            Vec3(7080, 9120, -65));
  expect_place(table.number(2, 3), table.number(2, 4), corners[2]);
}

TEST_F(MissionFiles, FixedWingClimbsFromBehindTheStartAndEndsCircling) {
  write_path({{-100, -170, 115}, {400, -170, 200}}, folder / "path.csv");
  const auto rows =
      waypoint_rows(made("a.waypoints", "--vehicle fixed-wing --turn-radius 60 --speed 22"));
  ASSERT_EQ(rows.size(), 6U);
  // At 10 degrees, over ground that falls 1 in 32, the 20.8 m above the ground take 143 m.
  expect_place(rows[0][8], rows[0][9], {-250, -170, 0});
  EXPECT_THAT(std::vector(rows[1].begin() + 2, rows[1].begin() + 5), ElementsAre(3, 22, 10));
  expect_place(rows[1][8], rows[1][9], {-100, -170, 0});
  EXPECT_NEAR(rows[0][10] + rows[1][10], 115, 0.001);
  EXPECT_THAT(std::vector(rows[2].begin() + 3, rows[2].begin() + 6), ElementsAre(178, 0, 22));
  EXPECT_THAT(std::vector(rows[5].begin() + 3, rows[5].begin() + 7), ElementsAre(17, 0, 0, 60));
}

TEST_F(MissionFiles, NoItemIsAtWhatArduPilotTakesForWhereverItIs) {
  const City city{.size = {400, 400}};
  write_world({city, flat_terrain(city.bounds())}, folder / "town.cit");
  write_path({{0.004, -0.004, 30}, {50, 50, 30}, {0, 0, 30}}, folder / "path.csv");
  std::vector<Vec3> items;
  for (const auto& row : waypoint_rows(made("a.waypoints", "--land"))) {
    if (row[0] > 0) items.emplace_back(row[8], row[9], row[10]);
  }
  const json plan = json::parse(made("a.plan", "--land --altitude amsl"));
  for (const json& item : plan["mission"]["items"]) {
    items.emplace_back(item["params"][4], item["params"][5], item["params"][6]);
  }
  ASSERT_EQ(items.size(), 10U);
  for (const Vec3& item : items) {
    // Its units, cut short.
    const Eigen::Array3i held = (item.array() * Eigen::Array3d(1e7, 1e7, 100)).cast<int>();
    EXPECT_TRUE((held != 0).all()) << item.transpose();
  }
  EXPECT_LT(plan_of(items[4]).norm() * 111'320, 0.02);
  EXPECT_LT(items[4].z(), 0.02);
}

TEST_F(MissionFiles, PlanFencesOffTheNoFlyZones) {
  write_path({{-120, -80, 125}, {-120, -60, 125}}, folder / "path.csv");
  // A triangle, a frame round the flight, and one far away.
  folder.write("zones.csv",
               "name,WKT\n"
               "a,\"POLYGON((0 0,900 0,0 40,0 0))\"\n"
               "b,\"POLYGON((-200 -200,-40 -200,-40 0,-200 0,-200 -200),"
               "(-150 -150,-90 -150,-90 -30,-150 -30,-150 -150))\"\n"
               "c,\"POLYGON((9000 0,9100 0,9000 40,9000 0))\"\n");
  const json fence = json::parse(made("a.plan", "--no-fly zones.csv"))["geoFence"]["polygons"];
  ASSERT_GE(fence.size(), 3U);
  ASSERT_EQ(fence[0]["polygon"].size(), 3U);
  const WorldFrame frame({46.872, -113.994});
  double clockwise_area = 0;
  for (const json& polygon : fence) {
    EXPECT_EQ(polygon["inclusion"], false);
    EXPECT_EQ(polygon["version"], 1);
    Ring ring;
    for (const json& corner : polygon["polygon"]) {
      ring.push_back(frame.from_geographic({corner[0], corner[1]}));
    }
    EXPECT_FALSE(contains(ring, {-120, -70}));
    clockwise_area -= signed_area(ring);
  }
  EXPECT_NEAR(clockwise_area, 900 * 40 / 2.0 + 160 * 200 - 60 * 120, 0.5);
}

TEST_F(MissionFiles, HaveTheFormOfRealOnes) {
  const auto real_plan = shared_data("planning/qgroundcontrol_sample.plan");
  const auto real_waypoints = shared_data("planning/cmac_fixed_wing.waypoints");
  if (!real_plan || !real_waypoints) GTEST_SKIP() << no_shared_data;
  const auto form_of = [](json plan) {
    // A take-off and a waypoint.
    json& items = plan["mission"]["items"];
    items.erase(items.begin() + 2, items.end());
    std::map<std::string, std::string> types;
    const json flat = plan.flatten();
    for (const auto& [key, value] : flat.items()) types[key] = value.type_name();
    return types;
  };
  EXPECT_EQ(form_of(json::parse(made("a.plan"))),
            form_of(json::parse(read_file(*real_plan, 1 << 20))));

  const auto ours = waypoint_rows(made("a.waypoints"));
  const auto real = waypoint_rows(read_file(*real_waypoints, 1 << 20));
  for (int row = 0; row < 4; ++row) {
    for (const int column : {2, 3, 11}) EXPECT_EQ(ours[row][column], real[row][column]);
  }
}

TEST_F(MissionFiles, BadInputIsRefusedAndTheOldFileKept) {
  folder.write("old.plan", "old");
  folder.write("low.csv", "east,north,up\n-120,-80,30\n-120,110,30\n");
  folder.write("through.csv", "east,north,up\n0,0,130\n0,50,130\n100,50,130\n");
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"low.csv -o old.plan", "low.csv: the path hits the ground"},
           {"through.csv -o old.plan", "<1>\" between its points 2 and 3"},
           {"path.csv -o old.plan --home 50,50", "--home 50,50 is within 2 m of building 1"},
           {"path.csv -o old.plan --home 0,-50", "has no clear way up and across"},
           {"path.csv -o old.plan --vehicle fixed-wing --home -120,-120", "above --max-climb"},
           {"path.csv -o old.plan --vehicle fixed-wing --land", "add a landing pattern"},
           {"path.csv -o old.plan --tolerance -1", "--tolerance is -1"},
           {"path.csv -o old.plan --format ned", "that is a name for plan"},
           {"path.csv -o mission", "does not tell the format"},
           {"path.csv -o ./path.csv", "would replace path.csv, which is being read"}}) {
    const ChildOutcome outcome = run_in(folder, "spokecity mission town.cit " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(folder.read("old.plan"), "old");
}

}  // namespace
}  // namespace spokecity
