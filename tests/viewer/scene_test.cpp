#include <gmock/gmock.h>

#include <numeric>

#include "pipeline/cities/appearance.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "viewer/edit/picking.h"
#include "viewer/scene/offscreen_view.h"
#include "viewer/scene/shadow_cascades.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr SceneOptions exact_options{
    .shadows = false, .shadow_size = 512, .samples = 1, .anisotropy = 1};

Viewpoint small_view(const Vec3& eye, const Vec3& subject, double field_of_view = radians(60)) {
  return {pinhole_intrinsics(160, 120, field_of_view), world_from_camera(looking_at(eye, subject))};
}

World level_world(std::vector<Building> buildings, double side = 400) {
  const City city{.size = {side, side}, .buildings = std::move(buildings)};
  return {city, flat_terrain(city.bounds())};
}

const std::uint8_t* color_of_point(const Image& image, const Viewpoint& view, const Vec3& point) {
  const Eigen::Array2i pixel =
      project(view.lens, view.world_from_camera.inverse() * point).array().round().cast<int>();
  return image.pixel(pixel.x(), pixel.y());
}

int brightness_of_point(const Image& image, const Viewpoint& view, const Vec3& point) {
  const std::uint8_t* color = color_of_point(image, view, point);
  return std::accumulate(color, color + 3, 0);
}

TEST(Scene, DepthIsThatOfRaysAgainstTheSolids) {
  World world = sampler_world();
  world.city.trees.clear();  // Their solids are wider than their leaves.
  const TextureCatalogue catalogue = load_catalogue();
  Viewpoint view = small_view({120, -150, 220}, {0, 0, 100}, radians(50));
  view.lens.cx += 17.25;
  view.lens.cy -= 9;
  view.lens.fy *= 1.2;
  OffscreenView drawing(world, catalogue, exact_options);
  drawing.draw(view);
  const std::vector<float> depth = drawing.depth();

  int compared = 0;
  int agreeing = 0;
  for (int y = 0; y < 120; y += 3) {
    for (int x = 0; x < 160; x += 3) {
      const auto hit = pick_along(world, {}, view.eye(), view.direction_through(Vec2(x, y)));
      if (!hit || !world.terrain.bounds().contains(plan_of(hit->point))) continue;
      const double expected = (view.world_from_camera.inverse() * hit->point).z();
      ++compared;
      agreeing += std::abs(depth[y * 160 + x] - expected) < 0.05 ? 1 : 0;
    }
  }
  EXPECT_GT(compared, 1500);
  // Flat roofs are drawn a little below their parapets.
  EXPECT_GT(agreeing, 0.9 * compared);
}

TEST(Scene, DepthHoldsFromArmsLengthToTwentyKilometres) {
  const World world = level_world(
      {box_building(1, {-1.01, 1.5}, 2, 2, 30), box_building(2, {300, 20'050}, 500, 100, 900)},
      41'000);
  const TextureCatalogue catalogue = load_catalogue();
  const Viewpoint view = small_view({0, 0, 1.7}, {0, 100, 1.7}, radians(10));
  OffscreenView drawing(world, catalogue, {.shadows = false, .samples = 1, .reduced_range = 800});
  drawing.draw(view);
  const std::vector<float> depth = drawing.depth();
  EXPECT_NEAR(depth[50 * 160 + 10], 0.5, 1e-4);
  EXPECT_NEAR(depth[50 * 160 + 95], 20'000, 0.05);
  EXPECT_EQ(depth[2 * 160 + 150], 0);
}

TEST(Scene, ShadowEndsWhereTheSunPutsIt) {
  const World world = level_world({box_building(1, {0, 0}, 20, 20, 60)});
  const TextureCatalogue catalogue = load_catalogue();
  const Viewpoint view = small_view({0, 0, 300}, {0, 0, 0});
  OffscreenView drawing(world, catalogue, exact_options);
  for (const double hour : {9.0, 15.0}) {
    SceneOptions options = exact_options;
    options.daylight.hour = hour;
    std::array<Image, 2> images;
    for (const bool shadows : {false, true}) {
      options.shadows = shadows;
      drawing.scene().set_options(options);
      drawing.draw(view);
      images[shadows ? 1 : 0] = drawing.color();
    }
    const Vec3 sun = sun_direction(options.daylight);
    const Vec2 roof_shadow = -60 * plan_of(sun) / sun.z();
    const auto light_left = [&](const Vec2& place) {
      return 1.0 * brightness_of_point(images[1], view, at_height(place, 0)) /
             brightness_of_point(images[0], view, at_height(place, 0));
    };
    EXPECT_LT(light_left(roof_shadow), 0.75) << hour;
    EXPECT_GT(light_left(roof_shadow + 20 * roof_shadow.normalized()), 0.98) << hour;
    EXPECT_GT(light_left(-roof_shadow), 0.98) << hour;
  }
}

TEST(Scene, DrawsTargetsStrokesAndDrapesInTheirPlaces) {
  const World world = level_world({});
  const TextureCatalogue catalogue = load_catalogue();
  const Viewpoint view = small_view({0, 0, 200}, {0, 0, 0});
  OffscreenView drawing(world, catalogue, exact_options);
  drawing.scene().set_targets({{.radius = 8, .color = rgb(0xff0000)}});
  drawing.scene().move_targets(std::array{Pose{{-50, 30, 20}}});
  drawing.scene().set_strokes({{{{-60, -50, 10}, {60, -50, 10}}, rgb(0xff00ff), 3}});
  Image drape(1, 2, 4);
  drape.bytes = {0, 0, 255, 255, 0, 0, 0, 0};
  drawing.scene().set_drape(drape, {Vec2(20, -40), Vec2(80, 80)});
  drawing.draw(view);
  const Image image = drawing.color();

  const std::uint8_t* ball = color_of_point(image, view, {-50, 30, 20});
  EXPECT_GT(ball[0], 2 * ball[1]);
  const std::uint8_t* line = color_of_point(image, view, {0, -50, 10});
  EXPECT_THAT(std::vector(line, line + 3), testing::ElementsAre(255, 0, 255));
  const std::uint8_t* north = color_of_point(image, view, {50, 50, 0});
  const std::uint8_t* south = color_of_point(image, view, {50, -20, 0});
  EXPECT_GT(north[2], north[1]);
  EXPECT_LT(south[2], south[1]);
}

TEST(Scene, AnUnreadableImageCostsNoOtherTexture) {
  // The second building is hidden inside the first.
  World world =
      level_world({box_building(1, {0, 0}, 40, 40, 30), box_building(2, {0, 0}, 9, 9, 9)});
  world.city.buildings[1].body.texture = "photograph";
  TextureCatalogue catalogue = load_catalogue();
  const std::string painted = catalogue.entries.front().image;
  catalogue.entries.push_back({"photograph", "missing.png", TextureRole::other});
  const Viewpoint view = small_view({60, -80, 50}, {0, 0, 10});

  std::optional<OffscreenView> drawing(std::in_place, world, catalogue, exact_options);
  EXPECT_THAT(refusal_of([&] { drawing->draw(view); }), testing::HasSubstr("missing.png"));
  drawing->draw(view);
  const Image despite = drawing->color();

  catalogue.entries.back().image = painted;
  drawing.emplace(world, catalogue, exact_options);
  drawing->draw(view);
  EXPECT_TRUE(despite.bytes == drawing->color().bytes);
}

TEST(Scene, CascadesHoldTheGroundThatIsSeenNearby) {
  const Terrain terrain = rough_terrain(3, 1000, 5);
  Random random(1, "cascade views");
  for (int trial = 0; trial < 100; ++trial) {
    const double altitude = std::exp(random.uniform(0.5, 8));
    const double heading = random.uniform(0, 2 * pi);
    const Pose pose{terrain.point_at({0, 0}) + Vec3(0, 0, altitude), heading,
                    random.uniform(-1.5, 0)};
    const Viewpoint view{pinhole_intrinsics(160, 120, radians(60)), world_from_camera(pose)};
    const Eigen::Matrix3d axes = sun_from_world(sun_direction({.hour = random.uniform(7, 17)}));
    const std::vector<Cascade> cascades = cascades_for(view, terrain, axes);
    const double x = random.uniform(0, 159);
    const auto seen =
        ground_along(terrain, view.eye(), view.direction_through({x, random.uniform(0, 119)}));
    if (!seen || (*seen - view.eye()).norm() > 1500 + altitude) continue;
    EXPECT_TRUE(std::ranges::any_of(cascades, [&](const Cascade& cascade) {
      return (axes * *seen - cascade.center).cwiseAbs().maxCoeff() < cascade.half_side;
    })) << trial;
  }
}

}  // namespace
}  // namespace spokecity
