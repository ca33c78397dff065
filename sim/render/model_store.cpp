#include "sim/render/model_store.h"

#include <tbb/parallel_for.h>

#include <cassert>

#include "sim/render/bvh.h"

namespace spokecity {
namespace {

constexpr int triangles_a_leaf = 8;

kernel::FlatTriangle flat_triangle(const Mesh& mesh, const std::array<std::uint32_t, 3>& corners) {
  const auto corner = [&](int i) -> Vec3 {
    return mesh.vertices[corners[i]].position.cast<double>();
  };
  const Vec3 first = corner(0);
  const Vec3 second = corner(1) - first;
  const Vec3 third = corner(2) - first;
  const Vec3 area = second.cross(third);
  // Every point is outside a triangle with no area.
  if (area.squaredNorm() < 1e-20) return {{{0, 0, 1, 0}, {0, 0, 0, -1}, {0, 0, 0, -1}}};

  const std::array<Vec3, 3> gradients{area.normalized(), third.cross(area) / area.squaredNorm(),
                                      area.cross(second) / area.squaredNorm()};
  kernel::FlatTriangle flat{};
  for (int row = 0; row < 3; ++row) {
    std::copy_n(gradients[row].data(), 3, flat.rows[row]);
    flat.rows[row][3] = -gradients[row].dot(first);
  }
  return flat;
}

struct LevelForRays {
  std::vector<kernel::BvhNode> nodes;
  std::vector<kernel::FlatTriangle> triangles;
  Eigen::AlignedBox3f box;
};

LevelForRays level_for_rays(Mesh& mesh) {
  if (mesh.triangles.empty()) {
    mesh.vertices = {{Eigen::Vector3f::Zero(), Eigen::Vector3f::UnitZ(), {0, 0}, {}}};
    mesh.triangles = {{0, 0, 0}};
  }
  LevelForRays level;
  std::vector<Eigen::AlignedBox3f> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const std::uint32_t corner : mesh.triangles[i])
      boxes[i].extend(mesh.vertices[corner].position);
    level.box.extend(boxes[i]);
  }
  Bvh tree = build_bvh(boxes, triangles_a_leaf);
  mesh.triangles = in_leaf_order(tree, mesh.triangles);
  mesh.labels.assign(mesh.triangles.size(), {});
  level.nodes = std::move(tree.nodes);
  level.triangles.reserve(boxes.size());
  for (const auto& corners : mesh.triangles)
    level.triangles.push_back(flat_triangle(mesh, corners));
  return level;
}

/// Returns its root.
std::int32_t append_level(const LevelForRays& level, ModelStore& store) {
  const auto root = static_cast<std::int32_t>(store.nodes.size());
  for (kernel::BvhNode node : level.nodes) {
    for (int child = 0; child < kernel::bvh_width; ++child) {
      node.first[child] += node.count[child] > 0 ? store.triangles.size() : root;
    }
    store.nodes.push_back(node);
  }
  store.triangles.insert(store.triangles.end(), level.triangles.begin(), level.triangles.end());
  return root;
}

}  // namespace

ModelStore store_models(std::vector<Model>& models) {
  std::vector<std::vector<LevelForRays>> prepared(models.size());
  tbb::parallel_for(std::size_t{0}, models.size(), [&](std::size_t i) {
    assert(!models[i].levels.empty() && models[i].levels.size() <= kernel::most_model_levels);
    for (ModelLevel& level : models[i].levels) prepared[i].push_back(level_for_rays(level.mesh));
  });

  ModelStore store;
  for (std::size_t i = 0; i < models.size(); ++i) {
    StoredModel& model = store.models.emplace_back();
    model.lamps = models[i].lamps;
    model.first_triangle = store.triangles.size();
    model.triangle_count = prepared[i].front().triangles.size();
    kernel::ModelLevels& levels = store.levels.emplace_back();
    for (const LevelForRays& level : prepared[i]) {
      model.box.extend(level.box.cast<double>());
      levels.errors[levels.count] = models[i].levels[levels.count].error;
      levels.roots[levels.count++] = append_level(level, store);
    }
    levels.radius = model.box.min().cwiseAbs().cwiseMax(model.box.max().cwiseAbs()).norm();
    prepared[i] = {};
  }
  return store;
}

}  // namespace spokecity
