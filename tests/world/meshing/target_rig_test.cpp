#include "world/meshing/target_rig.h"

#include <gtest/gtest.h>

#include <set>

#include "sim/traffic/movers.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

constexpr std::array wheeled_kinds{TargetKind::bus,   TargetKind::car,        TargetKind::van,
                                   TargetKind::truck, TargetKind::motorcycle, TargetKind::bicycle};

std::vector<Target> every_moving_variant() {
  std::vector<Target> targets;
  for (std::size_t number = 0; number < target_kind_names.size(); ++number) {
    const auto kind = static_cast<TargetKind>(number);
    for (std::uint32_t variant = 1; variant <= variant_count(kind); ++variant) {
      targets.push_back({.kind = kind, .move = RoadMove{1}, .variant = variant});
    }
  }
  return targets;
}

std::string variant_name(const Target& target) {
  return std::string(name_of(target.kind, target_kind_names)) + " " +
         std::to_string(target.variant);
}

/// In plain arithmetic, since tests are not optimised.
Box3 posed_bounds(const Mesh& mesh, const Eigen::Isometry3d& transform) {
  const double* m = transform.data();
  std::array<double, 3> least{1e9, 1e9, 1e9};
  std::array<double, 3> most{-1e9, -1e9, -1e9};
  for (const Vertex& vertex : mesh.vertices) {
    const float* p = vertex.position.data();
    for (int i = 0; i < 3; ++i) {
      const double value = m[i] * p[0] + m[4 + i] * p[1] + m[8 + i] * p[2] + m[12 + i];
      least[i] = std::min(least[i], value);
      most[i] = std::max(most[i], value);
    }
  }
  return {Vec3(least.data()), Vec3(most.data())};
}

Box3 with_rounding_room(const Box3& box) {
  return {box.min() - Vec3::Constant(1e-5), box.max() + Vec3::Constant(1e-5)};
}

TEST(VehicleModels, EveryLevelLiesWithinTheHullsAndIsCoarserThanTheLast) {
  for (const TargetKind kind : wheeled_kinds) {
    for (std::uint32_t variant = 1; variant <= variant_count(kind); ++variant) {
      SCOPED_TRACE(variant_name({.kind = kind, .variant = variant}));
      std::vector<Box3> hulls = vehicle_hulls(kind, variant);
      std::ranges::transform(hulls, hulls.begin(), with_rounding_room);
      const Model model = parked_vehicle_model(kind, variant);
      ASSERT_EQ(model.levels.size(), 3);
      EXPECT_TRUE(model.lamps.empty());
      std::size_t most = 1800;
      for (const ModelLevel& level : model.levels) {
        EXPECT_LT(level.mesh.triangles.size(), most);
        most = level.mesh.triangles.size() * 6 / 10;
        bool painted = false;
        for (const Vertex& vertex : level.mesh.vertices) {
          const Vec3 point = vertex.position.cast<double>();
          ASSERT_TRUE(std::ranges::any_of(hulls, [&](const Box3& hull) {
            return hull.contains(point);
          })) << point;
          ASSERT_NE(vertex.finish, Finish::lamp);
          painted = painted || (vertex.finish == Finish::paint && vertex.color == Color{});
        }
        EXPECT_TRUE(painted);
      }
    }
  }
}

TEST(VehicleModels, CarsAreMostlyWhiteBlackOrGreyAndVansMostlyWhite) {
  Random random(1, "looks");
  constexpr int draws = 4000;
  std::array<double, 4> shares{};  // White, black, grey, coloured.
  double white_vans = 0;
  std::set<std::uint32_t> variants;
  for (int draw = 0; draw < draws; ++draw) {
    const VehicleLook look = draw_vehicle_look(TargetKind::car, random);
    variants.insert(look.variant);
    const auto [least, most] = std::minmax({look.color.red, look.color.green, look.color.blue});
    shares[most - least > 25 ? 3 : least > 210 ? 0 : most < 45 ? 1 : 2] += 1.0 / draws;
    if (draw_vehicle_look(TargetKind::van, random).color.blue > 210) white_vans += 1.0 / draws;
  }
  EXPECT_NEAR(shares[0], 0.25, 0.03);
  EXPECT_NEAR(shares[1], 0.2, 0.03);
  EXPECT_NEAR(shares[2], 0.33, 0.03);
  EXPECT_GT(white_vans, 0.55);
  EXPECT_EQ(variants.size(), variant_count(TargetKind::car));
}

TEST(TargetRig, EveryPoseLiesWithinTheBoxAndTheBoxWithinTheRoomThatTrafficGives) {
  for (const Target& target : every_moving_variant()) {
    SCOPED_TRACE(variant_name(target));
    const Box3 box = with_rounding_room(target_box(target));
    const MoverSize& room = mover_sizes[mover_of(target)];
    const Box3 allowed(Vec3(-room.half_length, -room.half_width, 0),
                       Vec3(room.half_length, room.half_width, room.height));
    EXPECT_TRUE(with_rounding_room(allowed).contains(target_box(target))) << box.min() << "\n"
                                                                          << box.max();
    const TargetRig rig = target_rig(target);
    Box3 swept;
    for (std::size_t part = 0; part < rig.parts.size(); ++part) {
      EXPECT_TRUE(rig.body_from_part(part, {}).isApprox(Eigen::Isometry3d::Identity(), 1e-9))
          << part;
      for (int sample = 0; sample < (part == 0 ? 1 : 60); ++sample) {
        const auto transform = rig.body_from_part(
            part, {.travelled = 0.073 * sample, .speed = sample % 4 == 3 ? 0.5 : 1.4});
        for (const ModelLevel& level : rig.parts[part].levels)
          swept.extend(posed_bounds(level.mesh, transform));
      }
    }
    EXPECT_TRUE(box.contains(swept))
        << (swept.min() - box.min()).transpose() << ", " << (box.max() - swept.max()).transpose();
    EXPECT_LT((box.sizes() - swept.sizes()).maxCoeff(), 0.15) << "the box is snug";
  }
}

TEST(TargetRig, WheelsRollWithoutSlipping) {
  for (const TargetKind kind : wheeled_kinds) {
    const TargetRig rig = target_rig({.kind = kind, .move = RoadMove{1}, .variant = 1});
    EXPECT_FALSE(rig.parts[0].lamps.empty());
    for (const std::size_t wheel : {1, 2}) {
      const Box3 box = posed_bounds(rig.parts[wheel].levels[0].mesh, Eigen::Isometry3d::Identity());
      const Vec3 contact(box.center().x(), 0, 0);
      constexpr double step = 1e-4;
      const Vec3 later = rig.body_from_part(wheel, {.travelled = 7.3 + step}) *
                         rig.body_from_part(wheel, {.travelled = 7.3}).inverse() * contact;
      EXPECT_LT((later + Vec3(step, 0, 0) - contact).norm(), 0.01 * step);
    }
  }
}

TEST(TargetRig, AWalkerPlantsEachFootAndComesToRestSmoothly) {
  const TargetRig rig = target_rig({.kind = TargetKind::pedestrian, .variant = 1});
  constexpr std::size_t left_shin = 2;
  constexpr double step = 0.005;
  const auto ankle_at = [&](double travelled, double speed) -> Vec3 {
    return rig.body_from_part(left_shin, {.travelled = travelled, .speed = speed}) *
           Vec3(0, 0, 0.08);
  };
  int planted = 0;
  for (int sample = 0; sample < 1000; ++sample) {
    const double gone = step * sample;
    const Vec3 move = ankle_at(gone + step, 1.4) - ankle_at(gone, 1.4);
    ASSERT_LT(move.norm(), 2 * step);
    if (std::abs(move.x() + step) < 0.01 * step) ++planted;
    ASSERT_LT((ankle_at(0.6, 0.0014 * (sample + 1)) - ankle_at(0.6, 0.0014 * sample)).norm(),
              0.002);
    ASSERT_LT((ankle_at(gone, 0) - Vec3(0, 0, 0.08)).norm(), 1e-9);
  }
  EXPECT_GT(planted, 400);
}

TEST(TargetRig, OnlyATwoWheelerThatMovesHasARiderAndACyclistPedals) {
  const Target parked{.kind = TargetKind::bicycle};
  const Target ridden{.kind = TargetKind::bicycle, .move = RoadMove{5}};
  EXPECT_NE(model_key_of(parked), model_key_of(ridden));
  EXPECT_LT(posed_bounds(target_model(parked), Eigen::Isometry3d::Identity()).max().z(), 1.1);
  EXPECT_GT(posed_bounds(target_model(ridden), Eigen::Isometry3d::Identity()).max().z(), 1.55);
  const TargetRig rig = target_rig(ridden);
  Box3 soles;
  for (int sample = 0; sample < 50; ++sample) {
    const auto shin = rig.body_from_part(rig.parts.size() - 1, {.travelled = 0.1 * sample});
    soles.extend(posed_bounds(rig.parts.back().levels[0].mesh, shin).min());
  }
  EXPECT_NEAR(soles.sizes().z(), 0.33, 0.08) << "a foot goes round with its crank";
}

}  // namespace
}  // namespace spokecity
