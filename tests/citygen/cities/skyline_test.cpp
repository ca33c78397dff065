#include "citygen/skyline.h"

#include <gmock/gmock.h>

namespace spokecity {
namespace {

TEST(Skyline, FollowsTheReportsEquations) {
  const Box2 bounds(Vec2(0, 0), Vec2(3000, 1500));
  const Skyline gaussian(bounds, HeightFunction::gaussian, 3, 200);
  EXPECT_DOUBLE_EQ(gaussian.height_at({1500, 750}), 200);
  // One standard deviation east and north: z = 1 - 0.2 + 1.
  EXPECT_NEAR(gaussian.height_at({2500, 1250}), 200 * std::exp(-1.8 / 1.98), 1e-9);
  const Skyline exponential(bounds, HeightFunction::exponential, 8, 200);
  EXPECT_NEAR(exponential.height_at({1950, 1350}), 200 / std::numbers::e, 1e-9);
}

TEST(Skyline, BimodalHasTwoPeaksAtTheGreatestHeight) {
  const Skyline skyline({Vec2(-1000, -1000), Vec2(1000, 1000)}, HeightFunction::bimodal, 3, 200);
  double peak = 0;
  for (int x = 0; x < 1000; ++x) peak = std::max(peak, skyline.height_at({x, -x}));
  EXPECT_NEAR(peak, 200, 0.01);
  EXPECT_NEAR(skyline.height_at({-560, 560}), skyline.height_at({560, -560}), 1e-9);
  EXPECT_LT(skyline.height_at({0, 0}), 165);
}

}  // namespace
}  // namespace spokecity
