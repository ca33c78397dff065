#include "world/solids.h"

#include <gmock/gmock.h>

#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

/// Of the part above `floor`. The mean of a plane over a polygon is its value at the centroid.
double volume_above(const std::vector<Solid>& solids, double floor) {
  double volume = 0;
  for (const Solid& solid : solids) {
    volume += signed_area(solid.footprint.outer) *
              (solid.top.at(centroid_of(solid.footprint.outer)) - floor);
  }
  return volume;
}

TEST(Solids, BuildingStandsOnItsLowestCornerUnderAFlatRoof) {
  const auto solids =
      solids_of(box_building(1, {0, 0}, 40, 20, 30), sloping_terrain({0.25, 0.125}, 100, 500));
  ASSERT_EQ(solids.size(), 1U);
  const double base = 500 - 20 * 0.25 - 10 * 0.125;
  EXPECT_DOUBLE_EQ(solids[0].top.at({20, 10}), base + 30);
  EXPECT_DOUBLE_EQ(solids[0].top.at({-20, -10}), base + 30);
  EXPECT_LT(solids[0].bottom, base);
}

TEST(Solids, WallsReachIntoADipBetweenTheCorners) {
  Grid posts({-55, -55}, 10, 11, 11, 100);
  posts.at(5, 3) = 91;
  const auto solids = solids_of(box_building(1, {0, 0}, 40, 40, 30), Terrain(posts));
  EXPECT_DOUBLE_EQ(solids[0].highest(), 130);
  EXPECT_LT(solids[0].bottom, 91);
}

TEST(Solids, PitchedRoofsHaveTheirTextbookVolumes) {
  const auto roof_volume = [](RoofShape shape, double width, double depth) {
    Building house = box_building(1, {3, 4}, width, depth, 9, 0.7);
    house.body.roof = shape;
    house.body.roof_height = 3;
    const auto solids = solids_of(house, Terrain());
    for (const Solid& solid : solids) EXPECT_NEAR(solid.highest(), 9, 1e-9);
    return volume_above(solids, 6);
  };
  EXPECT_NEAR(roof_volume(RoofShape::gable, 14, 8), 14 * 8 * 3 / 2.0, 1e-9);
  EXPECT_NEAR(roof_volume(RoofShape::hip, 14, 8), 8 * 3 * (3 * 14 - 8) / 6.0, 1e-9);
  EXPECT_NEAR(roof_volume(RoofShape::hip, 8, 8), 8 * 8 * 3 / 3.0, 1e-9);
  EXPECT_NEAR(roof_volume(RoofShape::hip, 6, 8), 6 * 8 * 3 / 3.0, 1e-9);
}

TEST(Solids, WallIsUnbrokenAndKeepsItsHeightUphill) {
  const Terrain terrain = sloping_terrain({0.125, 0}, 100);
  const auto solids =
      solids_of(Wall{.points = {{0, 0}, {95, 0}}, .width = 2, .height = 6}, terrain);
  double area = 0;
  for (const Solid& piece : solids) {
    area += area_of(piece.footprint);
    EXPECT_NEAR(piece.highest(), terrain.height_at(centroid_of(piece.footprint.outer)) + 6, 1e-9);
  }
  EXPECT_NEAR(area, 95 * 2, 1e-9);
}

}  // namespace
}  // namespace spokecity
