#include <fmt/format.h>
#include <gmock/gmock.h>
#include <mujoco/mujoco.h>
#include <nlohmann/json.hpp>
#include <proj.h>

#include "formats/city/city_file.h"
#include "formats/export/launch_pad.h"
#include "formats/flight/mission_reader.h"
#include "formats/text/csv_table.h"
#include "pipeline/export/export_world.h"
#include "pipeline/planning/mission.h"
#include "tests/app/export/readers.h"
#include "tests/support/furnished_world.h"
#include "tests/support/refusal.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

// Where a vehicle starts in an export, and the axes that count from there.
namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(LaunchPad, IsOnOpenGroundOffTheRoadsAndJustAboveIt) {
  const World world = sampler_world();
  const std::vector<Solid> solids = solids_of(world);
  const Vec3 top = find_launch_pad(world, solids).top();
  EXPECT_LT(plan_of(top).norm(), 30);
  for (const Solid& solid : solids) EXPECT_GT(distance_to(solid.footprint, plan_of(top)), 8);
  for (const Road& road : world.city.roads)
    EXPECT_GT(distance_to(road.points, plan_of(top)), road.width / 2 + 2);
  // The ground rises 1 in 32 eastwards and 1 in 64 northwards, and the pad reaches 2 m each way.
  EXPECT_NEAR(top.z(), world.terrain.height_at(plan_of(top) + Vec2(2, 2)) + 0.055, 0.006);

  Warnings warnings;
  const auto pad_at = [&](const Vec2& place) {
    return place_launch_pad(world, solids, {place, "it"}, warnings);
  };
  EXPECT_EQ(plan_of(pad_at({-50, 50}).top()), Vec2(-50, 50));
  EXPECT_THAT(refusal_of([&] { pad_at({50, 50}); }), HasSubstr("it is within 2 m of building 1"));
  EXPECT_THAT(refusal_of([&] { pad_at({50, -70}); }), HasSubstr("of water"));
  EXPECT_TRUE(warnings.empty());
  pad_at({600, 0});
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("350 m beyond the export's ground")));
}

TEST(LaunchPad, FitsAtEveryHomeThatAMissionChoosesAndTouchesNothing) {
  const World world = sampler_world();
  const std::vector<Solid> solids = solids_of(world);
  Random random(1, "homes");
  int small = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const double east = random.uniform(-90, 90);
    const Vec3 start(east, random.uniform(-90, 90), 200);
    Warnings warnings;
    const Vec3 home =
        plan_mission(world, {start, start + Vec3(9, 0, 0)}, "", {}, warnings).mission.home;
    // As it is printed.
    const Vec2 place = (plan_of(home).array() * 100).round() / 100;
    const UprightBox box =
        place_launch_pad(world, solids, {place, "home", random.uniform(0, 2 * pi)}, warnings).box;
    small += box.size.x() < 4 ? 1 : 0;
    for (const Solid& solid : solids) {
      EXPECT_GT(distance_to(solid.footprint, place), plan_of(box.size).norm() / 2);
    }
  }
  EXPECT_GT(small, 5);
}

TEST(LaunchPad, MayStandUnderADeckAsAHomeMay) {
  const World world = furnished_world();
  Warnings warnings;
  const Vec3 start(0, 0, 103);
  const MissionOptions options{.rules = {.clearance = 2, .pass_under = true}};
  const Vec3 home =
      plan_mission(world, {start, start + Vec3(9, 0, 0)}, "", options, warnings).mission.home;
  ASSERT_EQ(home, Vec3(0, 0, 100));
  warnings.clear();
  EXPECT_LT(place_launch_pad(world, solids_of(world), {{0, 0}, "it"}, warnings).top().z(), 100.2);
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("it is under")));
}

TEST(LaunchPad, ARunwayEndsBeforeWhatIsInItsWay) {
  const City city{.size = {400, 400}, .buildings = {box_building(1, {0, 0}, 20, 20, 100)}};
  const World world{city, flat_terrain(city.bounds())};
  Warnings warnings;
  const UprightBox box =
      place_launch_pad(world, solids_of(world), {{-30, 0}, "it", 0, true}, warnings).box;
  EXPECT_NEAR(box.center.x() + box.size.x() / 2, -10.5, 0.5);
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("only 18 m of open ground ahead")));
}

class MissionExport : public testing::TestWithParam<MissionFormat> {
 protected:
  Mission export_for(const Path& path, const MissionOptions& options) {
    const Mission mission = plan_mission(world, path, "", options, warnings).mission;
    const auto file = folder / std::array{"a.plan", "a.waypoints", "a.csv"}.at(
                                   static_cast<std::size_t>(GetParam()));
    write_mission(mission, {GetParam()}, file);
    warnings.clear();
    launch = *export_world(world, folder / "town", {.format = ExportFormat::mjcf, .mission = file},
                           warnings)
                  .launch;
    return mission;
  }

  World world = sampler_world();
  ScratchFolder folder;
  Warnings warnings;
  ExportLaunch launch;
};

TEST_P(MissionExport, PutsThePadAtHomeFacingTheFirstLeg) {
  // The start is over a roof, so home is beside the building.
  const Mission mission = export_for({{50, 60, 200}, {150, 60, 200}}, {});
  EXPECT_LT(plan_of(launch.pad - mission.home).norm(), 0.003);
  EXPECT_NEAR(launch.heading, heading_of(Vec2(50, 60) - plan_of(mission.home)), 1e-3);
  EXPECT_THAT(shown(warnings), testing::IsEmpty());
}

TEST_P(MissionExport, ADamagedFileIsRefusedOrGivesFiniteEnds) {
  export_for({{50, 60, 200}, {150, 60, 200}}, {});
  const std::string name =
      std::array{"a.plan", "a.waypoints", "a.csv"}.at(static_cast<std::size_t>(GetParam()));
  const std::string whole = folder.read(name);
  const std::array<std::string, 12> pieces{"",   "-",    "\n",    "\t",  ",",  "\"",
                                           "[]", "null", "1e308", "nan", "{}", "99999999999"};
  Random random(1, "damaged missions");
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = whole;
    for (int edits = random.integer(1, 3); edits > 0; --edits) {
      const int at = random.integer(0, static_cast<int>(text.size()));
      const int length = random.integer(0, 12);
      text.replace(at, length, random.pick(pieces));
    }
    try {
      const MissionEnds ends = read_mission_ends(folder.write(name, text), world.city.origin);
      ASSERT_TRUE(ends.home.allFinite() && std::isfinite(ends.rotation)) << text;
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_THAT(refused, testing::AllOf(testing::Gt(100), testing::Lt(1500)));
}

TEST_P(MissionExport, GivesAFixedWingAircraftALevelRunway) {
  const Mission mission = export_for({{-180, -170, 115}, {-380, -190, 150}},
                                     {.rules = {.vehicle = Airframe::fixed_wing}});
  ASSERT_TRUE(mission.take_off);
  const Vec2 ahead = Vec2(-10, -1).normalized();
  const MujocoWorld mujoco(folder / "town/world.xml");
  const int site = mj_name2id(mujoco.model.get(), mjOBJ_SITE, "spawn");
  const double* axes = mujoco.data->site_xmat + 9 * site;
  EXPECT_LT((Vec2(axes[0], axes[3]) - ahead).norm(), 1e-4);
  EXPECT_LT(plan_of(Vec3(mujoco.data->site_xpos + 3 * site) - mission.home).norm(), 0.003);
  // A table does not say what flies it.
  const int roll = GetParam() == MissionFormat::ned ? 0 : 60;
  for (int metres = 0; metres <= roll; metres += 5) {
    EXPECT_NEAR(mujoco.top_at(plan_of(mission.home) + metres * ahead), launch.pad.z(), 1e-3);
  }
}

INSTANTIATE_TEST_SUITE_P(Launch, MissionExport,
                         testing::Values(MissionFormat::plan, MissionFormat::waypoints,
                                         MissionFormat::ned),
                         [](const auto& format) {
                           return std::string(name_of(format.param, mission_format_names));
                         });

/// East and north of `origin` in its own tangent plane, for a place in the world frame of `city`.
Vec2 tangent_place(const Vec2& place, const LatLon& city, const LatLon& origin) {
  PJ* pipeline = proj_create(
      nullptr, fmt::format("+proj=pipeline +ellps=WGS84 +step +inv +proj=tmerc +lat_0={} +lon_0={} "
                           "+step +proj=cart +step +proj=topocentric +lat_0={} +lon_0={} +h_0=0",
                           city.latitude, city.longitude, origin.latitude, origin.longitude)
                   .c_str());
  const PJ_COORD local = proj_trans(pipeline, PJ_FWD, proj_coord(place.x(), place.y(), 0, 0));
  proj_destroy(pipeline);
  return {local.xyz.x, local.xyz.y};
}

TEST(LocalOrigin, IsTheTangentPlaneAtThePadEvenFarFromTheMeridian) {
  const LatLon city{69.6, 18.9};
  const ExportFrame frame = local_frame_at({4000, -1000, 300}, city);
  EXPECT_LT(tangent_place({4000, -1000}, city, frame.place).norm(), 1e-4);
  // Without the turn this would be 6 m out.
  const Vec3 far = frame.point({2000, 2000, 350});
  EXPECT_LT((plan_of(far) - tangent_place({2000, 2000}, city, frame.place)).norm(), 0.002);
  EXPECT_EQ(far.z(), 50);
}

/// The survey, so near the pole that north turns by degrees across it.
struct PolarSurvey : Survey {
  PolarSurvey() {
    world.city.origin = {89.98, 0};
    write_world(world, folder / "town.cit");
  }

  Vec3 local(const Vec3& point, const LatLon& origin, double elevation) const {
    return at_height(tangent_place(plan_of(point), world.city.origin, origin),
                     point.z() - elevation);
  }

  void expect_heights(const LatLon& origin, double elevation,
                      const std::function<double(const Vec2&)>& top_at) const {
    EXPECT_NEAR(top_at({0, 0}), 0, 1e-3);
    for (const std::vector<Probe>* some : {&probes, &edge_probes}) {
      for (const Probe& probe : *some) {
        const Vec3 point = local(at_height(probe.place, probe.up), origin, elevation);
        EXPECT_NEAR(top_at(plan_of(point)), point.z(), 0.05) << probe.what;
      }
    }
  }
};

TEST(LocalOrigin, MovesEverythingInMujocoAndSaysWhereItIs) {
  const PolarSurvey survey;
  const auto folder = survey.exported("mjcf", "town", "--launch -120,30 --local-origin");
  const MujocoWorld mujoco(folder / "world.xml");
  const auto numbers = [&](const char* name) {
    const mjModel* model = mujoco.model.get();
    return model->numeric_data + model->numeric_adr[mj_name2id(model, mjOBJ_NUMERIC, name)];
  };
  const LatLon origin{numbers("city_origin")[0], numbers("city_origin")[1]};
  const double elevation = numbers("city_elevation")[0];
  survey.expect_heights(origin, elevation, [&](const Vec2& at) { return mujoco.top_at(at); });

  const CsvTable tracks = read_csv(folder / "tracks.csv");
  const auto last = [&](const char* name) {
    return tracks.number(tracks.rows() - 1, tracks.column(name));
  };
  const Pose bus = survey.bus_at(2);
  const Vec3 place = survey.local(bus.position, origin, elevation);
  const Vec3 ahead =
      survey.local(bus.position + at_height(heading_vector(bus.heading), 0), origin, elevation);
  EXPECT_LT((Vec3(last("east"), last("north"), last("up")) - place).norm(), 0.003);
  EXPECT_NEAR(last("heading"), degrees(heading_of(plan_of(ahead - place))), 0.01);
}

TEST(LocalOrigin, ComesWithTheStepThatArduPilotNeedsInGazebo) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const PolarSurvey survey;
  const ChildOutcome outcome = run_in(survey.folder,
                                      "spokecity export town.cit --format sdf -o out --launch "
                                      "-120,30 --autopilot ardupilot --json");
  const GazeboWorld gazebo = read_gazebo_world(survey.folder / "out/world.sdf");
  ASSERT_THAT(gazebo.faults, testing::IsEmpty());
  EXPECT_EQ(gazebo.step, 0.001);
  EXPECT_THAT(gazebo.frames.at("spawn"), ElementsAre(0, 0, testing::DoubleNear(0.3, 1e-9)));

  const auto location =
      parse_numbers(nlohmann::json::parse(outcome.out).at("ardupilot_location").get<std::string>());
  const LatLon origin{location->at(0), location->at(1)};
  const double elevation = location->at(2);
  // SDFormat gives its numbers back with six figures.
  EXPECT_NEAR(std::stod(gazebo.spherical_coordinates.at("longitude_deg")), origin.longitude, 1e-5);
  EXPECT_NEAR(std::stod(gazebo.spherical_coordinates.at("elevation")), elevation, 1e-3);
  for (const Surface3& surface : {surface_of(gazebo.collisions), surface_of(gazebo.visuals)}) {
    survey.expect_heights(origin, elevation, [&](const Vec2& at) { return top_of(surface, at); });
  }
}

}  // namespace
}  // namespace spokecity
