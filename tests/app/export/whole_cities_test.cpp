#include <gtest/gtest.h>

#include "formats/city/city_file.h"
#include "tests/app/export/readers.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"
#include "world/base/random.h"
#include "world/solids.h"

// Cities that nobody shaped for the test: every kind of footprint, on real slopes.
namespace spokecity {
namespace {

/// The simulator's surface must be the solids and the terrain.
void expect_physics_of(const World& world, const std::function<double(const Vec2&)>& top_at) {
  const std::vector<Solid> solids = solids_of(world);
  Random random(1, "whole cities");
  int roofs = 0;
  for (int i = 0; i < 200; ++i) {
    const double east = random.uniform(-0.5, 0.5);
    const Vec2 place =
        world.city.center + world.city.size.cwiseProduct(Vec2(east, random.uniform(-0.5, 0.5)));
    double top = world.terrain.height_at(place);
    bool on_roof = false;
    bool by_tree = false;  // MuJoCo's are round.
    for (const Solid& solid : solids) {
      if (solid.kind == SolidKind::tree) {
        by_tree = by_tree || distance_to(solid.footprint, place) < 1;
      } else if (contains(solid.footprint, place)) {
        top = std::max(top, solid.top.at(place));
        on_roof = true;
      }
    }
    if (by_tree) continue;
    roofs += on_roof ? 1 : 0;
    EXPECT_NEAR(top_at(place), top, 0.05) << place.transpose();
  }
  EXPECT_GT(roofs, 10);
}

void expect_physics_in_mujoco(const std::string& making) {
  const ScratchFolder folder;
  const ChildOutcome made =
      run_in(folder, making + " -o a.cit && spokecity export a.cit --format mjcf -o mjcf");
  ASSERT_EQ(made.status, 0) << made.err;
  const MujocoWorld mujoco(folder / "mjcf/world.xml");
  expect_physics_of(read_world(folder / "a.cit"),
                    [&](const Vec2& place) { return mujoco.top_at(place); });
}

const std::string making_on_hills =
    "spokecity generate --layout voronoi --size 400x400 --terrain hills";

TEST(WholeCity, GeneratedOnHillsKeepsItsShapeInMujoco) {
  expect_physics_in_mujoco(making_on_hills);
}

TEST(WholeCity, GeneratedOnHillsKeepsItsShapeInGazebo) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const ScratchFolder folder;
  const ChildOutcome made =
      run_in(folder, making_on_hills + " -o a.cit && spokecity export a.cit --format sdf -o sdf");
  ASSERT_EQ(made.status, 0) << made.err;
  const GazeboWorld gazebo = read_gazebo_world(folder / "sdf/world.sdf");
  EXPECT_TRUE(gazebo.faults.empty());
  const Surface3 collisions = surface_of(gazebo.collisions);
  expect_physics_of(read_world(folder / "a.cit"),
                    [&](const Vec2& place) { return top_of(collisions, place); });
}

TEST(WholeCity, HelsinkiKeepsItsShapeInMujoco) {
  const auto footprints = shared_data("footprints/helsinki.osm.pbf");
  if (!footprints) GTEST_SKIP() << no_shared_data;
  expect_physics_in_mujoco("spokecity import " + shell_word(*footprints));
}

}  // namespace
}  // namespace spokecity
