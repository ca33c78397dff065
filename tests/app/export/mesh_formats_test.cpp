#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/export/scene.h"
#include "pipeline/cities/appearance.h"
#include "tests/app/export/readers.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"
#include "world/base/random.h"
#include "world/meshing/city_mesher.h"

namespace spokecity {
namespace {

using testing::Contains;
using testing::Key;

/// Every vertex of the first building must be in the file with its texture coordinates and colour.
void expect_first_building(const World& world, const std::vector<AssimpScene::Corner>& corners,
                           bool linear) {
  const TextureCatalogue catalogue = load_catalogue();
  std::size_t checked = 0;
  for (const Meshes& tile : build_all_tiles(CityMesher(world, catalogue))) {
    for (const Mesh& mesh : tile) {
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        if (mesh.labels[i].instance != 1) continue;
        const Vertex& vertex = mesh.vertices[mesh.triangles[i][0]];
        Eigen::Array3d color =
            Eigen::Array3d(vertex.color.red, vertex.color.green, vertex.color.blue) / 255;
        if (linear) color = color.pow(2.2);
        ++checked;
        EXPECT_TRUE(std::ranges::any_of(corners, [&](const AssimpScene::Corner& corner) {
          return (corner.position - vertex.position.cast<double>()).norm() < 0.002 &&
                 (corner.uv - vertex.uv.cast<double>()).norm() < 0.001 &&
                 (corner.color.array() - color).abs().maxCoeff() < 0.04;
        })) << mesh.material;
      }
    }
  }
  EXPECT_GE(checked, 10U);
}

TEST(Gltf, IsValidNamedTexturedAndAnimated) {
  const Survey survey;
  const std::filesystem::path file = survey.exported("gltf", "town.glb");
  EXPECT_EQ(khronos_verdict(survey.folder, file), "0 errors, 0 warnings\n");

  const AssimpScene scene = read_with_assimp(file, true);
  ASSERT_THAT(scene.objects, Contains(Key("building_1 " + awkward_name)));
  expect_first_building(survey.world, scene.corners.at("building_1 " + awkward_name), true);
  EXPECT_GE(scene.textures.size(), 10U);
  EXPECT_THAT(scene.textures, testing::Each(testing::StartsWith("*")));  // Embedded.

  EXPECT_TRUE(scene.objects.at("target_2_bus").contains(survey.bus_at(0).position + Vec3(0, 0, 1)));
  const auto& bus = scene.animation.at("target_2_bus");
  EXPECT_EQ(bus.size(), 21U);
  for (const long time : {0, 700, 2000}) {
    const Eigen::Matrix4d error =
        bus.at(time).matrix() - world_from_body(survey.bus_at(time / 1e3)).matrix();
    EXPECT_LT(error.norm(), 1e-3) << time;
  }
}

TEST(Gltf, OfAnEmptyCityAsJsonIsValid) {
  const ScratchFolder folder;
  folder.write("empty.cit", R"(<city size-east="100" size-north="100"/>)");
  ASSERT_EQ(run_in(folder, "spokecity export empty.cit -o empty.gltf").status, 0);
  EXPECT_THAT(folder.read("empty.gltf"), testing::StartsWith("{"));
  EXPECT_EQ(khronos_verdict(folder, folder / "empty.gltf"), "0 errors, 0 warnings\n");
}

class ObjLayout : public testing::TestWithParam<const char*> {};

TEST_P(ObjLayout, FindsItsMaterialsAndTexturesAfterAMove) {
  const Survey survey;
  std::filesystem::path file = survey.exported("obj", GetParam());
  if (is_directory(file)) file /= "world.obj";
  const AssimpScene scene = read_with_assimp(file, false);
  EXPECT_GE(scene.textures.size(), 10U);
  for (const std::string& texture : scene.textures) {
    EXPECT_TRUE(is_regular_file(file.parent_path() / texture)) << texture;
  }
  const std::string name = "building_1_Café_\"A_&_B\"_<1>";
  ASSERT_THAT(scene.objects, Contains(Key(name)));
  expect_first_building(survey.world, scene.corners.at(name), false);
  EXPECT_TRUE(scene.objects.at("target_1_sphere").center().head<2>().isApprox(Vec2(120, 20), 1e-3));
}

INSTANTIATE_TEST_SUITE_P(Obj, ObjLayout, testing::Values("my town #1.obj", "folder"),
                         [](const auto& layout) { return layout.index == 0 ? "file" : "folder"; });

TEST(FoldedColors, AreFewAndNearAndLoseNoTriangle) {
  Mesh ramp{"foliage"};
  for (std::uint32_t level = 0; level < 240; ++level) {
    const Vertex vertex{Eigen::Vector3f(level, 0, 0), {0, 0, 1}, {0, 0}, rgb(level * 0x010101)};
    ramp.vertices.insert(ramp.vertices.end(), 3, vertex);
    ramp.triangles.push_back({3 * level, 3 * level + 1, 3 * level + 2});
  }
  std::vector<SceneNode> nodes{{"ramp", "", SemanticClass::tree, 0, {ramp}}};
  fold_colors(nodes);
  EXPECT_EQ(nodes[0].meshes.size(), 12U);
  std::size_t triangles = 0;
  for (const Mesh& mesh : nodes[0].meshes) {
    triangles += mesh.triangles.size();
    for (const Vertex& vertex : mesh.vertices) {
      EXPECT_EQ(vertex.color, mesh.vertices[0].color);
      EXPECT_NEAR(vertex.color.red, vertex.position.x(), 20);
    }
  }
  EXPECT_EQ(triangles, 240U);
}

}  // namespace
}  // namespace spokecity
