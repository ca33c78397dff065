#include "viewer/edit/height_overlay.h"

#include <gtest/gtest.h>

#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

TEST(HeightOverlay, IsNorthUpAndBrightestOnTheTallest) {
  const HeightOverlay overlay = height_overlay_of(sampler_world());
  const auto color_at = [&](const Vec2& place) {
    const Vec2 cell =
        (place - overlay.bounds.corner(Box2::TopLeft)).cwiseAbs() / overlay.resolution;
    const std::uint8_t* bytes =
        overlay.image.pixel(static_cast<int>(cell.x()), static_cast<int>(cell.y()));
    return Color{bytes[0], bytes[1], bytes[2]};
  };
  EXPECT_EQ(color_at({-50, -50}), height_color(1));
  EXPECT_NE(color_at({-50, 50}), height_color(1));
}

}  // namespace
}  // namespace spokecity
