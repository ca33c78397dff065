#include <gmock/gmock.h>

#include "sim/contact/surroundings.h"
#include "tests/support/far_terrain.h"

namespace spokecity {
namespace {

TEST(SurroundingsOverFarGround, RaysAndFreeDistancesAgreeWithAWalk) {
  const Terrain terrain = rough_far_terrain(1);
  const Surroundings surroundings(terrain, {});
  Random random(1, "far rays");
  int hits = 0;
  for (int trial = 0; trial < 80; ++trial) {
    const Vec3 a = terrain.point_at(far_terrain_place(random)) + Vec3(0, 0, 25);
    const Vec3 b = terrain.point_at(far_terrain_place(random)) + Vec3(0, 0, 5);
    const double length = (b - a).norm();
    const auto walked = walked_ground_hit(terrain, a, b);
    const auto hit = surroundings.cast(a, (b - a) / length, length);
    ASSERT_EQ(hit.has_value(), walked.has_value()) << trial;
    if (!hit) continue;
    ++hits;
    EXPECT_NEAR(hit->distance / length, *walked, 3e-4);
    EXPECT_LE(surroundings.free_of_ground(a), hit->distance);
  }
  EXPECT_GT(hits, 20);
}

TEST(SurroundingsOverFarGround, AMountainBesideTheCityIsNearerThanTheGroundBelow) {
  const Terrain rough = rough_far_terrain(2);
  FarGround ground = rough.far_ground();
  for (Grid& ring : ground.rings) std::ranges::fill(ring.values, 900.0F);
  const Surroundings surroundings(Terrain(rough.posts(), ground), {});
  EXPECT_LE(surroundings.free_of_ground({90, 0, 500}), 30);
  EXPECT_GT(surroundings.free_of_ground({0, 0, 500}), 100);
}

}  // namespace
}  // namespace spokecity
