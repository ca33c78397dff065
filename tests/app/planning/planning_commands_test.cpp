#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/flight/path_file.h"
#include "formats/gdal/world_frame.h"
#include "formats/text/csv_table.h"
#include "tests/planner/covered_towns.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class PlanningCommands : public testing::Test {
 protected:
  void SetUp() override {
    World world = tower_town();
    world.city.name = "<b>towers</b> & co";
    world.city.origin = origin;
    write_world(world, folder / "town.cit");
  }

  /// Both streams of a line that must end with this status.
  std::string run(const std::string& line, int status = 0) const {
    const ChildOutcome outcome = run_in(folder, line);
    EXPECT_EQ(outcome.status, status) << line << "\n" << outcome.out << outcome.err;
    return outcome.out + outcome.err;
  }

  std::string lat_lon(const Vec2& point, bool longitude_first = false) const {
    const LatLon place = WorldFrame(origin).to_geographic(point);
    return longitude_first ? fmt::format("[{},{}]", place.longitude, place.latitude)
                           : fmt::format("{},{}", place.latitude, place.longitude);
  }

  const LatLon origin{46.872, -113.994};
  const std::string ends = " --start -280,-260,20 --goal 280,250,30 ";
  const std::string query_header =
      "start_east,start_north,start_height,goal_east,goal_north,goal_height\n";
  ScratchFolder folder;
};

TEST_F(PlanningCommands, PassUnderOpensTheWayBeneathABridge) {
  World world = gate_world(40, 60);
  world.terrain = flat_terrain(world.city.bounds());
  write_world(world, folder / "gate.cit");
  const std::string plan =
      "spokecity plan gate.cit --start -100,0,30 --goal 100,0,30 --area -200,-200,200,200 -o p.csv";
  run(plan, 1);
  EXPECT_THAT(run(plan + " --pass-under"), AllOf(HasSubstr(" 200.00 m"), HasSubstr(" 20.00 m")));
  run("spokecity check gate.cit p.csv", 1);
  run("spokecity check gate.cit p.csv --pass-under --clearance 20");
  run("spokecity check gate.cit p.csv --pass-under --clearance 20.01", 1);
  EXPECT_THAT(run("spokecity mission gate.cit p.csv --pass-under -o m.plan"),
              Not(HasSubstr("less than")));
}

TEST_F(PlanningCommands, PathFilesAreLossless) {
  const Path path{{0.1 + 0.2, -1e-9, 1234.5678901234567}, {-900, 2.0 / 3, 60}};
  write_path(path, folder / "path.csv");
  EXPECT_TRUE(read_path(folder / "path.csv") == path);
  folder.write("short.csv", "east,north,up\n1,2,3\n");
  EXPECT_THAT(run("spokecity check town.cit short.csv", 2), HasSubstr("at least two"));
  folder.write("far.csv", "east,north,up\n1,2,3\n1,5e6,3\n");
  EXPECT_THAT(run("spokecity check town.cit far.csv", 2), HasSubstr("far.csv:3: north is 5e6"));
}

TEST_F(PlanningCommands, TheHeightMapIsGeoreferenced) {
  EXPECT_THAT(run("spokecity heightmap town.cit -o town.terrain.tif", 2),
              HasSubstr("would replace town.terrain.tif"));
  run("spokecity heightmap town.cit -o map.tif");
  const LatLon tower = WorldFrame(origin).to_geographic({-200, -120});
  EXPECT_EQ(run(fmt::format("gdallocationinfo -valonly -wgs84 map.tif {} {}", tower.longitude,
                            tower.latitude)),
            "70\n");
}

TEST_F(PlanningCommands, PlansRepeatAndPassCheck) {
  for (const std::string rules : {"--ceiling 60", "--vehicle fixed-wing --airspeed 18 --bank 35"}) {
    EXPECT_THAT(
        run("spokecity plan town.cit -o a.csv" + ends + rules),
        AllOf(HasSubstr("length"), HasSubstr("least clearance"), HasSubstr("planning time")));
    run("spokecity plan town.cit -o b.csv" + ends + rules);
    EXPECT_EQ(folder.read("a.csv"), folder.read("b.csv"));
    EXPECT_THAT(run("spokecity check town.cit a.csv --json " + rules), HasSubstr("\"safe\": true"));
  }
  EXPECT_THAT(run("spokecity check town.cit a.csv --vehicle fixed-wing", 1),
              HasSubstr("radius of 47.1"));
  folder.write("through.csv", "east,north,up\n-290,-200,20\n0,-200,20\n");
  EXPECT_THAT(run("spokecity check town.cit through.csv", 1), HasSubstr("runs into building 1 at"));
}

TEST_F(PlanningCommands, FailuresLeaveTheOldPath) {
  folder.write("path.csv", "old");
  const std::string plan = "spokecity plan town.cit -o path.csv";
  EXPECT_THAT(run(plan + ends + "--iterations 1", 1), HasSubstr("found no path"));
  EXPECT_THAT(run(plan + " --start -200,-120,20 --goal 280,250,30", 2),
              HasSubstr("inside building 7; a height of 75 m would do"));
  for (const auto& [flags, words] : {std::pair{"--turn-radius 50", "add --vehicle fixed-wing"},
                                     {"--start-heading 90", "add --vehicle fixed-wing"},
                                     {"--vehicle fixed-wing --planner 'RRT*'", "does not suit"},
                                     {"--planner astar", "RRTConnect"},
                                     {"--time 1 --iterations 5", "keep one"},
                                     {"--clearance -1", "--clearance is -1"},
                                     {"--area 0,0,9", "west, south"},
                                     {"--via 9e9,0,50", "at most"},
                                     {"--no-fly missing.geojson", "no such file"}}) {
    EXPECT_THAT(run(plan + ends + flags, 2), HasSubstr(words));
  }
  EXPECT_EQ(folder.read("path.csv"), "old");
}

TEST_F(PlanningCommands, NotesComeBeforeARefusal) {
  folder.write("far.csv", "WKT,name\n\"POLYGON((9000 0,9100 0,9100 90,9000 0))\",Far\n");
  folder.write("inside.csv", query_header + "-200,-120,20,280,250,30\n");
  for (const std::string command : {"plan town.cit --start -200,-120,20 --goal 280,250,30 -o a.csv",
                                    "bench town.cit --queries inside.csv -o results"}) {
    EXPECT_THAT(run("spokecity " + command + " --no-fly far.csv", 2),
                testing::ContainsRegex("note: no zone of far.csv.*inside building 7"));
  }
}

TEST_F(PlanningCommands, ADryRunChecksTheGroundsOptions) {
  EXPECT_THAT(run("spokecity plan town.cit -o a.csv --dry-run --z-unit ft" + ends, 2),
              HasSubstr("describes a raster"));
  EXPECT_THAT(run("spokecity check map.tif a.csv --dry-run --terrain flat", 2),
              HasSubstr("is for a city"));
}

TEST_F(PlanningCommands, BenchKeepsTheZonesRoundQueriesFarFromTheCity) {
  folder.write("zone.csv",
               "WKT,name\n\"POLYGON((29900 -50,30100 -50,30000 90,29900 -50))\",Yard\n");
  folder.write("far.csv", query_header + "30000,0,20,280,250,30\n");
  EXPECT_THAT(run("spokecity bench town.cit --queries far.csv --no-fly zone.csv -o results", 2),
              HasSubstr("inside no-fly zone 1 \"Yard\""));
}

TEST_F(PlanningCommands, GeographicEndsAndZones) {
  const auto zone_file = [&](const std::string& type, const std::string& coordinates) {
    folder.write("zone.geojson", fmt::format(R"({{"type":"Feature","properties":{{"Name":"Fair"}},)"
                                             R"("geometry":{{"type":"{}","coordinates":{}}}}})",
                                             type, coordinates));
  };
  zone_file("Polygon", fmt::format("[[{0},{1},{2},{0}]]", lat_lon({-330, 0}, true),
                                   lat_lon({-250, -20}, true), lat_lon({-250, 20}, true)));
  const std::string plan =
      fmt::format("spokecity plan town.cit --coordinates geographic --start {},20 --goal {},20 ",
                  lat_lon({-280, -200}), lat_lon({-280, 200}));
  run(plan + "-o straight.csv");
  EXPECT_LT((read_path(folder / "straight.csv")[1] - Vec3(-280, 200, 20)).norm(), 1e-3);
  EXPECT_THAT(run("spokecity check town.cit straight.csv --no-fly zone.geojson", 1),
              HasSubstr("no-fly zone 1 \"Fair\" at -280.00,-12.50"));
  run(plan +
      "--no-fly zone.geojson -o round.csv && spokecity check town.cit round.csv --no-fly "
      "zone.geojson");
  EXPECT_THAT(folder.read("round.csv"), testing::StartsWith("east,north,up,latitude,longitude\n"));

  folder.write("zone.csv", "WKT,name\n\"POLYGON((-300 0,-250 0,-250 9,-300 0))\",Yard\n");
  EXPECT_THAT(run("spokecity check town.cit straight.csv --no-fly zone.csv", 1), HasSubstr("Yard"));
  zone_file("Point", lat_lon({0, 0}, true));
  EXPECT_THAT(run(plan + "--no-fly zone.geojson -o round.csv", 2), HasSubstr("is a point"));
}

TEST_F(PlanningCommands, APathOverASurfaceModelClearsTheCityItCameFrom) {
  run("spokecity heightmap town.cit -o map.tif --resolution 2 && "
      "gdalwarp -q -t_srs EPSG:32611 -r max -tr 3 3 -dstnodata -9999 map.tif utm.tif");
  EXPECT_THAT(run("spokecity plan map.tif -o path.csv" + ends, 2), HasSubstr("--max-altitude"));
  for (const std::string site : {"map.tif", "utm.tif --origin 46.872,-113.994"}) {
    run(
        fmt::format("spokecity plan {0} --max-altitude 100 -o path.csv {1} && "
                    "spokecity check {0} path.csv --max-altitude 100 && "
                    "spokecity check town.cit path.csv --ceiling 100 --clearance 4.5",
                    site, ends));
  }
}

TEST_F(PlanningCommands, NoDataIsNotFlownOver) {
  std::string grid = "ncols 21\nnrows 21\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -1\n";
  for (int i = 0; i < 21 * 21; ++i) grid += i == 21 * 10 + 10 ? "-1 " : "200 ";
  folder.write("void.asc", grid);
  const std::string site = " void.asc --pixel-size 10 --max-altitude 300 ";
  run("spokecity plan" + site + "--start -80,0,50 --goal 80,0,50 -o path.csv");
  double widest = 0;
  for (const Vec3& point : read_path(folder / "path.csv"))
    widest = std::max(widest, std::abs(point.y()));
  EXPECT_GE(widest, 10 - 1e-6);
  EXPECT_THAT(run("spokecity plan" + site + "--start 0,0,50 --goal 80,0,50 -o path.csv", 2),
              HasSubstr("no data"));
}

TEST_F(PlanningCommands, BenchWritesWhatOmplAndBrowsersRead) {
  run("spokecity bench town.cit --queries 3 --planners RRTConnect,BITstar --runs 2 --iterations "
      "800 --detour 1 -o a");
  EXPECT_EQ(read_csv(folder / "a/runs.csv").rows(), 12U);
  run("/usr/bin/python3 $(command -v ompl_benchmark_statistics) a/benchmark.log -d runs.db");
  const auto ask = [&](const std::string& sql) {
    return run("/usr/bin/python3 -c \"import sqlite3; print(*sqlite3.connect('runs.db').execute('" +
               sql + "').fetchone())\"");
  };
  EXPECT_EQ(ask("select count(*), count(distinct plannerid), max(query), sum(solved) from runs"),
            "12 2 3 12\n");
  EXPECT_EQ(ask("select count(distinct runid) from progress where best_cost > 100"), "12\n");
  EXPECT_NEAR(std::stod(ask("select solution_length from runs")),
              read_csv(folder / "a/runs.csv").number(0, 6), 1e-3);
  EXPECT_THAT(folder.read("a/report.html"),
              AllOf(HasSubstr("&#60;b&#62;towers"), HasSubstr("class=\"buildings\""),
                    Not(HasSubstr("<b>")), Not(HasSubstr("<script")), Not(HasSubstr("\"nan"))));

  run("spokecity bench town.cit --queries a/queries.csv --planners RRTConnect,BITstar --runs 2 "
      "--iterations 800 --jobs 2 -o b");
  EXPECT_EQ(folder.read("a/queries.csv"), folder.read("b/queries.csv"));
  EXPECT_EQ(run("cut -d, -f1-12 a/runs.csv"), run("cut -d, -f1-12 b/runs.csv"));
  EXPECT_THAT(run("spokecity bench town.cit --planners RRT,rrt -o c", 2), HasSubstr("twice"));
  EXPECT_FALSE(std::filesystem::exists(folder / "c"));
}

TEST_F(PlanningCommands, TheExampleBenchmarksItsOwnPlanner) {
  run("own_planner town.cit results");
  EXPECT_THAT(folder.read("results/runs.csv"), testing::ContainsRegex("OneStop,[^\n]*,solved,"));
}

}  // namespace
}  // namespace spokecity
