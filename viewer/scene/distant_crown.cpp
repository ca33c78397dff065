#include "viewer/scene/distant_crown.h"

namespace spokecity {

void add_distant_crown(Model& model) {
  Eigen::AlignedBox3f box;
  Eigen::Array4f sum(0, 0, 0, 0);  // Red, green, blue and height.
  float count = 0;
  for (const Vertex& vertex : model.levels.back().mesh.vertices) {
    if (vertex.finish != Finish::leaf) continue;
    box.extend(vertex.position);
    sum += Eigen::Array4f(vertex.color.red, vertex.color.green, vertex.color.blue,
                          vertex.position.z());
    ++count;
  }
  const Eigen::Vector3f half = box.sizes() / 2;
  if (count == 0 || half.head<2>().maxCoeff() > 2 * half.head<2>().minCoeff())
    return;  // Or a hedge.

  const Eigen::Array4f mean = sum / count;
  const Eigen::Array3<std::uint8_t> channels = mean.head<3>().cast<std::uint8_t>();
  Mesh mesh;
  const auto add_corner = [&](const Eigen::Vector3f& outward, float up) {
    Eigen::Vector3f position = box.center() + outward.cwiseProduct(half);
    position.z() = up;
    mesh.vertices.push_back(
        {position, outward, {0, 0}, {channels[0], channels[1], channels[2]}, Finish::dyed});
  };
  add_corner({0, 0, 1}, box.max().z());
  add_corner({0, 0, -1}, box.min().z());
  constexpr std::uint32_t sides = 5;
  for (std::uint32_t side = 0; side < sides; ++side) {
    add_corner(at_height(rotation_vector(2 * pi * side / sides), 0).cast<float>(), mean[3]);
    const std::uint32_t here = 2 + side;
    const std::uint32_t next = 2 + (side + 1) % sides;
    mesh.triangles.push_back({here, next, 0});
    mesh.triangles.push_back({next, here, 1});
  }
  const double error = std::max(1.5 * model.levels.back().error, 0.5 * half.x());
  model.levels.push_back({std::move(mesh), error});
}

}  // namespace spokecity
