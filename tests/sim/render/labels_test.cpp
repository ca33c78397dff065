#include <gtest/gtest.h>

#include "sim/render/lidar.h"
#include "sim/render/optical_flow.h"
#include "sim/render/sightings.h"
#include "tests/sim/render/test_scenes.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

const ViewOptions labels_only{.samples = 1, .shadows = false, .normals = true};

/// A floor at 0, and a wall 10 m high whose south face runs from 20 m west to the origin.
RenderScene walled_scene(std::span<const Target> targets = {}) {
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0);
  add_block(builder, {Vec2(-20, 0), Vec2(0, 1)}, -1, 10, 70'000);
  return {{builder.finish()}, {}, square_round({0, 0}, 20), targets};
}

TEST(Labels, DepthAndNormalsAreThoseOfThePlanes) {
  const RenderScene scene = walled_scene();
  Intrinsics intrinsics{50, 37, 40, 44, 22.3, 19.1, {-0.2, 0.05, 0.003, -0.002, 0.01}};
  const Eigen::Isometry3d camera = world_from_camera(Pose{{-4, -15, 4}, 0.3, -0.1, 0.2});
  const CameraView view = render_view(PosedScene(scene), Lens(intrinsics), camera, {}, labels_only);
  std::map<SemanticClass, int> counts;
  for (int pixel = 0; pixel < 50 * 37; ++pixel) {
    const auto semantic = static_cast<SemanticClass>(view.semantic.bytes[pixel]);
    ++counts[semantic];
    const Vec3 ray = unproject(intrinsics, {pixel % 50, pixel / 50})->homogeneous();
    const Vec3 normal = camera.linear() * Eigen::Vector3f(&view.normals[3 * pixel]).cast<double>();
    const Vec3 point = camera * (ray * view.depth[pixel]);
    EXPECT_EQ(view.instance[pixel], semantic == SemanticClass::building ? 70'000U : 0U);
    if (semantic == SemanticClass::sky) {
      EXPECT_TRUE(view.depth[pixel] == 0 && normal.isZero());
    } else {
      const Vec3 expected = semantic == SemanticClass::ground ? Vec3(0, 0, 1) : Vec3(0, -1, 0);
      EXPECT_NEAR(point.dot(expected), 0, 5e-4);
      EXPECT_LT((normal - expected).norm(), 1e-5);
    }
  }
  EXPECT_EQ(counts.size(), 3U);
}

TEST(Labels, NoRayLeaksThroughACrackHighUpAndFarOut) {
  // The northern half's corners lie on the southern half's edge, but for rounding to floats.
  const Vec3 middle(7000.3, -9000.7, 1000.1);
  const Vec3 along(0.8, 0.6, 0.07);
  const Vec3 across(-0.6, 0.8, 0.03);
  MeshBuilder builder;
  const auto add_strip = [&](double from, double to, double side) {
    const auto corner = [&](double x, double y) {
      return MeshCorner{middle + along * x + across * y};
    };
    builder.add_face({"", {}, ground_label}, {corner(from, side), corner(to, side),
                                              corner(to, side + 300), corner(from, side + 300)});
  };
  add_strip(-300, 300, -300);
  for (int i = -300; i < 300; ++i) add_strip(i, i + 1, 0);
  const RenderScene scene({builder.finish()}, {}, square_round(plan_of(middle), 20));
  const Lens lens(pinhole_intrinsics(160, 120, radians(10)));
  Random random(1, "cracks");
  for (int shot = 0; shot < 20; ++shot) {
    const Vec3 subject = middle + along * random.uniform(-100, 100);
    const Vec3 eye = subject + at_height(rotation_vector(random.uniform(0, 2 * pi)), 1.6);
    const CameraView view =
        render_view(PosedScene(scene), lens, camera_at(eye, subject), {}, labels_only);
    EXPECT_EQ(std::ranges::count(view.depth, 0), 0) << shot;
  }
}

struct Sighted {
  TargetSighting sighting;
  int pixels = 0;
};

/// A ball of radius 2, seen from 30 m south of the wall's end with a focal length of 200 pixels.
Sighted sight_ball(const Vec3& center, const Distortion& distortion = {}) {
  const std::vector targets{ball_of_radius(2)};
  const RenderScene scene = walled_scene(targets);
  const PosedScene posed(scene, {{center}});
  const Lens lens({200, 150, 200, 200, 99.5, 74.5, distortion});
  const CameraView view =
      render_view(posed, lens, camera_at({0, -30, 5}, {0, 0, 5}), {}, labels_only);
  return {sight_targets(posed, lens, view).at(0),
          static_cast<int>(std::ranges::count(view.instance, target_instance(0)))};
}

TEST(Sightings, AnOpenTargetIsWhollyVisible) {
  const auto [sighting, pixels] = sight_ball({0, -10, 5});
  const double radius = 200 * std::tan(std::asin(2.0 / 20));
  EXPECT_NEAR(pixels, pi * radius * radius, 0.03 * pixels);
  EXPECT_EQ(sighting.visible_pixels, pixels);
  EXPECT_EQ(sighting.visible_box, (PixelBox{80, 55, 40, 40}));
  EXPECT_EQ(sighting.full_box, sighting.visible_box);
  EXPECT_EQ(sighting.visible_fraction, 1);
  EXPECT_EQ(sighting.truncation, 0);
}

TEST(Sightings, AHalfHiddenTargetKeepsItsFullBox) {
  const TargetSighting sighting = sight_ball({0, 10, 5}).sighting;
  EXPECT_EQ(sighting.visible_box, (PixelBox{100, 65, 10, 20}));
  EXPECT_EQ(sighting.full_box, (PixelBox{90, 65, 20, 20}));
  EXPECT_NEAR(sighting.visible_fraction, 0.5, 0.02);
}

TEST(Sightings, AHiddenTargetHasNoVisibleBox) {
  for (const Distortion& distortion : {Distortion{}, Distortion{.k1 = -0.2}}) {
    const auto [sighting, pixels] = sight_ball({-8, 10, 5}, distortion);
    EXPECT_EQ(pixels, 0);
    EXPECT_FALSE(sighting.visible_box);
    EXPECT_EQ(sighting.visible_fraction, 0);
    ASSERT_TRUE(sighting.full_box);
    EXPECT_NEAR(sighting.full_box->left + sighting.full_box->width / 2.0, 60, 1);
    EXPECT_NEAR(sighting.full_box->height, 20, 1);
  }
}

TEST(Sightings, TheFullBoxReachesBeyondTheImage) {
  const TargetSighting sighting = sight_ball({10, -10, 5}).sighting;
  const double right_edge =
      100 + 200 * std::tan(std::atan(0.5) + std::asin(2 / std::hypot(10, 20)));
  EXPECT_EQ(sighting.visible_box->left + sighting.visible_box->width, 200);
  EXPECT_NEAR(sighting.full_box->left + sighting.full_box->width, right_edge, 1);
  EXPECT_EQ(sighting.visible_fraction, 1);
  EXPECT_NEAR(sighting.truncation, 0.53, 0.03);
}

TEST(Sightings, ATargetOutOfViewHasNoBoxes) {
  for (const Vec3& center : {Vec3(0, -50, 5), Vec3(40, -10, 5), Vec3(5, -30, 5)}) {
    const TargetSighting sighting = sight_ball(center).sighting;
    EXPECT_FALSE(sighting.visible_box || sighting.full_box);
  }
}

TEST(Sightings, ATargetBesideTheCameraHasABoundedBox) {
  const TargetSighting sighting = sight_ball({2.1, -28.6, 5}).sighting;
  ASSERT_TRUE(sighting.visible_box);
  EXPECT_LE(sighting.full_box->left + sighting.full_box->width, 410);
  EXPECT_GT(sighting.truncation, 0.5);
}

TEST(Flow, IsParallaxForTheCityAndMotionForATarget) {
  const std::vector targets{ball_of_radius(2)};
  const RenderScene scene = walled_scene(targets);
  const std::vector<Pose> before{{{5, -10, 5}}};
  const std::vector<Pose> after{{{5, -10, 6}}};
  const Lens lens({60, 40, 50, 50, 29.5, 19.5});
  const Eigen::Isometry3d camera = camera_at({0, -30, 5}, {0, 0, 5});
  const PosedScene posed(scene, before);
  const CameraView view = render_view(posed, lens, camera, {}, labels_only);
  ASSERT_GT(std::ranges::count(view.instance, target_instance(0)), 50);

  const std::vector<float> flow = optical_flow(posed, lens, view, PosedScene(scene, after),
                                               camera * Eigen::Translation3d(0.5, 0, 0))
                                      .flow;
  for (std::size_t pixel = 0; pixel < view.depth.size(); ++pixel) {
    const double per_metre = view.depth[pixel] > 0 ? 50 / view.depth[pixel] : 0;
    EXPECT_NEAR(flow[2 * pixel], -0.5 * per_metre, 1e-4);
    EXPECT_NEAR(flow[2 * pixel + 1], view.instance[pixel] > greatest_id ? -per_metre : 0, 1e-4);
  }
  const Eigen::Isometry3d turned_back = camera_at({0, -30, 5}, {0, -60, 5});
  EXPECT_TRUE(
      std::isnan(optical_flow(posed, lens, view, PosedScene(scene, after), turned_back).flow[0]));
}

TEST(Lidar, BeamsEndOnTheFloorTheWallAndATarget) {
  const std::vector targets{ball_of_radius(2)};
  const RenderScene scene = walled_scene(targets);
  const LidarOptions options{19, 90, radians(-27), radians(27), 30};
  const LidarScan scan =
      scan_lidar(PosedScene(scene, {{{-5, -20, 3}}}), world_from_body({{-5, -10, 3}, 0}), options);
  std::map<SemanticClass, int> counts;
  for (const LidarPoint& point : scan.points) {
    ++counts[point.label.semantic];
    const Vec3 local = point.position.cast<double>();
    const Vec3 world = scan.world_from_lidar * local;
    EXPECT_NEAR(degrees(std::asin(local.z() / local.norm())), 3.0 * point.ring - 27, 1e-3);
    EXPECT_LE(local.norm(), 30.001);
    if (point.label.semantic == SemanticClass::ground) {
      EXPECT_NEAR(world.z(), 0, 1e-4);
      EXPECT_NEAR(point.intensity, 3 / local.norm(), 1e-4);
    } else if (point.label.semantic == SemanticClass::building) {
      EXPECT_NEAR(local.x(), 10, 1e-4);
    } else {
      EXPECT_EQ(point.label.instance, target_instance(0));
      EXPECT_NEAR((world - Vec3(-5, -20, 3)).norm(), 2, 0.04);
    }
  }
  EXPECT_EQ(counts.size(), 3U);
}

}  // namespace
}  // namespace spokecity
