#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include <set>

#include "sim/render/sampling.h"
#include "tests/sim/render/test_scenes.h"
#include "world/base/color.h"

namespace spokecity {
namespace {

const ViewOptions one_plain_sample{.samples = 1, .shadows = false, .reflections = false};

RenderScene floor_scene(std::string_view material) {
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0, material);
  return {{builder.finish()}, test_textures(), square_round({0, 0}, 20)};
}

RenderScene tower_scene(std::string_view floor = "") {
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0, floor);
  add_block(builder, square_round({0, 0}, 5), -1, 20, 7);
  return {{builder.finish()}, test_textures(), square_round({0, 0}, 20)};
}

int green_at(const CameraView& view, const Lens& lens, const Vec3& point) {
  const Vec2 pixel = project(lens.intrinsics(), view.world_from_camera.inverse() * point);
  return view.color.pixel(std::lround(pixel.x()), std::lround(pixel.y()))[1];
}

/// The tone curve of `light_glsl`, in 8-bit steps.
double shown_as(double radiance) {
  const double toed = 1.25 * radiance * (radiance + 0.012) / (radiance + 0.05);
  return 255 * srgb_from_linear(toed / std::sqrt(1 + toed * toed));
}

const double floor_albedo = linear_from_srgb(0xb0 / 255.0);

TEST(Picture, HasTheSameBytesWithEveryInstructionSetAndThreadCount) {
  const auto render = [](InstructionSet instructions) {
    MeshBuilder builder;
    add_floor(builder, square_round({0, 0}, 3000), 0, "stripes");
    add_block(builder, square_round({0, 0}, 5), -1, 20, 7, "glass");
    add_block(builder, square_round({-14, -6}, 3), -1, 9, 8, "stripes");
    const std::vector targets{ball_of_radius(2), Target{.kind = TargetKind::bus}};
    const RenderScene scene({builder.finish()}, test_textures(), square_round({0, 0}, 20), targets);
    Intrinsics intrinsics = pinhole_intrinsics(131, 97, radians(70));
    intrinsics.distortion = {-0.1, 0.02, 0.001, -0.002, 0};
    return render_view(
        PosedScene(scene, {{{3, -9, 2}}, {{10, -5, 0}, 0.4}}), Lens(intrinsics),
        camera_at({4, -30, 5}, {0, 0, 6}), light_of({.cloud = 0.45}),
        {.normals = true, .response = {0.5, 2, 1, 1.2}, .instructions = instructions});
  };
  CameraView expected;
  tbb::task_arena(1).execute([&] { expected = render(InstructionSet::portable); });
  EXPECT_EQ(std::set(expected.instance.begin(), expected.instance.end()),
            (std::set<Id>{0, 7, 8, target_instance(0), target_instance(1)}));
  const auto same_bits = [](const std::vector<float>& a, const std::vector<float>& b) {
    return std::ranges::equal(std::as_bytes(std::span(a)), std::as_bytes(std::span(b)));
  };
  for (const InstructionSet instructions : usable_instruction_sets()) {
    const CameraView view = render(instructions);
    EXPECT_TRUE(view.color.bytes == expected.color.bytes) << static_cast<int>(instructions);
    EXPECT_TRUE(view.instance == expected.instance);
    EXPECT_TRUE(same_bits(view.depth, expected.depth));
    EXPECT_TRUE(same_bits(view.normals, expected.normals));
  }
}

TEST(Picture, SamplesSmoothEdgesAndLeaveLabelsAlone) {
  const RenderScene scene = tower_scene();
  const Lens lens(pinhole_intrinsics(80, 60, radians(60)));
  const auto render = [&](int samples) {
    return render_view(PosedScene(scene), lens, camera_at({17, -30, 40}, {0, 0, 8}), even_light(),
                       {.samples = samples, .shadows = false});
  };
  const auto greens = [](const CameraView& view) {
    std::set<int> values;
    for (std::size_t i = 1; i < view.color.bytes.size(); i += 3) values.insert(view.color.bytes[i]);
    return values.size();
  };
  const CameraView single = render(1);
  EXPECT_EQ(greens(single), 2U);
  for (const int samples : {2, 4, 5, 16}) {
    const CameraView view = render(samples);
    EXPECT_TRUE(view.depth == single.depth && view.instance == single.instance) << samples;
    EXPECT_GT(greens(view), std::min(samples, 8) * 1U);
  }
}

double rms_between(const Image& a, const Image& b) {
  double squares = 0;
  for (std::size_t i = 0; i < a.bytes.size(); ++i) squares += std::pow(a.bytes[i] - b.bytes[i], 2);
  return std::sqrt(squares / a.bytes.size());
}

TEST(Picture, AdaptiveSamplesAreAsNearToManyAsSixEverywhere) {
  const RenderScene scene = tower_scene();
  const Light light{.sun_direction = {-0.6F, 0.48F, 0.64F}, .sun = {1, 1, 1}};
  // No side is a whole number of packets.
  const Lens lens(pinhole_intrinsics(83, 61, radians(60)));
  for (const Vec3& eye : {Vec3(17, -30, 40), Vec3(40, 13, 2), Vec3(-9, 8, 70)}) {
    const auto render = [&](int samples) {
      return render_view(PosedScene(scene), lens, camera_at(eye, {0, 0, 8}), light,
                         {.samples = samples})
          .color;
    };
    const Image many = render(64);
    EXPECT_LT(rms_between(render(5), many), rms_between(render(6), many)) << eye.transpose();
  }
}

TEST(Picture, AWireBetweenTwoRowsOfPixelsShowsAllAlong) {
  // A fifth of a pixel wide, and a third of one from the nearest centres.
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0);
  Meshes meshes = builder.finish();
  Mesh& wire = meshes.emplace_back();
  for (const Vec2& corner : corners_of(Box2(Vec2(-20, 0.073), Vec2(20, 0.093))))
    wire.vertices.push_back({at_height(corner, 10).cast<float>(), {0, 0, 1}, {0, 0}, rgb(0)});
  wire.triangles = {{0, 1, 2}, {0, 2, 3}};
  wire.labels.assign(2, {SemanticClass::wire, 1});
  const RenderScene scene({meshes}, {}, square_round({0, 0}, 20));
  const Lens lens(pinhole_intrinsics(100, 20, 2 * std::atan(0.1)));
  const CameraView view =
      render_view(PosedScene(scene), lens, world_from_camera(Pose{{0, 0, 60}, 0, -pi / 2}),
                  even_light(), {.shadows = false});
  EXPECT_EQ(std::ranges::count(view.instance, 1), 0);
  const double floor = linear_from_srgb(view.color.pixel(0, 0)[1] / 255.0);
  for (int x = 0; x < 100; ++x)
    EXPECT_NEAR(linear_from_srgb(view.color.pixel(x, 9)[1] / 255.0) / floor, 0.8, 0.06) << x;
}

TEST(Picture, SamplePatternsAreCentredAndStratified) {
  for (int count = 1; count <= most_samples; ++count) {
    Eigen::Vector2f sum(0, 0);
    std::set<float> columns;
    std::set<float> rows;
    for (const Eigen::Vector2f& offset : pixel_samples(count)) {
      sum += offset;
      columns.insert(offset.x());
      rows.insert(offset.y());
      EXPECT_LT(offset.cwiseAbs().maxCoeff(), 0.5);
    }
    EXPECT_LT(sum.norm(), 1e-5);
    EXPECT_EQ(std::pair(columns.size(), rows.size()), std::pair(count * 1UL, count * 1UL));
    EXPECT_EQ(pixel_samples(count).front().isZero(), count % 2 == 1);
  }
}

TEST(Picture, AShadowEndsWhereTheSunsHeightSays) {
  const RenderScene scene = tower_scene();
  const Lens lens(pinhole_intrinsics(200, 200, radians(40)));
  const Light light{.sun_direction = {-0.8F, 0, 0.6F}, .sun = {1, 1, 1}};
  const CameraView view =
      render_view(PosedScene(scene), lens, camera_at({25, 0, 60}, {25, 0, 0}), light, {});
  const double tip = 5 + 20 * 0.8 / 0.6;
  EXPECT_EQ(green_at(view, lens, {tip - 0.7, 0, 0}), 0);
  EXPECT_NEAR(green_at(view, lens, {tip + 0.7, 0, 0}), shown_as(0.6 * floor_albedo), 1.5);
  EXPECT_NEAR(green_at(view, lens, {20, 5.7, 0}), shown_as(0.6 * floor_albedo), 1.5);
}

TEST(Picture, ACrowdOfTargetsIsSeenAndShadowedUnderASunOverhead) {
  // Rays round the vertical run both ways along two axes, so no side of a box is always met first.
  std::vector<Pose> poses;
  for (int column = -3; column <= 3; ++column) {
    for (int row = -3; row <= 3; ++row) poses.push_back({Vec3(4 * column, 4 * row, 1.2)});
  }
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0);
  const std::vector targets(poses.size(), ball_of_radius(1));
  const RenderScene scene({builder.finish()}, {}, square_round({0, 0}, 20), targets);
  const Lens lens(pinhole_intrinsics(300, 200, radians(3)));
  const CameraView view =
      render_view(PosedScene(scene, poses), lens, camera_at({0, -600, 400}, {0, 0, 0}),
                  {.sun = {1, 1, 1}}, {.samples = 3});
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Vec2 place = plan_of(poses[i].position);
    EXPECT_NEAR(std::ranges::count(view.instance, target_instance(i)), pi * 7.94 * 7.94, 16);
    EXPECT_EQ(green_at(view, lens, at_height(place - Vec2(0, 0.6), 0)), 0);
    EXPECT_NEAR(green_at(view, lens, at_height(place + Vec2(2, 0), 0)), shown_as(floor_albedo),
                1.5);
  }
}

TEST(Picture, TheFootOfAWallGetsLessOfTheSky) {
  const RenderScene scene = tower_scene();
  const Lens lens(pinhole_intrinsics(200, 200, radians(70)));
  const CameraView view =
      render_view(PosedScene(scene), lens, camera_at({35, 0, 60}, {35, 0, 0}), even_light(), {});
  EXPECT_NEAR(green_at(view, lens, {70, 0, 0}), shown_as(floor_albedo), 1.5);
  EXPECT_LT(green_at(view, lens, {5.5, 0, 0}), green_at(view, lens, {12, 0, 0}) - 5);
  EXPECT_LT(green_at(view, lens, {12, 0, 0}), green_at(view, lens, {70, 0, 0}));
}

TEST(Picture, WaterMirrorsWhatStandsInIt) {
  const RenderScene scene = tower_scene("glass");
  const Lens lens(pinhole_intrinsics(120, 120, radians(60)));
  const auto green_of = [&](const Vec3& point, bool reflections) {
    return green_at(render_view(PosedScene(scene), lens, camera_at({0, -60, 3}, {0, 0, 0}),
                                even_light(), {.shadows = false, .reflections = reflections}),
                    lens, point);
  };
  // The sky is black here, so the tower's image is all that the water can show.
  EXPECT_GT(green_of({0, -5, -10}, true), green_of({0, -5, -10}, false) + 40);
  EXPECT_EQ(green_of({8, -5, -10}, true), green_of({8, -5, -10}, false));
}

TEST(Picture, HazeLeavesTwoPercentOfContrastAtTheVisibility) {
  const RenderScene scene = floor_scene("");
  const Lens lens(pinhole_intrinsics(5, 5, radians(1)));
  Light light = even_light();
  light.haze = light_of({.visibility = 400}).haze;
  for (const double range : {100.0, 400.0}) {
    const CameraView view =
        render_view(PosedScene(scene), lens, camera_at({0, 0, range}, {0, 0, 0}), light,
                    {.shadows = false, .gain = 4});
    EXPECT_NEAR(view.color.pixel(2, 2)[1], shown_as(4 * floor_albedo * std::pow(0.02, range / 400)),
                3);
  }
}

TEST(Picture, FarStripesAverageToTheirMeanAndDoNotShimmer) {
  const RenderScene scene = floor_scene("stripes");
  const Lens lens(pinhole_intrinsics(64, 64, radians(20)));
  for (const double east : {0.0, 0.13, 0.37, 0.71}) {
    const CameraView view =
        render_view(PosedScene(scene), lens, camera_at({east, 0, 10}, {east + 150, 0, 0}),
                    even_light(), one_plain_sample);
    for (int y = 22; y < 34; ++y)
      EXPECT_NEAR(view.color.pixel(32, y)[1], shown_as(floor_albedo / 2), 3);
  }
}

TEST(Picture, StripesStaySharpAtAGrazingAngle) {
  // At 40 m from 2 m up, a pixel covers 0.04 m across the stripes and 0.8 m along them.
  const RenderScene scene = floor_scene("stripes");
  const Lens lens(pinhole_intrinsics(64, 64, 2 * std::atan(0.032)));
  const CameraView view = render_view(PosedScene(scene), lens, camera_at({0, 0, 2}, {0, 40, 0}),
                                      even_light(), one_plain_sample);
  EXPECT_NEAR(green_at(view, lens, {0.25, 40, 0}), shown_as(floor_albedo), 2);
  EXPECT_LE(green_at(view, lens, {0.75, 40, 0}), 2);
}

TEST(Picture, NoiseHasTheSpreadThatWasAskedFor) {
  const RenderScene scene = floor_scene("");
  const Lens lens(pinhole_intrinsics(100, 100, radians(20)));
  const auto render = [&](double noise, std::uint64_t seed) {
    return render_view(
               PosedScene(scene), lens, camera_at({0, 0, 9}, {0, 0, 0}), even_light(),
               {.samples = 1, .gain = 0.48F, .response = {.noise = noise}, .noise_seed = seed})
        .color.bytes;
  };
  const double grey = render(0, 1)[0];
  ASSERT_NEAR(grey, 128, 4);
  const std::vector<std::uint8_t> noisy = render(5, 1);
  double sum = 0;
  double squares = 0;
  for (const double value : noisy) {
    sum += value - grey;
    squares += (value - grey) * (value - grey);
  }
  EXPECT_NEAR(sum / noisy.size(), 0, 0.8);
  EXPECT_NEAR(std::sqrt(squares / noisy.size()), 5, 0.25);
  EXPECT_TRUE(noisy == render(5, 1) && noisy != render(5, 2));
}

TEST(Daylight, TheSunFollowsTheAlmanac) {
  const Vec3 midsummer_noon = sun_direction({.hour = 12, .day = 172, .latitude = radians(50)});
  EXPECT_NEAR(degrees(std::asin(midsummer_noon.z())), 90 - 50 + 23.44, 0.1);
  EXPECT_NEAR(heading_of(plan_of(midsummer_noon)), pi, 1e-9);
  const Vec3 equinox_dawn = sun_direction({.hour = 6, .day = 81, .latitude = radians(-34)});
  EXPECT_LT((equinox_dawn - Vec3::UnitX()).norm(), 0.01);
  EXPECT_TRUE(light_of({.hour = 1}).sun.isZero());
  EXPECT_TRUE(light_of({.cloud = 1}).sun.isZero());
  const Radiance evening = light_of({.hour = 18.3}).sun;
  EXPECT_GT(evening.x(), 2 * evening.z());
}

}  // namespace
}  // namespace spokecity
