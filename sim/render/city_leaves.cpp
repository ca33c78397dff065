#include "sim/render/city_leaves.h"

namespace spokecity {
namespace {

constexpr int most_leaf_triangles = 8;

/// A ray this near to a wire's box learns whether the wire is within a pixel of it.
constexpr float wire_notice = 0.2F;

kernel::CentredTriangle centred_triangle(const std::array<Eigen::Vector3f, 3>& corners,
                                         float crack_width) {
  const Vec3 first = corners[0].cast<double>();
  const Vec3 second = corners[1].cast<double>() - first;
  const Vec3 third = corners[2].cast<double>() - first;
  const Vec3 area = second.cross(third);
  kernel::CentredTriangle centred{};
  if (area.squaredNorm() < 1e-20) return centred;

  const std::array<Vec3, 3> edges{second, third - second, -third};
  const Vec3 lengths(edges[0].norm(), edges[1].norm(), edges[2].norm());
  const double size = area.norm();
  const Vec3 normal = area * (1 / size);
  const double per_perimeter = 1 / lengths.sum();
  const Vec3 center = first + (second * lengths[2] + third * lengths[0]) * per_perimeter;
  centred.inradius = size * per_perimeter + crack_width / 4 + 1.2e-7 * center.cwiseAbs().maxCoeff();
  for (int i = 0; i < 3; ++i) {
    centred.center[i] = center[i];
    centred.normal[i] = normal[i];
    const Vec3 outwards = edges[i].cross(normal) * (1 / lengths[i]);
    std::copy_n(outwards.data(), 3, centred.outwards[i]);
  }
  return centred;
}

/// By the surface area heuristic, for a packet that has some width, in tests of a triangle.
float leaf_cost(const Eigen::AlignedBox3f& box, int triangles) {
  const Eigen::Array3f size = box.sizes().array() + 0.5F;
  return (size.x() * size.y() + size.y() * size.z() + size.z() * size.x()) * (triangles + 8);
}

}  // namespace

std::vector<WideLeaf> city_leaves(RenderScene::State& scene, std::size_t first, std::size_t count) {
  std::vector<WideLeaf> leaves;
  leaves.reserve(count / 3);
  for (std::size_t i = first; i < first + count; ++i) {
    const kernel::PackedTriangle& packed = scene.triangles[i];
    std::array<Eigen::Vector3f, 3> corners;
    WideLeaf own{
        {}, static_cast<std::int32_t>(i), 1, static_cast<std::uint8_t>(packed.label >> 24)};
    for (int corner = 0; corner < 3; ++corner) {
      corners[corner] = Eigen::Vector3f(scene.vertices[packed.corners[corner]].position);
      own.box.extend(corners[corner]);
    }
    scene.centred[i] = centred_triangle(corners, scene.crack_width);
    if (own.semantic == kernel::wire_class) {
      own.box.min().array() -= wire_notice;
      own.box.max().array() += wire_notice;
    }
    if (!leaves.empty()) {
      WideLeaf& last = leaves.back();
      const Eigen::AlignedBox3f both = last.box.merged(own.box);
      if (last.semantic == own.semantic && last.count < most_leaf_triangles &&
          leaf_cost(both, last.count + 1) <=
              leaf_cost(last.box, last.count) + leaf_cost(own.box, 1)) {
        last.box = both;
        ++last.count;
        continue;
      }
    }
    leaves.push_back(own);
  }
  return leaves;
}

}  // namespace spokecity
