#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "formats/text/csv_table.h"
#include "pipeline/export/export_world.h"
#include "tests/app/export/readers.h"
#include "tests/support/shell.h"
#include "world/meshing/target_models.h"

// Thinned tracks, as Gazebo's own spline replays them.
namespace spokecity {
namespace {

/// The farthest that a corner of the target's box is from where the table has it.
double worst_actor_error(const std::vector<GazeboWaypoint>& waypoints, const Target& target,
                         const CsvTable& tracks, std::size_t index, std::size_t targets) {
  const auto cell = [&](std::size_t sample, const char* name) {
    return tracks.number(sample * targets + index, tracks.column(name));
  };
  std::vector<double> times(tracks.rows() / targets);
  for (std::size_t i = 0; i < times.size(); ++i) times[i] = cell(i, "time");
  const std::vector<GazeboWaypoint> shown = animate_in_gazebo(waypoints, times);
  const Box3 box = target_box(target);
  double worst = 0;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Vec3 place(cell(i, "east"), cell(i, "north"), cell(i, "up"));
    const Eigen::Quaterniond turn(cell(i, "qw"), cell(i, "qx"), cell(i, "qy"), cell(i, "qz"));
    const Vec3 forward(shown[i].forward.data());
    const Vec3 up(shown[i].up.data());
    for (const Vec3& corner : {box.min(), box.max()}) {
      const Vec3 seen = Vec3(shown[i].position.data()) + corner.x() * forward +
                        corner.y() * up.cross(forward) + corner.z() * up;
      worst = std::max(worst, (seen - (place + turn * corner)).norm());
    }
  }
  return worst;
}

TEST(SdfActors, KeepToTheirTracksWithFewWaypointsAndLoopOnlyWithoutAJump) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const ScratchFolder folder;
  const ChildOutcome made =
      run_in(folder,
             "spokecity generate --size 300 --terrain hills -o a.cit && "
             "spokecity traffic a.cit --cars 10 --buses 2 --pedestrians 8 -o a.tgt");
  ASSERT_EQ(made.status, 0) << made.err;
  ExportOptions options{ExportFormat::sdf, read_targets(folder / "a.tgt"), 30};
  // One that stands, and one that goes round just twice.
  options.targets.push_back({.kind = TargetKind::sphere, .height = 50, .radius = 1});
  options.targets.push_back({.kind = TargetKind::sphere,
                             .position = {0, 20},
                             .height = 50,
                             .radius = 1,
                             .move = CircleMove{2 * pi * 20 / 15, {0, 0}, 20}});
  Warnings warnings;
  export_world(read_world(folder / "a.cit"), folder / "sdf", options, warnings);
  const GazeboWorld gazebo = read_gazebo_world(folder / "sdf/world.sdf");
  const CsvTable tracks = read_csv(folder / "sdf/tracks.csv");

  const std::size_t count = options.targets.size();
  std::size_t waypoints = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Target& target = options.targets[i];
    const std::string name =
        fmt::format("target_{}_{}", i + 1, name_of(target.kind, target_kind_names));
    const std::vector<GazeboWaypoint>& actor = gazebo.actors.at(name);
    EXPECT_LT(worst_actor_error(actor, target, tracks, i, count), 0.25) << name;
    waypoints += actor.size();
    const double jump =
        (Vec3(actor.front().position.data()) - Vec3(actor.back().position.data())).norm();
    EXPECT_EQ(std::ranges::count(gazebo.looping_actors, name), jump < 0.25 ? 1 : 0) << name;
  }
  EXPECT_LT(waypoints, tracks.rows() / 10);
  EXPECT_EQ(gazebo.actors.at("target_21_sphere").size(), 2U);
  EXPECT_THAT(gazebo.looping_actors, testing::Contains("target_22_sphere"));
}

}  // namespace
}  // namespace spokecity
