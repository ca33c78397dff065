#include <fmt/format.h>
#include <gmock/gmock.h>
#include <mujoco/mujoco.h>

#include <fstream>

#include "formats/export/launch_pad.h"
#include "formats/export/mjcf_export.h"
#include "formats/text/csv_table.h"
#include "tests/app/export/readers.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

constexpr double ball_radius = 0.25;

/// Balls start this far above their probes: over the courtyard, that is above its roof.
constexpr double drop_height = 25;

/// Where the balls come to rest, in a model that includes the export as a user's would.
std::vector<double> drop_in_mujoco(const std::filesystem::path& folder,
                                   const std::vector<Probe>& probes) {
  std::string model = R"(<mujoco><include file="world.xml"/><worldbody>)";
  for (const Probe& probe : probes) {
    // On a slope a free ball would roll away.
    model += fmt::format(R"(<body pos="{} {} {}">{}<geom size="{}" mass="1" condim="1"/></body>)",
                         probe.place.x(), probe.place.y(), probe.up + drop_height,
                         probe.slope == 0 ? R"(<joint type="free" damping="1"/>)"
                                          : R"(<joint type="slide" damping="1"/>)",
                         ball_radius);
  }
  std::ofstream(folder / "drops.xml") << model << "</worldbody></mujoco>";
  const MujocoWorld world(folder / "drops.xml");
  while (world.data->time < 5) mj_step(world.model.get(), world.data.get());
  std::vector<double> heights(probes.size());
  for (std::size_t i = 0; i < probes.size(); ++i) {
    heights[i] = world.data->xpos[3 * (world.model->nbody - probes.size() + i) + 2];
  }
  return heights;
}

void expect_at_rest(const std::vector<double>& heights, const std::vector<Probe>& probes) {
  for (std::size_t i = 0; i < probes.size(); ++i) {
    EXPECT_NEAR(heights.at(i), probes[i].ball_height(ball_radius), 0.05) << probes[i].what;
  }
}

TEST(Sdf, IsAWorldForPx4WithActors) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const Survey survey;
  const std::filesystem::path file = survey.exported("sdf", "town") / "world.sdf";
  const ChildOutcome check = run_in(survey.folder, "ign sdf -k " + shell_word(file));
  EXPECT_EQ(check.out, "Valid.\n");
  EXPECT_THAT(check.err, testing::Not(testing::ContainsRegex("Warning|Error")));

  const GazeboWorld world = read_gazebo_world(file);
  ASSERT_THAT(world.faults, testing::IsEmpty());
  for (const char* system : {"Physics", "UserCommands", "SceneBroadcaster", "Imu", "AirPressure",
                             "AirSpeed", "NavSat", "Magnetometer", "Sensors"}) {
    EXPECT_THAT(world.systems, testing::Contains(std::string("gz::sim::systems::") + system));
  }
  EXPECT_EQ(world.spherical_coordinates.at("world_frame_orientation"), "ENU");
  EXPECT_NEAR(std::stod(world.spherical_coordinates.at("latitude_deg")), 46.872, 1e-9);
  EXPECT_NEAR(std::stod(world.spherical_coordinates.at("longitude_deg")), -113.994, 1e-9);
  EXPECT_EQ(world.spherical_coordinates.at("elevation"), "0");
  EXPECT_EQ(world.step, 0.004);
  EXPECT_EQ(world.directional_lights, 1U);
  EXPECT_GE(world.textured_meshes, 10U);
  EXPECT_THAT(world.city_names, testing::ElementsAre(awkward_name));

  EXPECT_EQ(world.actors.size(), 2U);
  const std::vector<GazeboWaypoint>& bus = world.actors.at("target_2_bus");
  EXPECT_EQ(bus.front().time, 0);
  EXPECT_EQ(bus.back().time, 2);
  for (const GazeboWaypoint& waypoint : bus) {
    const Eigen::Isometry3d pose = world_from_body(survey.bus_at(waypoint.time));
    EXPECT_LT((Vec3(waypoint.position.data()) - pose.translation()).norm(), 1e-3);
    EXPECT_LT((Vec3(waypoint.forward.data()) - pose.linear().col(0)).norm(), 1e-4);
    EXPECT_LT((Vec3(waypoint.up.data()) - pose.linear().col(2)).norm(), 1e-4);
  }

  std::vector<Probe> probes = survey.probes;
  const Vec3 spawn(world.frames.at("spawn").data());
  probes.push_back({"launch pad", plan_of(spawn), spawn.z() - 0.3});
  std::vector<Xyz> places;
  places.reserve(probes.size());
  for (const Probe& probe : probes)
    places.push_back({probe.place.x(), probe.place.y(), probe.up + drop_height});
  expect_at_rest(drop_in_dart(world.collisions, places, ball_radius, 5), probes);
}

TEST(Mjcf, BallsRestOnRoofsAndStreetsAndFallIntoCourtyards) {
  const Survey survey;
  expect_at_rest(drop_in_mujoco(survey.exported("mjcf", "town"), survey.probes), survey.probes);
}

TEST(Mjcf, HasNamesAndMocapBodiesWithTracks) {
  const Survey survey;
  const std::filesystem::path folder = survey.exported("mjcf", "town");
  const MujocoWorld world(folder / "world.xml");
  const mjModel* model = world.model.get();
  EXPECT_EQ(model->names, survey.world.city.name);
  EXPECT_EQ(model->text_data + model->text_adr[mj_name2id(model, mjOBJ_TEXT, "building_1")],
            awkward_name);
  EXPECT_EQ(model->geom_type[mj_name2id(model, mjOBJ_GEOM, "building_1_0")], mjGEOM_BOX);

  const int bus = mj_name2id(model, mjOBJ_BODY, "target_2_bus");
  ASSERT_EQ(model->body_mocapid[bus], 1);
  const auto expect_bus_at = [&](double time) {
    const Eigen::Isometry3d pose = world_from_body(survey.bus_at(time));
    EXPECT_LT((Vec3(world.data->xpos + 3 * bus) - pose.translation()).norm(), 1e-3);
    EXPECT_LT((Eigen::Matrix3d(world.data->xmat + 9 * bus).transpose() - pose.linear()).norm(),
              1e-4);
  };
  expect_bus_at(0);

  // As docs/exports.md tells users to do it.
  const CsvTable tracks = read_csv(folder / "tracks.csv");
  ASSERT_EQ(tracks.rows(), 42U);
  for (std::size_t row = 0; row < tracks.rows(); ++row) {
    const auto value = [&](const char* name) { return tracks.number(row, tracks.column(name)); };
    const int body = static_cast<int>(value("id")) - 1;
    std::ranges::copy(std::array{value("east"), value("north"), value("up")},
                      world.data->mocap_pos + 3 * body);
    std::ranges::copy(std::array{value("qw"), value("qx"), value("qy"), value("qz")},
                      world.data->mocap_quat + 4 * body);
  }
  mj_forward(model, world.data.get());
  expect_bus_at(2);
}

TEST(Mjcf, HasFlatGroundUnderABuildingBeyondTheTerrain) {
  World world{{.size = {100, 100}, .buildings = {box_building(1, {700, 0}, 40, 40, 10)}},
              flat_terrain(Box2(Vec2(-50, -50), Vec2(50, 50)), 7)};
  // A needle, whose pieces are too thin for a hull.
  world.city.buildings.push_back(
      {.id = 2, .body = {Polygon{{{20, 20}, {40, 20}, {40, 20.0001}}}, 5}});
  const std::vector<Solid> solids = solids_of(world);
  const ScratchFolder scratch;
  StagedFolder folder(scratch / "flat");
  write_mjcf(world, {find_launch_pad(world, solids)}, {}, folder);
  folder.commit();
  const std::vector<Probe> probes{
      {"roof", {700, 0}, 17}, {"far ground", {670, 33}, 7}, {"ground", {-31, 12}, 7}};
  expect_at_rest(drop_in_mujoco(scratch / "flat", probes), probes);
}

/// The manual's box, dropped a little askew. Gives its height and its fastest spin once it has had
/// time to settle.
std::pair<double, double> land_box_in_mujoco(const std::filesystem::path& folder, const Vec3& on) {
  std::ofstream(folder / "box.xml") << fmt::format(
      R"(<mujoco><include file="world.xml"/><worldbody><body pos="{} {} {}" euler="5 3 20">)"
      R"(<freejoint/><geom type="box" size="0.2 0.2 0.05"/></body></worldbody></mujoco>)",
      on.x(), on.y(), on.z() + 0.4);
  const MujocoWorld world(folder / "box.xml");
  double spin = 0;
  while (world.data->time < 3) {
    mj_step(world.model.get(), world.data.get());
    if (world.data->time > 2.5) spin = std::max(spin, Vec3(world.data->qvel + 3).norm());
  }
  return {world.data->qpos[2] - on.z(), spin};
}

TEST(Mjcf, ABoxComesToRestOnLevelGroundOnARoofAndOnSlopesWhereItWillLand) {
  World world = sampler_world();
  for (const bool level : {false, true}) {
    if (level) world.terrain = flat_terrain(world.city.bounds(), 980);
    const ScratchFolder scratch;
    StagedFolder folder(scratch / "town");
    const LaunchPad pad = find_launch_pad(world, solids_of(world));
    write_mjcf(world, {.pad = pad, .landing = Vec2(-163, -171)}, {}, folder);
    folder.commit();
    const double roof = base_of(world.city.buildings[1], world.terrain) + 18;
    for (const Vec3& place : {world.terrain.point_at(pad.place + Vec2(4.5, 1)),
                              world.terrain.point_at({-163, -171}), Vec3(-72, 47, roof)}) {
      const auto [height, spin] = land_box_in_mujoco(scratch / "town", place);
      EXPECT_NEAR(height, 0.05, 0.003) << place.transpose();
      EXPECT_LT(spin, 0.01) << place.transpose();
    }
  }
}

}  // namespace
}  // namespace spokecity
