#include <gmock/gmock.h>

#include "citygen/layouts/tensor/tensor_field.h"
#include "citygen/streets/waterside.h"
#include "tests/citygen/cities/city_faults.h"
#include "tests/support/small_worlds.h"
#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

CityOptions dry_tensor_town(const BasisField& field) {
  return {.size = {900, 900},
          .layout = CityLayout::tensor,
          .fields = {field},
          .water = WaterChoice::none};
}

/// The share of the inner streets' length that runs within 3 degrees of along or across `way`.
double share_aligned_with(const City& city, const std::function<Vec2(const Vec2&)>& way) {
  double aligned = 0;
  double all = 0;
  for (const Road& road : city.roads) {
    for (std::size_t i = 1; i < road.points.size() && road.type != RoadType::path; ++i) {
      const Vec2 middle = (road.points[i] + road.points[i - 1]) / 2;
      if (!grown(city.bounds(), -20).contains(middle)) continue;
      const Vec2 along = road.points[i] - road.points[i - 1];
      all += along.norm();
      const double turn = std::remainder(rotation_of(along) - rotation_of(way(middle)), pi / 2);
      if (std::abs(turn) < radians(3)) aligned += along.norm();
    }
  }
  return aligned / all;
}

TEST(TensorField, RungeKuttaStepsStayOnARadialFieldsCircle) {
  TensorField field({Vec2(-500, -500), Vec2(500, 500)}, 0);
  field.add({FieldKind::radial, {0, 0}, 2000}, Terrain());
  Vec2 point(300, 0);
  Vec2 heading(0, 1);
  for (int step = 0; step < 190; ++step) {
    heading = field.step_from(point, 0, heading, 10);
    point += heading;
  }
  // Euler's method would drift outwards by 30 m in this one turn.
  EXPECT_NEAR(point.norm(), 300, 0.2);
}

TEST(TensorLayout, FollowsTheFieldsThatAreGiven) {
  const Terrain flat = flat_terrain({Vec2(-450, -450), Vec2(450, 450)});
  const City grid =
      generated_world(dry_tensor_town({FieldKind::grid, {0, 0}, 900, 0.4}), flat).city;
  EXPECT_GT(share_aligned_with(grid, [](const Vec2&) { return rotation_vector(0.4); }), 0.99);
  const City radial =
      generated_world(dry_tensor_town({FieldKind::radial, {90, 40}, 900}), flat).city;
  EXPECT_GT(
      share_aligned_with(radial, [](const Vec2& point) -> Vec2 { return point - Vec2(90, 40); }),
      0.9);
  const City contour = generated_world(dry_tensor_town({FieldKind::contour, {0, 0}, 9000}),
                                       sloping_terrain({0.05, 0.03}, 700))
                           .city;
  EXPECT_GT(share_aligned_with(contour, [](const Vec2&) { return Vec2(5, 3); }), 0.99);
}

TEST(TensorLayout, HasThreeLevelsTJunctionsParksAndBridgesOverLevelWater) {
  const World world = generated_world({.seed = 7, .layout = CityLayout::tensor});
  const City& city = world.city;
  for (const double width : {14, 10, 8, 3})
    EXPECT_GT(std::ranges::count(city.roads, width, &Road::width), 2);
  const auto nodes = build_street_network(city.roads).nodes;
  const auto degree = [](const StreetNode& node) { return node.arms.size(); };
  EXPECT_GT(std::ranges::count(nodes, 3, degree), 5 * std::ranges::count(nodes, 1, degree));

  ASSERT_EQ(city.waters.size(), 2U);
  const double level = world.terrain.height_at(point_inside(city.waters[0].outline));
  Polygons near_bridges;
  for (const Road& road : city.roads) {
    for (const Polyline& deck : line_inside(road.points, outlines_of(city.waters))) {
      EXPECT_EQ(road.type, RoadType::major);
      EXPECT_NEAR(world.terrain.range_along(deck[0], deck[1]).low, level + bank_height, 0.01);
      near_bridges.push_back(buffered_line(deck, 70).at(0));
    }
  }
  EXPECT_GE(near_bridges.size(), 2U);
  EXPECT_GE(city.walls.size(), 2 * near_bridges.size());
  for (const Polygon& open : difference_of(outlines_of(city.waters), near_bridges)) {
    const HeightRange range = world.terrain.range_under(open);
    EXPECT_NEAR(range.low, level, 1e-3);
    EXPECT_NEAR(range.high, level, 1e-3);
  }
}

}  // namespace
}  // namespace spokecity
