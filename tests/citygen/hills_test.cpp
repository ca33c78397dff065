#include "citygen/hills.h"

#include <gmock/gmock.h>

namespace spokecity {
namespace {

TEST(Hills, HaveReliefAndAreMostlyGentle) {
  const Box2 city(Vec2(-1000, -1000), Vec2(1000, 1000));
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Terrain terrain = hills_terrain(city, seed);
    const auto [low, high] = std::ranges::minmax(terrain.posts().values);
    EXPECT_GT(high - low, 40) << seed;
    int steep = 0;
    for (int north = -1000; north < 1000; north += 50) {
      for (int east = -1000; east < 1000; east += 50) {
        steep += terrain.gradient_at(Vec2(east + 1, north + 2)).norm() > 0.2 ? 1 : 0;
      }
    }
    EXPECT_LT(steep, 80) << seed;
  }
}

TEST(Hills, DependOnTheSeedAndThePlaceAlone) {
  const Box2 small(Vec2(0, 0), Vec2(100, 100));
  const double height = hills_terrain(small, 1).height_at({42, 17});
  EXPECT_NEAR(hills_terrain(grown(small, 333), 1).height_at({42, 17}), height, 1e-9);
  EXPECT_NE(hills_terrain(small, 2).height_at({42, 17}), height);
}

}  // namespace
}  // namespace spokecity
