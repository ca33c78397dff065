// Instanced models, against the same triangles baked into the city.

#include <gtest/gtest.h>

#include "sim/camera.h"
#include "sim/render/lidar.h"
#include "sim/render/optical_flow.h"
#include "sim/render/sightings.h"
#include "tests/sim/render/test_scenes.h"
#include "world/base/random.h"
#include "world/meshing/target_rig.h"

namespace spokecity {
namespace {

Mesh box_mesh(const Vec3& size, Finish finish, Color color = {}) {
  MeshBuilder builder;
  add_block(builder, {-plan_of(size) / 2, plan_of(size) / 2}, 0, size.z(), 0);
  Mesh mesh = builder.finish().front();
  for (Vertex& vertex : mesh.vertices) {
    vertex.finish = finish;
    vertex.color = color;
  }
  return mesh;
}

Model scattered_triangles(std::string_view name, std::uint32_t variant) {
  Random random(variant, name);
  const auto point = [&random](double half) {
    Vec3 place;
    for (double& part : place) part = random.uniform(-half, half);
    return place;
  };
  MeshBuilder builder;
  for (int i = 0; i < 300; ++i) {
    const Vec3 corner = point(2);
    const Vec3 second = corner + point(0.7);
    const Vec3 third = corner + point(0.7);
    builder.add_face({}, {{corner}, {second}, {third}});
    builder.add_face({}, {{corner}, {third}, {second}});
  }
  return {{{builder.finish().front()}}};
}

/// 2 m tall at its finest and 1.8 m from afar.
Model two_levels(std::string_view /*name*/, std::uint32_t /*variant*/) {
  return {{{box_mesh({4, 4, 2}, Finish::matt)}, {box_mesh({4, 4, 1.8}, Finish::matt), 0.2}}};
}

/// The variant is its finish.
Model car_sized(std::string_view /*name*/, std::uint32_t variant) {
  return {{{box_mesh({4.4, 1.8, 1.5}, static_cast<Finish>(variant))}}};
}

Model lamp_on_nothing(std::string_view /*name*/, std::uint32_t /*variant*/) {
  return {{{box_mesh({0.1, 0.1, 0.1}, Finish::matt)}}, {{.position = {0, 0, 8}}}};
}

Instance instance_at(const ModelId& model, const Vec3& place, const Label& label) {
  return {model, Eigen::AffineCompact3d(Eigen::Translation3d(place)), label};
}

ModelId car_of_finish(Finish finish) {
  return {"car", static_cast<std::uint32_t>(finish), car_sized};
}

RenderScene floor_with(const Instances& instances) {
  MeshBuilder builder;
  add_floor(builder, square_round({0, 0}, 3000), 0);
  return {{builder.finish()}, {}, square_round({0, 0}, 30), {}, false, {{instances}}};
}

/// From 40 m above the origin, with 0.1 m to a pixel on the ground and east to the right.
CameraView from_above(const PosedScene& posed, const Light& light,
                      const ViewOptions& options = {}) {
  return render_view(posed, Lens({401, 41, 400, 400, 200, 20}),
                     world_from_camera(Pose{{0, 0, 40}, 0, -pi / 2}), light, options);
}

const std::uint8_t* color_east(const CameraView& view, double metres) {
  return view.color.pixel(200 + static_cast<int>(std::lround(metres * 10)), 20);
}

TEST(Instances, ShowWhatTheirTrianglesWouldInTheCity) {
  Random random(1, "instances");
  Instances instances;
  MeshBuilder baked;
  add_floor(baked, square_round({0, 0}, 3000), 0);
  for (Id id = 1; id <= 60; ++id) {
    Instance& one = instances.emplace_back(
        instance_at({"soup", id % 3, scattered_triangles}, {0, 0, 4}, {SemanticClass::sign, id}));
    for (int axis = 0; axis < 2; ++axis)
      one.world_from_model.translation()[axis] = random.uniform(-25, 25);
    for (double& entry : one.world_from_model.linear().reshaped())
      entry += random.uniform(-0.3, 0.3);
    Mesh mesh = build_model(one.model).levels[0].mesh;
    for (Vertex& vertex : mesh.vertices) {
      vertex.position = (one.world_from_model * vertex.position.cast<double>()).cast<float>();
    }
    baked.add_triangles("", one.label, mesh.vertices, mesh.triangles);
  }
  const RenderScene instanced = floor_with(instances);
  const RenderScene flat({baked.finish()}, {}, square_round({0, 0}, 30));

  for (const auto& [eye, fov] :
       {std::pair(Vec3(3, -2, 4), 100.0), {Vec3(40, -30, 30), 60.0}, {Vec3(900, 200, 700), 3.0}}) {
    const Lens lens(pinhole_intrinsics(160, 120, radians(fov)));
    const auto view_of = [&, eye = eye](const RenderScene& scene, InstructionSet instructions) {
      return render_view(PosedScene(scene), lens, camera_at(eye, {0, 0, 4}), light_of({.hour = 10}),
                         {.samples = 1, .instructions = instructions});
    };
    const CameraView ours = view_of(instanced, InstructionSet::portable);
    const CameraView truth = view_of(flat, InstructionSet::portable);
    int differing = 0;
    for (std::size_t i = 0; i < ours.depth.size(); ++i) {
      const bool same = ours.instance[i] == truth.instance[i] &&
                        std::abs(ours.depth[i] - truth.depth[i]) < 0.01 + 1e-4 * truth.depth[i];
      if (!same) ++differing;
    }
    EXPECT_GT(std::ranges::count(ours.semantic.bytes, static_cast<int>(SemanticClass::sign)), 2000);
    // Rays that pass within a triangle's margin for rounding may fall either way.
    EXPECT_LE(differing, 160 * 120 / 250) << eye.transpose();
    for (const InstructionSet instructions : usable_instruction_sets()) {
      const CameraView again = view_of(instanced, instructions);
      EXPECT_TRUE(again.color.bytes == ours.color.bytes && again.depth == ours.depth &&
                  again.instance == ours.instance);
    }
  }
}

TEST(Instances, ACameraSeesACoarseLevelOnlyWithinAPixelAndALidarNever) {
  const RenderScene scene =
      floor_with({instance_at({"box", 0, two_levels}, {0, 0, 0}, {SemanticClass::furniture, 5})});
  const PosedScene posed(scene);
  const auto height_seen = [&](double up, double focal_length) {
    return up - render_view(posed, Lens({9, 9, focal_length, focal_length, 4, 4}),
                            world_from_camera(Pose{{0, 0, up}, 0, -pi / 2}), {}, {.samples = 1})
                    .depth[40];
  };
  EXPECT_NEAR(height_seen(90, 500), 2, 1e-3);
  EXPECT_NEAR(height_seen(110, 500), 1.8, 1e-3);
  EXPECT_NEAR(height_seen(110, 1000), 2, 1e-3);
  const LidarScan scan =
      scan_lidar(posed, world_from_body({{0, 0, 150}}), {1, 1, -pi / 2, -pi / 2});
  EXPECT_NEAR(scan.points.at(0).position.norm(), 148, 1e-3);
}

TEST(Instances, ATintColoursPaintAndNotGlass) {
  const auto roof_of = [](Finish finish) {
    Instance car = instance_at(car_of_finish(finish), {0, 0, 0}, {SemanticClass::car, 1});
    car.tint = rgb(0xff0000);
    const RenderScene scene = floor_with({car});
    const CameraView view = from_above(PosedScene(scene), even_light());
    return color_east(view, 0)[0] - color_east(view, 0)[1];
  };
  EXPECT_GT(roof_of(Finish::paint), 150);
  EXPECT_EQ(roof_of(Finish::glass), 0);
}

TEST(Instances, UnderCloudTheGroundDarkensSmoothlyTowardsACar) {
  const RenderScene scene =
      floor_with({instance_at(car_of_finish(Finish::matt), {0, 0, 0}, {SemanticClass::car, 1})});
  const CameraView view = from_above(PosedScene(scene), even_light());
  const int open = *color_east(view, 15);
  EXPECT_LT(*color_east(view, 2.4), open - 10);
  for (int step = 24; step < 45; ++step) {
    EXPECT_LE(*color_east(view, step / 10.0), *color_east(view, (step + 1) / 10.0));
  }
  EXPECT_EQ(*color_east(view, 4.5), open);
  EXPECT_EQ(*color_east(from_above(PosedScene(scene), even_light(), {.shadows = false}), 2.4),
            open);
}

TEST(Instances, ALampLightsAPoolAtNightAlone) {
  const RenderScene scene = floor_with(
      {instance_at({"lamp", 0, lamp_on_nothing}, {-18, 0, 0}, {SemanticClass::lamp, 1})});
  const CameraView night = from_above(PosedScene(scene), light_of({.hour = 0}));
  EXPECT_GT(*color_east(night, -17), *color_east(night, -8) + 20);
  EXPECT_GT(*color_east(night, -8), *color_east(night, 10) + 20);
  EXPECT_EQ(*color_east(night, 10), *color_east(night, 12));
  const CameraView day = from_above(PosedScene(scene), light_of({.hour = 12}));
  EXPECT_NEAR(*color_east(day, -17), *color_east(day, 17), 1);
}

TEST(Instances, ASignalShowsItsAspectAtTheScenesTime) {
  Instances lenses;
  for (const Finish finish : {Finish::green_light, Finish::amber_light, Finish::red_light}) {
    const Vec3 place(8.0 * lenses.size(), 0, 0);
    lenses.push_back(instance_at(car_of_finish(finish), place, {SemanticClass::signal, 1}));
    lenses.back().timing = {60, 10, 20};
  }
  const RenderScene scene = floor_with(lenses);
  for (const auto& [time, lit] : {std::pair(5.0, 2), {11.0, 0}, {31.0, 1}, {34.0, 2}, {71.0, 0}}) {
    const CameraView view = from_above(PosedScene(scene, {}, {}, time), even_light());
    for (int i = 0; i < 3; ++i) EXPECT_EQ(*color_east(view, 8.0 * i) > 200, i == lit) << time;
  }
}

TEST(Instances, AParkedCarIsSightedAsATargetIs) {
  Instance shelter =
      instance_at({"box", 0, two_levels}, {2, 0, 1.6}, {SemanticClass::furniture, 3});
  Instance car = instance_at(car_of_finish(Finish::paint), {0, 0, 0}, {SemanticClass::car, 7});
  const RenderScene scene = floor_with({shelter, car});
  const PosedScene posed(scene);
  const auto parked =
      sight_parked(posed, Lens({401, 41, 400, 400, 200, 20}), from_above(posed, even_light()));
  ASSERT_EQ(parked.size(), 1U);
  EXPECT_EQ(parked[0].id, 7U);
  const TargetSighting& seen = parked[0].sighting;
  EXPECT_EQ(seen.kind, TargetKind::car);
  EXPECT_NEAR(seen.pose.heading, pi / 2, 1e-6);
  EXPECT_NEAR(seen.full_box->width, 4.4 * 400 / 38.5, 1.5);
  EXPECT_NEAR(seen.visible_fraction, 0.5, 0.03);
}

/// A target that heads east at the origin, seen from 200 m south at 100 pixels a metre.
struct SideView {
  RenderScene scene;
  Lens lens{{600, 220, 20'000, 20'000, 299.5, 109.5}};
  Eigen::Isometry3d camera = camera_at({0, -200, 1}, {0, 0, 1});

  explicit SideView(TargetKind kind)
      : scene({}, {}, square_round({0, 0}, 9), std::vector{Target{.kind = kind, .variant = 1}}) {}

  static std::vector<Pose> after(double metres) {
    return {{.position = {metres, 0, 0}, .heading = pi / 2, .travelled = 3 + metres, .speed = 1.4}};
  }

  CameraView view(double metres) const {
    return render_view(PosedScene(scene, after(metres)), lens, camera, {}, {.samples = 1});
  }

  std::vector<float> flow(const CameraView& first, double metres) const {
    return optical_flow(PosedScene(scene, after(0)), lens, first, PosedScene(scene, after(metres)),
                        camera)
        .flow;
  }
};

TEST(Flow, AWheelRollsWithoutSlipping) {
  const SideView side(TargetKind::car);
  const CameraView view = side.view(0);
  const std::vector<float> flow = side.flow(view, 0.001);
  const double radius = [] {
    Box3 wheel;
    const TargetRig rig = target_rig({.kind = TargetKind::car, .variant = 1});
    for (const Vertex& vertex : rig.parts.at(1).levels[0].mesh.vertices)
      wheel.extend(vertex.position.cast<double>());
    return wheel.sizes().z() / 2;
  }();
  int on_wheels = 0;
  for (std::size_t i = 0; i < view.depth.size(); ++i) {
    if (view.depth[i] == 0) continue;
    const double per_metre = 20'000 / view.depth[i];
    const std::size_t row = i / 600;
    const double height = 1 - (row - 109.5) / per_metre;
    ASSERT_NEAR(flow[2 * i] / per_metre / 0.001, view.part[i] == 0 ? 1 : height / radius, 0.06)
        << i;
    if (view.part[i] > 0) ++on_wheels;
  }
  EXPECT_GT(on_wheels, 3000);
}

TEST(Flow, LeadsEachLimbToWhereItIsInTheNextFrame) {
  const SideView side(TargetKind::pedestrian);
  const CameraView view = side.view(0);
  const CameraView next = side.view(0.14);
  const std::vector<float> flow = side.flow(view, 0.14);
  int on_limbs = 0;
  int followed = 0;
  int rigidly = 0;
  for (int i = 0; i < 600 * 220; ++i) {
    if (view.part[i] == 0) continue;
    ++on_limbs;
    const long there = i + std::lround(flow[2 * i]) + 600 * std::lround(flow[2 * i + 1]);
    // It may have gone behind another limb, but never off the figure.
    if (next.depth[there] > 0 && next.depth[there] < view.depth[i] + 0.04) ++followed;
    if (next.part[i + 14] == view.part[i]) ++rigidly;
  }
  EXPECT_GT(on_limbs, 1500);
  EXPECT_GT(followed, 0.93 * on_limbs);
  EXPECT_LT(rigidly, 0.8 * on_limbs);
}

TEST(Windows, SomeRoomsOfAFacadeAreLitAtNight) {
  const auto lit_share = [](double hour, const SceneDetail& detail) {
    MeshBuilder builder;
    add_block(builder, square_round({0, 20}, 20), 0, 40, 1, "glass");
    const RenderScene scene({builder.finish()}, test_textures(), square_round({0, 20}, 20), {},
                            false, detail);
    const auto picture = [&](float lamps) {
      Light light = light_of({.hour = hour});
      light.lamps *= lamps;
      return render_view(PosedScene(scene), Lens({96, 96, 96, 96, 47.5, 47.5}),
                         camera_at({0, -40, 20}, {0, 0, 20}), light, {.samples = 1})
          .color;
    };
    const Image on = picture(1);
    const Image off = picture(0);
    int lit = 0;
    for (int i = 0; i < 96 * 96; ++i) lit += on.bytes[3 * i] > off.bytes[3 * i] + 30 ? 1 : 0;
    return lit / (96.0 * 96);
  };
  const SceneDetail rooms{.windows = {{"glass", {4, 4}}}};
  EXPECT_NEAR(lit_share(0, rooms), 0.3, 0.2);
  EXPECT_EQ(lit_share(12, rooms), 0);
  EXPECT_EQ(lit_share(0, {}), 0);
}

}  // namespace
}  // namespace spokecity
