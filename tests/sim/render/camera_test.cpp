#include <gmock/gmock.h>

#include "sim/camera_routes.h"
#include "sim/render/lens.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

TEST(Camera, ProjectsByOpenCVsFormula) {
  // r2 = 0.25, so the radial factor is 1 - 0.05 + 0.00625 + 0.000625.
  const Intrinsics intrinsics{640, 480, 500, 400, 320, 240, {-0.2, 0.1, 0.01, 0.02, 0.04}};
  const Vec2 pixel = project(intrinsics, {3, -4, 10});
  EXPECT_NEAR(pixel.x(), 320 + 500 * (0.3 * 0.956875 - 0.0024 + 0.0086), 1e-9);
  EXPECT_NEAR(pixel.y(), 240 + 400 * (-0.4 * 0.956875 + 0.0057 - 0.0048), 1e-9);
}

TEST(Camera, UnprojectingUndoesProjecting) {
  Random random(1, "lenses");
  for (int trial = 0; trial < 200; ++trial) {
    Intrinsics intrinsics = pinhole_intrinsics(640, 480, radians(random.uniform(20, 70)));
    intrinsics.distortion = {random.uniform(-0.15, 0.3), random.uniform(0, 0.1),
                             random.uniform(-0.003, 0.003), random.uniform(-0.003, 0.003), 0.01};
    const Vec2 pixel{random.uniform(0, 640), random.uniform(0, 480)};
    const std::optional<Vec2> point = unproject(intrinsics, pixel);
    ASSERT_TRUE(point);
    EXPECT_LT((project(intrinsics, point->homogeneous()) - pixel).norm(), 1e-8);
  }
}

TEST(Camera, ALensThatFoldsOverIsRefused) {
  EXPECT_THAT(refusal_of([] { return Lens({64, 48, 40, 40, 32, 24, {.k1 = -0.6}}); }),
              testing::HasSubstr("--distortion -0.6,0,0,0,0 folds over"));
}

TEST(Camera, MountsTurnWithTheirCarrierUnlessLevel) {
  const Pose banked{{1, 2, 3}, radians(90), 0, radians(30)};
  const auto sight = [&](const CameraMount& mount) -> Vec3 {
    return world_from_camera(banked, mount).linear().col(2);
  };
  EXPECT_LT((sight({}) - Vec3(1, 0, 0)).norm(), 1e-12);
  EXPECT_LT((sight({.pitch = -pi / 2}) - Vec3(0, 0.5, -std::sqrt(0.75))).norm(), 1e-12);
  EXPECT_LT((sight({.pitch = -pi / 2, .level = true}) - Vec3(0, 0, -1)).norm(), 1e-12);
  EXPECT_LT((sight({.yaw = pi / 2, .level = true}) - Vec3(0, -1, 0)).norm(), 1e-12);
}

TEST(Routes, ASurveyCoversTheCityAtItsOverlaps) {
  const World world = sampler_world();
  const Intrinsics intrinsics{400, 300, 400, 400};
  const SurveyOptions options{.altitude = 100, .overlap = 0.8, .side_overlap = 0.5};
  const CameraRoute whole = survey_route(world, intrinsics, options, {});
  Box2 covered;
  for (std::size_t i = 0; i < whole.frames; ++i) {
    const Vec3 place = whole.at(i).pose.position;
    covered.extend(plan_of(place));
    EXPECT_NEAR(place.z() - world.terrain.height_at(plan_of(place)), 100, 1e-9);
    if (i == 0) continue;
    // A picture covers 100 by 75 m.
    const Vec2 step = plan_of(place - whole.at(i - 1).pose.position).cwiseAbs();
    EXPECT_TRUE(step.isApprox(Vec2(0, 15)) || step.isApprox(Vec2(50, 0))) << i;
  }
  EXPECT_TRUE(grown(covered, 1e-6).contains(world.city.bounds()));

  const CameraRoute few = survey_route(world, intrinsics, options, 12);
  EXPECT_LT(plan_of(few.at(0).pose.position + few.at(11).pose.position).norm(), 80);
  EXPECT_LT(plan_of(survey_route(world, intrinsics, options, 1).at(0).pose.position).norm(), 1e-9);
}

TEST(Routes, AnOrbitKeepsItsSubjectInTheMiddle) {
  const Vec3 subject(10, 20, 30);
  const CameraRoute route = orbit_route(subject, 40, 60, 8, 2);
  for (std::size_t i = 0; i < route.frames; ++i) {
    EXPECT_EQ(route.at(i).time, i / 2.0);
    EXPECT_LT((world_from_camera(route.at(i).pose).inverse() * subject - Vec3(0, 0, 50)).norm(),
              1e-9);
  }
  EXPECT_LT((route.at(2).pose.position - Vec3(50, 20, 60)).norm(), 1e-9);
}

TEST(Routes, APathIsFlownAtItsSpeedFacingAhead) {
  const CameraRoute route =
      path_route({{0, 0, 0}, {0, 0, 40}, {100, 0, 40}, {100, -60, 40}}, 10, 1);
  ASSERT_EQ(route.frames, 21U);
  EXPECT_NEAR(degrees(route.at(0).pose.heading), 90, 1e-9);
  EXPECT_LT((route.at(9).pose.position - Vec3(50, 0, 40)).norm(), 1e-9);
  EXPECT_NEAR(degrees(route.at(14).pose.heading), 135, 1e-9);
  EXPECT_LT((route.at(20).pose.position - Vec3(100, -60, 40)).norm(), 1e-9);
}

TEST(Routes, AWalkKeepsToThePavementsAtEyeHeight) {
  const World world = sampler_world();
  const CameraRoute route = walking_route(world, {*lively_pavement(world.city, 1)}, 300, 1);
  double walked = 0;
  int on_pavement = 0;
  for (std::size_t i = 1; i < route.frames; ++i) {
    const Vec3 eye = route.at(i).pose.position;
    walked += (eye - route.at(i - 1).pose.position).norm();
    EXPECT_NEAR(eye.z() - world.terrain.height_at(plan_of(eye)), 1.65, 0.02);
    double beyond_kerb = INFINITY;
    for (const Road& road : world.city.roads) {
      beyond_kerb = std::min(beyond_kerb, distance_to(road.points, plan_of(eye)) - road.width / 2);
    }
    EXPECT_LT(beyond_kerb, 4);
    on_pavement += beyond_kerb > 0 ? 1 : 0;
  }
  EXPECT_GT(walked, 250);
  EXPECT_GT(on_pavement, 240);
  EXPECT_FALSE(lively_pavement(City{}, 1));
}

}  // namespace
}  // namespace spokecity
