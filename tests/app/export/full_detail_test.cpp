#include <gmock/gmock.h>
#include <mujoco/mujoco.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <set>

#include "pipeline/export/export_world.h"
#include "tests/app/export/readers.h"
#include "tests/support/furnished_world.h"
#include "world/base/random.h"
#include "world/solids.h"

// Props, decks and instanced trees, as other people's libraries read them.
namespace spokecity {
namespace {

class FullDetail : public testing::Test {
 protected:
  std::filesystem::path exported(const std::string& name, ExportOptions options = {}) {
    for (const TargetKind kind :
         {TargetKind::van, TargetKind::truck, TargetKind::motorcycle, TargetKind::bicycle}) {
      options.targets.push_back(
          {.kind = kind, .position = {-80 + 15.0 * options.targets.size(), 80}, .variant = 1});
    }
    options.duration = 1;
    Warnings warnings;
    summary = export_world(world, folder / name, options, warnings);
    return summary.opens;
  }

  /// Worked out from the world's description. The wire sags about half a metre.
  static void expect_solid_tops(const std::function<double(const Vec2&)>& top_at) {
    EXPECT_NEAR(top_at({1, 3}), 108, 0.06) << "deck";
    EXPECT_NEAR(top_at({40, -30.2}), 103.5, 0.06) << "car";
    EXPECT_NEAR(top_at({-70.5, -40}), 98.48, 0.06) << "fence";
    EXPECT_NEAR(top_at({-60.2, 40.3}), 105.5, 0.1) << "wire";
    EXPECT_NEAR(top_at({-60.2, 40.8}), 96.99, 0.01) << "beside the wire";
  }

  World world = furnished_world();
  ScratchFolder folder;
  ExportSummary summary;
};

/// The box round the nodes of an object, whose name is the start of theirs.
Box3 box_of_nodes(const AssimpScene& scene, const std::string& key) {
  Box3 box;
  for (const auto& [name, piece] : scene.objects) {
    if (name == key || name.starts_with(key + "_")) box.extend(piece);
  }
  return box;
}

double reddest_of(const AssimpScene& scene, const std::string& key) {
  double most = -1;
  for (const auto& [name, corners] : scene.corners) {
    if (!name.starts_with(key)) continue;
    for (const AssimpScene::Corner& corner : corners) {
      if (corner.position.z() > 103.2) most = std::max(most, corner.color.x() - corner.color.z());
    }
  }
  return most;
}

TEST_F(FullDetail, MeshesHoldEachObjectByClassAndIdInItsPlace) {
  for (const std::string name : {"a.glb", "a.obj"}) {
    SCOPED_TRACE(name);
    const AssimpScene scene = read_with_assimp(exported(name), name == "a.glb");
    const Box3 car = box_of_nodes(scene, "car_4");
    EXPECT_LT((plan_of(car.center()) - Vec2(40, -30)).norm(), 0.1);
    EXPECT_NEAR(car.max().z(), 103.5, 0.1);
    EXPECT_GT(car.sizes().y(), 1.7 * car.sizes().x());
    EXPECT_GT(reddest_of(scene, "car_4"), 0.3);

    // Both are sheared to the slope.
    const Box3 wire = box_of_nodes(scene, "wire_6");
    EXPECT_LT((wire.min() - Vec3(-80, 40.3, 105)).norm(), 0.1);
    EXPECT_LT((wire.max() - Vec3(-40, 40.3, 107)).norm(), 0.1);
    EXPECT_LT((box_of_nodes(scene, "fence_7").max() - Vec3(-60, -40, 99)).norm(), 0.2);

    EXPECT_NEAR(box_of_nodes(scene, "tower_8").max().z(), 143.5, 0.1);
    EXPECT_NEAR(box_of_nodes(scene, "tree_3").max().z(), 117, 1);
    EXPECT_GT(box_of_nodes(scene, "bridge_2").sizes().y(), 100);
    EXPECT_NEAR(top_of(scene.surface, {1, 3}), 108, 0.06);
    for (const char* target :
         {"target_1_van", "target_2_truck", "target_3_motorcycle", "target_4_bicycle"}) {
      EXPECT_GT(box_of_nodes(scene, target).sizes().z(), 1) << target;
    }
  }
}

TEST_F(FullDetail, GltfSharesAModelsVerticesAndPassesTheValidator) {
  const std::filesystem::path file = exported("a.gltf");
  EXPECT_EQ(khronos_verdict(folder, file), "0 errors, 0 warnings\n");
  const auto gltf = nlohmann::json::parse(std::ifstream(file));
  std::set<int> positions;
  std::set<int> paints;
  for (const auto& mesh : gltf["meshes"]) {
    if (!mesh["name"].get<std::string>().starts_with("car_")) continue;
    for (const auto& primitive : mesh["primitives"]) {
      const int material = primitive["material"];
      if (!gltf["materials"][material]["name"].get<std::string>().starts_with("paint")) continue;
      positions.insert(primitive["attributes"]["POSITION"].get<int>());
      paints.insert(material);
    }
  }
  EXPECT_EQ(positions.size(), 1);
  EXPECT_EQ(paints.size(), 2);
}

TEST_F(FullDetail, MujocoHitsThemAndPassesUnderTheDeck) {
  const MujocoWorld mujoco(exported("mjcf", {.format = ExportFormat::mjcf}));
  expect_solid_tops([&](const Vec2& place) { return mujoco.top_at(place); });
  for (const char* name : {"car_4_0", "wire_6_0", "bridge_2_0", "target_2_truck"}) {
    EXPECT_GE(mj_name2id(mujoco.model.get(), mjOBJ_GEOM, name), 0) << name;
  }
  const Vec3 from(-20, 0, 104);
  const Vec3 east(1, 0, 0);
  int geom = 0;
  // It goes on until the ground has risen by 4 m.
  EXPECT_NEAR(mj_ray(mujoco.model.get(), mujoco.data.get(), from.data(), east.data(), nullptr, 1,
                     -1, &geom),
              100, 0.1);
  for (const Solid& solid : solids_of(world)) {
    EXPECT_GE(distance_to(solid.footprint, plan_of(summary.launch->pad)), 8) << solid.id;
  }
}

TEST_F(FullDetail, GazeboSeesAndHitsThem) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const GazeboWorld gazebo = read_gazebo_world(exported("sdf", {.format = ExportFormat::sdf}));
  EXPECT_THAT(gazebo.faults, testing::IsEmpty());
  const Surface3 collisions = surface_of(gazebo.collisions);
  expect_solid_tops([&](const Vec2& place) { return top_of(collisions, place); });
  EXPECT_NEAR(top_of(surface_of(gazebo.visuals), {40, -30.2}), 103.5, 0.1);
  EXPECT_EQ(gazebo.actors.size(), 4);
}

TEST_F(FullDetail, GridsHoldAThinWireAndAreFreeUnderItAndUnderTheDeck) {
  const CellReader octree = read_octomap(exported("a.bt", {.resolution = 1, .ceiling = 20}));
  const CellReader voxels = read_voxel_map(exported("a.3dmap", {.resolution = 1, .ceiling = 20}));
  for (const CellReader& cells : {octree, voxels}) {
    EXPECT_EQ(cells({-60.2, 40.3, 105.5}), CellState::occupied);
    EXPECT_EQ(cells({-60.2, 40.3, 101}), CellState::free);
    EXPECT_EQ(cells({-60.2, 42.3, 105.5}), CellState::free);
    EXPECT_EQ(cells({0.5, 0.5, 107.5}), CellState::occupied);
    EXPECT_EQ(cells({0.5, 0.5, 103.5}), CellState::free);
    for (const Solid& solid : solids_of(world)) {
      for (const Vec2& corner : solid.footprint.outer) {
        const Vec2 inside = corner + 0.01 * (centroid_of(solid.footprint.outer) - corner);
        const double up = std::lerp(solid.bottom, solid.top.at(inside), 0.99);
        ASSERT_EQ(cells(at_height(inside, up)), CellState::occupied) << solid.id;
      }
    }
  }
  Random random(1, "grids agree");
  for (int i = 0; i < 20'000; ++i) {
    Vec3 point(-99, -99, 96);
    for (int axis = 0; axis < 3; ++axis)
      point[axis] += random.integer(0, axis < 2 ? 197 : 20) + 0.5;
    ASSERT_EQ(octree(point), voxels(point)) << point.transpose();
  }
}

TEST_F(FullDetail, GisLayersHoldPropsBridgesAndSpecies) {
  using Fields = std::map<std::string, std::string>;
  using testing::IsSupersetOf;
  for (const std::string name : {"a.gpkg", "a.geojson"}) {
    SCOPED_TRACE(name);
    std::map<Id, OgrFeature> by_id;
    for (const OgrFeature& feature : read_with_ogr(exported(name), world.city.origin)) {
      if (feature.fields.at("layer") != "tracks")
        by_id[std::stoi(feature.fields.at("id"))] = feature;
    }
    ASSERT_EQ(by_id.size(), 9);
    EXPECT_THAT(by_id[furnished_street].fields,
                IsSupersetOf(Fields{{"one_way", "1"}, {"bridge", "0"}}));
    EXPECT_THAT(by_id[furnished_bridge].fields,
                IsSupersetOf(Fields{{"one_way", "0"}, {"bridge", "1"}, {"rise", "8"}}));
    EXPECT_EQ(by_id[furnished_oak].fields.at("species"), "oak");
    EXPECT_THAT(by_id[furnished_red_car].fields, IsSupersetOf(Fields{{"layer", "props"},
                                                                     {"class", "car"},
                                                                     {"color", "c81414"},
                                                                     {"base", "102"},
                                                                     {"heading", "0"}}));
    EXPECT_THAT(by_id[furnished_wire].fields,
                IsSupersetOf(Fields{{"layer", "line_props"}, {"class", "wire"}, {"height", "9"}}));
    EXPECT_LT((by_id[furnished_wire].rings[0].back() - Vec2(-40, 40.3)).norm(), 0.01);
    EXPECT_LT((by_id[furnished_mast].rings[0][0] - Vec2(70, -70)).norm(), 0.01);
  }
}

}  // namespace
}  // namespace spokecity
