#include <gmock/gmock.h>

#include "formats/export/occupancy.h"
#include "pipeline/export/export_world.h"
#include "planner/height_map.h"
#include "tests/app/export/readers.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

TEST(Occupancy, IsOurHeightMapAndHoldsEverySolid) {
  World world = sampler_world();
  world.terrain = rough_terrain(5, 250, 12);
  const std::vector<Solid> solids = solids_of(world);
  const ScratchFolder folder;
  for (const double resolution : {2.0, 3.3}) {
    const Grid map = height_map_of(world, resolution);
    const ExportOptions options{.resolution = resolution, .ceiling = 100};
    Warnings warnings;
    export_world(world, folder / "a.bt", options, warnings);
    export_world(world, folder / "a.3dmap", options, warnings);
    for (const CellReader& cells :
         {read_octomap(folder / "a.bt"), read_voxel_map(folder / "a.3dmap")}) {
      Random random(1, "occupancy");
      for (int i = 0; i < 1500; ++i) {
        const int column = random.integer(0, map.columns - 1);
        const int row = random.integer(0, map.rows - 1);
        const Vec2 center = map.center(column, row);
        const double top = map.at(column, row);
        ASSERT_EQ(cells(at_height(center, random.uniform(100, top))), CellState::occupied);
        ASSERT_EQ(cells(at_height(center, top - 1e-3)), CellState::occupied);
        ASSERT_EQ(cells(at_height(center, top + resolution)), CellState::free);
        ASSERT_EQ(cells(at_height(center, random.uniform(top + resolution, 210))), CellState::free);
      }
      for (const Solid& solid : solids) {
        for (const Vec2& corner : solid.footprint.outer) {
          EXPECT_EQ(cells(at_height(corner, solid.top.at(corner) - 1e-3)), CellState::occupied)
              << solid.id;
        }
      }
      EXPECT_EQ(cells({205, 0, 150}), CellState::unknown);
      EXPECT_EQ(cells({0, 0, 260}), CellState::unknown);
    }
  }
}

TEST(Occupancy, TooBigIsRefusedWithTheResolutionThatFits) {
  World world = sampler_world();
  const std::vector<Solid> solids = solids_of(world);
  for (const Vec2& center : {Vec2(0, 0), Vec2(90'000, 0)}) {
    world.city.center = center;
    for (const OccupancyFormat format : {OccupancyFormat::octomap, OccupancyFormat::voxel}) {
      const auto refusal_at = [&](double resolution) {
        return refusal_of([&] { occupancy_frame(world, solids, resolution, 120, format); });
      };
      for (const double resolution : {1e-300, 0.01}) {
        const std::string message = refusal_at(resolution);
        const std::size_t advice = message.find("; give --resolution ");
        ASSERT_NE(advice, std::string::npos) << message;
        EXPECT_LT(message.size(), 200U) << message;
        const double fitting = std::stod(message.substr(advice + 20));
        EXPECT_EQ(refusal_at(fitting), "accepted");
        EXPECT_NE(refusal_at(0.9 * fitting), "accepted");
      }
    }
  }
}

}  // namespace
}  // namespace spokecity
