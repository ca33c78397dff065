#include "sim/render/scene.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <map>
#include <set>

#include "sim/render/city_leaves.h"
#include "sim/render/highest_surfaces.h"
#include "sim/render/scene_models.h"
#include "world/base/digest.h"

namespace spokecity {
namespace {

/// Where a mesh goes in the scene's arrays.
struct MeshSlot {
  Mesh* mesh = nullptr;
  std::uint32_t texture = 0;
  Eigen::Vector3f origin;
  std::size_t first_vertex = 0;
  std::size_t first_triangle = 0;
};

kernel::PackedVertex packed_vertex(const Vertex& vertex, const Eigen::Vector3f& origin) {
  const Eigen::Vector3f position = vertex.position - origin;
  std::uint32_t normal = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const float part = std::clamp(vertex.normal[axis], -1.0F, 1.0F);
    normal |= static_cast<std::uint32_t>(511.5F + 511 * part) << (10 * axis);
  }
  const Color& color = vertex.color;
  return {{position.x(), position.y(), position.z()},
          {vertex.uv.x(), vertex.uv.y()},
          normal,
          static_cast<std::uint32_t>(color.red | color.green << 8 | color.blue << 16 |
                                     static_cast<int>(vertex.finish) << 24)};
}

/// Empties the mesh, so that a large city is not held twice.
void pack_mesh(const MeshSlot& slot, RenderScene::State& scene) {
  const Mesh mesh = std::move(*slot.mesh);
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    scene.vertices[slot.first_vertex + i] = packed_vertex(mesh.vertices[i], slot.origin);
  }
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    kernel::PackedTriangle& packed = scene.triangles[slot.first_triangle + i];
    for (int corner = 0; corner < 3; ++corner) {
      packed.corners[corner] = slot.first_vertex + mesh.triangles[i][corner];
    }
    const Label& label = mesh.labels[i];
    packed.label = static_cast<std::uint32_t>(label.semantic) << 24 | label.instance;
    packed.texture = slot.texture;
  }
}

/// Packs the meshes, of which the first `city_slots` are the city's, and builds the scene's trees.
void pack_meshes(const std::vector<MeshSlot>& slots, std::size_t city_slots,
                 RenderScene::State& scene) {
  std::vector<std::vector<WideLeaf>> of_slots(city_slots);
  tbb::parallel_for(std::size_t{0}, slots.size(), [&](std::size_t i) {
    const std::size_t count = slots[i].mesh->triangles.size();
    pack_mesh(slots[i], scene);
    if (i < city_slots) of_slots[i] = city_leaves(scene, slots[i].first_triangle, count);
  });
  std::size_t count = scene.fixed.models().size();
  for (const std::vector<WideLeaf>& some : of_slots) count += some.size();
  std::vector<WideLeaf> leaves;
  leaves.reserve(count);
  for (std::vector<WideLeaf>& some : of_slots) {
    for (const WideLeaf& leaf : std::exchange(some, {}))
      scene.bounds.extend(leaves.emplace_back(leaf).box);
  }
  scene.fixed.build_trees(std::move(leaves));
}

Vec3 scene_origin_for(const std::vector<Meshes>& pieces, const Box2& built_area) {
  const auto has_ground = [](const Meshes& meshes) { return !meshes.empty(); };
  const auto piece = std::ranges::find_if(pieces, has_ground);
  const double up = piece == pieces.end() ? 0 : piece->front().vertices.at(0).position.z();
  return at_height(built_area.center(), up).array().round();
}

kernel::SceneTables still_tables_of(const RenderScene::State& scene) {
  const Eigen::Vector3f& lower = scene.bounds.min();
  const Eigen::Vector3f& upper = scene.bounds.max();
  return {.vertices = scene.vertices.data(),
          .triangles = scene.triangles.data(),
          .city_triangles = scene.centred.data(),
          .models = {scene.store.levels.data(), scene.store.nodes.data(),
                     scene.store.triangles.data(), static_cast<std::int32_t>(scene.centred.size())},
          .fixed = scene.fixed.tables(),
          .textures = scene.atlas.shapes.data(),
          .level_starts = scene.atlas.level_starts.data(),
          .texels = scene.atlas.texels.data(),
          .lower = {lower.x(), lower.y(), lower.z()},
          .upper = {upper.x(), upper.y(), upper.z()}};
}

}  // namespace

RenderScene::RenderScene(std::vector<Meshes> pieces,
                         const std::map<std::string, Image, std::less<>>& textures,
                         const Box2& built_area, std::span<const Target> targets,
                         bool with_aircraft, SceneDetail detail)
    : state_(std::make_unique<State>()) {
  State& scene = *state_;
  scene.origin = scene_origin_for(pieces, built_area);
  const double farthest = scene.origin.cwiseAbs().maxCoeff() + built_area.sizes().maxCoeff() / 2;
  scene.crack_width = static_cast<float>(std::max(4e-4, 4e-7 * farthest));

  Image white(1, 1, 4);
  white.bytes = {255, 255, 255, 0};
  std::vector<const Image*> images{&white};
  std::map<std::string, std::uint32_t> texture_of{{"", 0}};
  for (const std::string& material : materials_in(pieces)) {
    if (texture_of.emplace(material, images.size()).second)
      images.push_back(&textures.at(material));
  }

  std::vector<MeshSlot> slots;
  std::size_t vertices = 0;
  std::size_t triangles = 0;
  const auto add_slot = [&](Mesh& mesh, std::uint32_t texture, const Vec3& origin) {
    slots.push_back({&mesh, texture, origin.cast<float>(), vertices, triangles});
    vertices += mesh.vertices.size();
    triangles += mesh.triangles.size();
  };
  for (Meshes& meshes : pieces) {
    for (Mesh& mesh : meshes) add_slot(mesh, texture_of.at(mesh.material), scene.origin);
  }
  scene.centred.resize(triangles);
  const std::size_t city_slots = slots.size();
  std::vector<Model> models =
      add_models(std::move(detail.instances), targets, with_aircraft, scene);
  for (Model& model : models) {
    for (ModelLevel& level : model.levels) add_slot(level.mesh, 0, Vec3::Zero());
  }

  scene.vertices.resize(vertices);
  scene.triangles.resize(triangles);
  // The other two fill the time in which the top of the tree is split, on one core.
  tbb::parallel_invoke([&] { scene.atlas = build_texture_atlas(images); }, [] { cloud_noise(); },
                       [&] { pack_meshes(slots, city_slots, scene); });
  for (const auto& [material, grid] : detail.windows) {
    const auto used = texture_of.find(material);
    if (used == texture_of.end()) continue;
    scene.atlas.shapes[used->second].bays = grid.bays;
    scene.atlas.shapes[used->second].floors = grid.floors;
  }
  scene.tables = still_tables_of(scene);
  scene.skylines = build_skylines(highest_surfaces(scene, built_area));
}

RenderScene::~RenderScene() = default;

std::size_t RenderScene::triangle_count() const {
  std::size_t count = state_->centred.size();
  for (std::size_t i = 0; i < state_->city_models; ++i)
    count += state_->store.models[i].triangle_count;
  return count;
}

std::uint64_t RenderScene::digest() const {
  std::array<Digest, 3> large;
  tbb::parallel_invoke([&] { large[0].add(state_->vertices); },
                       [&] { large[1].add(state_->triangles); },
                       [&] { large[2].add(state_->atlas.texels); });
  Digest digest;
  digest.add(large);
  digest.add(std::span(state_->origin.data(), 3));
  digest.add(state_->fixed.models());
  digest.add(state_->signals);
  return digest.value();
}

std::vector<std::string> materials_in(const std::vector<Meshes>& pieces) {
  std::set<std::string> names;
  for (const Meshes& meshes : pieces) {
    for (const Mesh& mesh : meshes) names.insert(mesh.material);
  }
  return {names.begin(), names.end()};
}

}  // namespace spokecity
