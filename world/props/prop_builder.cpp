#include "world/props/prop_builder.h"

#include <algorithm>

namespace spokecity {

ModelBuilder& PropBuilder::faces(Finish finish) {
  return parts_[part_][finish];
}

void PropBuilder::box(const Vec3& low, const Vec3& high, const PropCoat& coat) {
  faces(coat.finish).add_box((low + high) / 2, (high - low).cwiseAbs(), coat.color);
}

void PropBuilder::tube(const Vec3& from, double from_radius, const Vec3& to, double to_radius,
                       const PropCoat& coat) {
  const int sides = fine() ? 8 : (level_ == 1 ? 4 : 3);
  faces(coat.finish)
      .add_turned(from, to - from,
                  {{0, from_radius, coat.color}, {(to - from).norm(), to_radius, coat.color}},
                  sides);
}

void PropBuilder::strut(const Vec3& from, const Vec3& to, double radius, const PropCoat& coat) {
  faces(coat.finish)
      .add_turned(from, to - from,
                  {{0, radius, coat.color}, {(to - from).norm(), radius, coat.color}}, 3);
}

void PropBuilder::sheet(ModelBuilder::Section corners, const PropCoat& coat) {
  // The two sides are a little apart, so that a ray meets the one that faces it.
  const Vec3 apart = 0.002 * (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  faces(coat.finish).add_face(corners, coat.color);
  std::ranges::reverse(corners);
  for (Vec3& corner : corners) corner -= apart;
  faces(coat.finish).add_face(std::move(corners), coat.color);
}

void PropBuilder::disc(const Vec3& center, double radius, int sides, const PropCoat& coat,
                       double turn) {
  ModelBuilder::Section corners;
  corners.reserve(sides);
  for (int side = 0; side < sides; ++side) {
    const Vec2 out = radius * rotation_vector(pi / 2 + turn + 2 * pi * side / sides);
    corners.emplace_back(center + Vec3(0, out.x(), out.y()));
  }
  faces(coat.finish).add_face(std::move(corners), coat.color);
}

std::map<int, Mesh> PropBuilder::finish() const {
  std::map<int, Mesh> meshes;
  for (const auto& [number, finishes] : parts_) {
    for (const auto& [finish, builder] : finishes) {
      Mesh mesh = builder.finish(SemanticClass::furniture);
      for (Vertex& vertex : mesh.vertices) vertex.finish = finish;
      append_prop_mesh(meshes[number], mesh);
    }
  }
  return meshes;
}

void append_prop_mesh(Mesh& whole, const Mesh& part) {
  const auto first = static_cast<std::uint32_t>(whole.vertices.size());
  whole.vertices.insert(whole.vertices.end(), part.vertices.begin(), part.vertices.end());
  whole.labels.insert(whole.labels.end(), part.labels.begin(), part.labels.end());
  for (const auto& [a, b, c] : part.triangles) {
    whole.triangles.push_back({first + a, first + b, first + c});
  }
}

}  // namespace spokecity
