#include <gmock/gmock.h>

#include "world/base/random.h"
#include "world/geometry/box_index.h"
#include "world/geometry/convex_pieces.h"
#include "world/geometry/polygon_ops.h"
#include "world/geometry/pose.h"
#include "world/geometry/triangulation.h"

namespace spokecity {
namespace {

/// A jagged ring round the origin with a square hole.
Polygon random_star(Random& random) {
  Polygon star{.holes = {corners_of(Rectangle{{0, 0}, 4, 4, random.uniform(0, pi)})}};
  const int corners = random.integer(6, 20);
  for (int i = 0; i < corners; ++i) {
    star.outer.emplace_back(random.uniform(8, 30) * rotation_vector(2 * pi * i / corners));
  }
  return star;
}

TEST(Polygon, RectangleHasItsWidthAlongItsRotation) {
  const Ring corners = corners_of(Rectangle{{10, 20}, 8, 2, radians(90)});
  EXPECT_TRUE(bounds_of(corners).isApprox(Box2(Vec2(9, 16), Vec2(11, 24))));
  EXPECT_NEAR(signed_area(corners), 16, 1e-12);
  EXPECT_TRUE(centroid_of(corners).isApprox(Vec2(10, 20)));
}

TEST(Polygon, ContainmentAndDistanceAgreeWithGeos) {
  Random random(1, "containment");
  for (int trial = 0; trial < 200; ++trial) {
    const Polygon star = random_star(random);
    const Vec2 direction = rotation_vector(random.uniform(0, 2 * pi));
    const Vec2 point = random.uniform(0, 35) * direction;
    const auto meets = [&](double radius) {
      return !intersection_of({star}, buffered_line({point, point + Vec2(1e-9, 0)}, radius))
                  .empty();
    };
    const double distance = distance_to(star, point);
    EXPECT_EQ(contains(star, point), meets(1e-6));
    EXPECT_TRUE(meets(distance * 1.03 + 1e-6));  // GEOS's disc has 16 sides.
    EXPECT_TRUE(distance == 0 || !meets(distance * 0.999));
  }
}

TEST(ConvexPieces, TileThePolygonAndLeaveItsHoleOpen) {
  Random random(2, "pieces");
  for (int trial = 0; trial < 50; ++trial) {
    const Polygon star = random_star(random);
    Polygons pieces;
    double area = 0;
    for (const Ring& piece : convex_pieces_of(star)) {
      EXPECT_NEAR(signed_area(convex_hull_of(piece)), signed_area(piece), 1e-9);
      area += signed_area(piece);
      pieces.push_back({piece});
    }
    EXPECT_NEAR(area, area_of(star), 1e-8);
    EXPECT_THAT(difference_of({star}, pieces), testing::IsEmpty());
    EXPECT_LT(pieces.size(), triangles_of(star).size());
  }
}

TEST(Triangulation, TilesFacesWithAlignedHolesStraightCornersAndTouchingRings) {
  Random random(4, "triangles");
  int holes = 0;
  for (int trial = 0; trial < 40; ++trial) {
    // Diamonds on a coarse grid meet one another and the border at corners and mid-edge.
    std::vector<Polyline> lines{{{0, 0}, {12, 0}, {12, 12}, {0, 12}, {0, 0}}};
    for (int diamond = 0; diamond < 10; ++diamond) {
      const double x = random.integer(1, 11);
      const double y = random.integer(1, 11);
      lines.push_back({{x - 1, y}, {x, y - 1}, {x + 1, y}, {x, y + 1}, {x - 1, y}});
    }
    for (const Polygon& face : faces_between(lines)) {
      holes += face.holes.size();
      double area = 0;
      for (const auto& [a, b, c] : triangles_of(face)) {
        EXPECT_GT(cross(b - a, c - a), 0);
        EXPECT_TRUE(contains(face, (a + b + c) / 3));
        area += cross(b - a, c - a) / 2;
      }
      EXPECT_NEAR(area, area_of(face), 1e-9);
    }
  }
  EXPECT_GT(holes, 50);
  const Polygon touching{corners_of(Rectangle{{0, 0}, 8, 8}), {{{0, -4}, {1, 0}, {-1, 0}}}};
  EXPECT_EQ(triangles_of(touching).size(), 6U);
}

TEST(Polyline, StretchAndOffsetFollowACorner) {
  const Polyline corner{{0, 0}, {10, 0}, {10, 10}};
  EXPECT_EQ(stretch_of(corner, 4, 13), (Polyline{{4, 0}, {10, 0}, {10, 3}}));
  EXPECT_EQ(offset_line(corner, 2), (Polyline{{0, 2}, {8, 2}, {8, 10}}));
  EXPECT_EQ(station_at(corner, 99).point, Vec2(10, 10));
}

TEST(BoxIndex, FindsWhatAFullSearchFinds) {
  Random random(3, "boxes");
  const auto random_box = [&] {
    const Vec2 direction = rotation_vector(random.uniform(0, 2 * pi));
    const Box2 point(Vec2(random.uniform(0, 900) * direction));
    return grown(point, random.chance(0.02) ? 3000 : random.uniform(0, 60));
  };
  BoxIndex index(32);
  std::vector<Box2> boxes;
  for (int trial = 0; trial < 300; ++trial) {
    const Box2 box = random_box();
    std::vector<std::size_t> expected;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      if (boxes[i].intersects(box)) expected.push_back(i);
    }
    ASSERT_EQ(index.find(box), expected);
    boxes.push_back(box);
    index.add(box);
  }
}

TEST(Pose, HeadingIsClockwiseFromNorthPitchIsNoseUpAndRollIsRightDown) {
  const auto axes = [](const Pose& pose) { return world_from_body(pose).linear().eval(); };
  EXPECT_TRUE(axes({}).col(0).isApprox(Vec3(0, 1, 0)));
  EXPECT_TRUE(axes({.heading = radians(90)}).col(0).isApprox(Vec3(1, 0, 0)));
  EXPECT_NEAR(axes({.pitch = radians(30)}).col(0).z(), 0.5, 1e-12);
  EXPECT_NEAR(axes({.roll = radians(30)}).col(1).z(), 0.5, 1e-12);
}

TEST(Pose, TrackTurnsTheShortWay) {
  const Track track{{0, {{0, 0, 0}, radians(350)}}, {2, {{4, 0, 2}, radians(30)}}};
  EXPECT_EQ(pose_on(track, 1).position, Vec3(2, 0, 1));
  EXPECT_NEAR(wrap_angle(pose_on(track, 1).heading), radians(10), 1e-12);
}

}  // namespace
}  // namespace spokecity
