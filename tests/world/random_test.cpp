#include "world/base/random.h"

#include <gmock/gmock.h>

#include "world/base/noise.h"

namespace spokecity {
namespace {

TEST(Random, IsSplitMix64AndKeyedByPurposeAndObject) {
  // Stored cities name their seeds, so this stream may never change.
  EXPECT_EQ(Random(7, "lots", 3).next(), 0xc491b92b2dc085baU);
  EXPECT_NE(Random(7, "lots", 3).next(), Random(7, "lots", 4).next());
  EXPECT_NE(Random(7, "lots", 3).next(), Random(7, "trees", 3).next());
}

TEST(Random, HasTheMomentsOfItsDistributions) {
  Random random(1, "moments");
  constexpr int draws = 40000;
  double dice = 0;
  double squares = 0;
  for (int i = 0; i < draws; ++i) {
    dice += random.integer(1, 6);
    squares += std::pow(random.normal(), 2);
  }
  EXPECT_NEAR(dice / draws, 3.5, 0.03);
  EXPECT_NEAR(squares / draws, 1, 0.03);
}

TEST(Noise, RepeatsWithItsPeriodAndStaysInRange) {
  double greatest = 0;
  for (int i = 0; i < 2000; ++i) {
    const double x = i * 0.137;
    const double value = fractal_noise(5, x, -0.31 * x, 3, 4);
    EXPECT_NEAR(fractal_noise(5, x + 4, -0.31 * x - 8, 3, 4), value, 1e-9);
    greatest = std::max(greatest, std::abs(gradient_noise(5, x, 0.31 * x)));
  }
  EXPECT_THAT(greatest, testing::AllOf(testing::Gt(0.6), testing::Le(1)));
}

}  // namespace
}  // namespace spokecity
