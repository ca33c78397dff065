#include <gtest/gtest.h>

#include "sim/traffic/movers.h"
#include "world/meshing/aircraft_models.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

Box3 box_of_mesh(const Mesh& mesh) {
  Box3 box;
  for (const Vertex& vertex : mesh.vertices) box.extend(vertex.position.cast<double>());
  return box;
}

/// Positive if the triangles face outwards.
double volume_of_mesh(const Mesh& mesh) {
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const auto& corners = mesh.vertices;
    volume += corners[a].position.dot(corners[b].position.cross(corners[c].position)) / 6;
  }
  return volume;
}

TEST(Models, ASphereHasItsRadiusColourAndVolume) {
  const Mesh mesh = target_model({.radius = 3, .color = rgb(0x12ab34)});
  for (const Vertex& vertex : mesh.vertices) {
    ASSERT_NEAR(vertex.position.norm(), 3, 1e-5);
    ASSERT_GT(vertex.normal.dot(vertex.position / 3), 0.999);
    ASSERT_EQ(vertex.color, rgb(0x12ab34));
  }
  EXPECT_NEAR(volume_of_mesh(mesh) / (4 * pi * 27 / 3), 1, 0.01);
  EXPECT_EQ(mesh.labels.at(mesh.triangles.size() - 1).semantic, SemanticClass::sphere);
}

TEST(Models, AreOfTrueSizeAndWithinTheRoomThatTrafficGivesThem) {
  struct Expected {
    TargetKind kind;
    SemanticClass semantic;
    Vec3 least;
    double least_volume;
  };
  for (const Expected& expected :
       {Expected{TargetKind::bus, SemanticClass::bus, {11.99, 2.5, 3}, 75},
        {TargetKind::car, SemanticClass::car, {4, 1.75, 1.4}, 5},
        {TargetKind::pedestrian, SemanticClass::pedestrian, {0.5, 0.4, 1.55}, 0.05}}) {
    const MoverSize& room = mover_sizes[mover_of({.kind = expected.kind})];
    const Box3 allowed(Vec3(-room.half_length, -room.half_width, -1e-9),
                       Vec3(room.half_length, room.half_width, room.height));
    for (std::uint32_t shade = 0; shade < 60; ++shade) {
      const Target target{.kind = expected.kind, .color = rgb(shade * 0x040302)};
      const Box3 box = target_box(target);
      EXPECT_TRUE(allowed.contains(box)) << box.min() << "\n" << box.max();
      EXPECT_GT((box.sizes() - expected.least).minCoeff(), 0) << box.sizes();
      EXPECT_LT(box.min().z(), 0.01) << "it stands on the ground";
      if (shade > 3) continue;
      const Mesh mesh = target_model(target);
      EXPECT_TRUE(box_of_mesh(mesh).isApprox(box, 1e-6));
      EXPECT_GT(volume_of_mesh(mesh), expected.least_volume);
      EXPECT_EQ(mesh.labels.at(0).semantic, expected.semantic);
      EXPECT_NE(std::ranges::find(mesh.vertices, *target.color, &Vertex::color),
                mesh.vertices.end());
    }
  }
}

TEST(Models, AircraftHaveTheirSpans) {
  EXPECT_NEAR(box_of_mesh(aircraft_model(Airframe::multirotor)).sizes().y(), 0.9, 0.01);
  EXPECT_NEAR(box_of_mesh(aircraft_model(Airframe::fixed_wing)).sizes().y(), 2.4, 0.01);
  EXPECT_GT(volume_of_mesh(aircraft_model(Airframe::fixed_wing)), 0.02);
}

}  // namespace
}  // namespace spokecity
