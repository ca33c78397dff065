#include "world/meshing/city_mesher.h"

#include <gmock/gmock.h>

#include "pipeline/cities/appearance.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/solids.h"

namespace spokecity {
namespace {

struct Face {
  std::array<Vec3, 3> corners;
  std::array<Vec2, 3> uv;
  std::string material;
  Label label;

  double plan_area() const {
    return cross(plan_of(corners[1]) - plan_of(corners[0]),
                 plan_of(corners[2]) - plan_of(corners[0])) /
           2;
  }
  Vec3 middle() const { return (corners[0] + corners[1] + corners[2]) / 3; }
  bool on_ground() const { return label.instance == 0; }
};

std::vector<Face> faces_of(const std::vector<Meshes>& tiles) {
  std::vector<Face> faces;
  for (const Meshes& meshes : tiles) {
    for (const Mesh& mesh : meshes) {
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        Face& face =
            faces.emplace_back(Face{.material = mesh.material, .label = mesh.labels.at(i)});
        for (int corner = 0; corner < 3; ++corner) {
          const Vertex& vertex = mesh.vertices.at(mesh.triangles[i][corner]);
          face.corners[corner] = {vertex.position.x(), vertex.position.y(), vertex.position.z()};
          face.uv[corner] = {vertex.uv.x(), vertex.uv.y()};
        }
      }
    }
  }
  return faces;
}

std::vector<Face> faces_of(const World& world) {
  const TextureCatalogue catalogue = load_catalogue();
  return faces_of(build_all_tiles(CityMesher(world, catalogue)));
}

/// The sampler on ground that folds at every post, with a slanting and a bent road as well.
World rough_sampler() {
  World world{sampler_world().city, rough_terrain(4, 200, 3)};
  world.city.roads.push_back({.points = {{-100, -100}, {-170, -131}, {-160, 60}}});
  world.city.roads.push_back(
      {.type = RoadType::path, .width = 3, .points = {{0, -60}, {100, -90}}});
  assign_missing_ids(world.city);
  return world;
}

const std::vector<Face>& rough_faces() {
  static const std::vector<Face> faces = faces_of(rough_sampler());
  return faces;
}

TEST(CityMesher, GroundCoversTheTerrainOnceAndLiesOnIt) {
  const World world = rough_sampler();
  double area = 0;
  for (const Face& face : rough_faces()) {
    if (!face.on_ground() || face.plan_area() == 0) continue;
    area += std::abs(face.plan_area());
    ASSERT_NEAR(face.middle().z(), world.terrain.height_at(plan_of(face.middle())), 1e-4);
  }
  EXPECT_NEAR(area, 400 * 400, 0.05);
}

TEST(CityMesher, GroundHasNoCracksWithinATile) {
  std::map<std::array<double, 6>, int> balance;
  for (const Face& face : rough_faces()) {
    for (int i = 0; face.on_ground() && i < 3; ++i) {
      const Vec3& a = face.corners[i];
      const Vec3& b = face.corners[(i + 1) % 3];
      ++balance[{a.x(), a.y(), a.z(), b.x(), b.y(), b.z()}];
      --balance[{b.x(), b.y(), b.z(), a.x(), a.y(), a.z()}];
    }
  }
  ASSERT_GT(balance.size(), 10000U);
  const auto is_seam = [](double value) { return value == -200 || value == 40 || value == 200; };
  for (const auto& [edge, count] : balance) {
    const bool on_seam =
        (edge[0] == edge[3] && is_seam(edge[0])) || (edge[1] == edge[4] && is_seam(edge[1]));
    ASSERT_TRUE(count == 0 || on_seam) << edge[0] << ", " << edge[1];
  }
}

TEST(CityMesher, StreetShowsLanesKerbPavementAndCrossingWhereItsWidthsSay) {
  const auto material_at = [](const Vec2& point) {
    for (const Face& face : rough_faces()) {
      const auto& [a, b, c] = face.corners;
      if (std::abs(a.x() - point.x()) > 15 || std::abs(a.y() - point.y()) > 15) continue;
      if (face.on_ground() && contains(Ring{plan_of(a), plan_of(b), plan_of(c)}, point)) {
        return face.material;
      }
    }
    return std::string();
  };
  EXPECT_EQ(material_at({51, 6.9}), "road-major-4");
  EXPECT_EQ(material_at({51, 7.1}), "kerb");
  EXPECT_EQ(material_at({51, 9.9}), "pavement");
  EXPECT_EQ(material_at({51, 10.1}), "ground");
  EXPECT_EQ(material_at({51.3, 101}), "road-minor");
  EXPECT_EQ(material_at({1, 2}), "asphalt");
  EXPECT_EQ(material_at({10.5, 1}), "crossing");
  EXPECT_EQ(material_at({13.2, 3}), "marking");  // Only the side that arrives has a stop line.
  EXPECT_EQ(material_at({13.2, -3}), "asphalt");
  EXPECT_EQ(material_at({25.3, -55}), "park");
  EXPECT_EQ(material_at({51, -67}), "water");
  EXPECT_EQ(material_at({71, -81}), "path");
}

TEST(CityMesher, BuildingsEncloseTheVolumeOfTheirSolids) {
  const World world = rough_sampler();
  for (const Building& building : world.city.buildings) {
    // By the divergence theorem with the field (east, north, 0) / 2, which needs the walls alone.
    double walled = 0;
    double roofed = 0;
    for (const Face& face : rough_faces()) {
      if (face.label.instance != building.id) continue;
      const auto& [a, b, c] = face.corners;
      walled += plan_of((b - a).cross(c - a)).dot(plan_of(face.middle())) / 4;
      roofed += face.plan_area() * face.middle().z();
    }
    double volume = 0;
    double under_roofs = 0;
    for (const Solid& solid : solids_of(building, world.terrain)) {
      const double top = solid.top.at(centroid_of(solid.footprint.outer));
      volume += area_of(solid.footprint) * (top - solid.bottom);
      under_roofs += area_of(solid.footprint) * top;
    }
    EXPECT_NEAR(walled / volume, 1, 1e-4) << building.id;
    EXPECT_NEAR(roofed / under_roofs, 1, 1e-5) << building.id;
  }
}

TEST(CityMesher, FoliageFillsItsSolidWithoutLeavingIt) {
  const World world = rough_sampler();
  for (const Tree& tree : world.city.trees) {
    const Solid crown = solids_of(tree, world.terrain).at(1);
    double highest = 0;
    for (const Face& face : rough_faces()) {
      if (face.label.instance != tree.id) continue;
      for (const Vec3& corner : face.corners) {
        highest = std::max(highest, corner.z());
        EXPECT_LT(distance_to(crown.footprint, plan_of(corner)), 1e-4);
      }
    }
    EXPECT_NEAR(highest, world.terrain.height_at(tree.position) + tree.height, 1e-4);
  }
}

TEST(CityMesher, WallsShowWholeBaysAndFloorsAtNearlyTrueScale) {
  World world{.terrain = sloping_terrain({0.125, 0}, 50)};
  world.city.size = {100, 100};
  world.city.buildings = {box_building(1, {0, 0}, 47.3, 29.1, 41.7)};
  world.city.buildings[0].body.texture = "brick-1";
  const TextureEntry brick = *load_catalogue().find("brick-1");
  int walls = 0;
  int doors = 0;
  for (const Face& face : faces_of(world)) {
    doors += face.material == "brick-1-street" ? 1 : 0;
    if (face.material != "brick-1") continue;
    ++walls;
    for (const Vec2& uv : face.uv) {
      EXPECT_NEAR(std::remainder(uv.x() * brick.bays, 1), 0, 1e-4);
      EXPECT_NEAR(std::remainder(uv.y() * brick.floors, 1), 0, 1e-4);
    }
    const Vec2 shown = (face.uv[2] - face.uv[0]).cwiseProduct(Vec2(brick.width, brick.height));
    EXPECT_NEAR(shown.norm() / (face.corners[2] - face.corners[0]).norm(), 1, 0.06);
  }
  EXPECT_EQ(walls, 8);
  EXPECT_EQ(doors, 8);
}

TEST(CityMesher, AnUpdateGivesWhatAFreshStartGives) {
  World world = sampler_world();
  const TextureCatalogue catalogue = load_catalogue();
  CityMesher mesher(world, catalogue);
  std::map<Tile, Meshes> kept;
  for (const Tile& tile : mesher.tiles()) kept[tile] = mesher.build(tile);

  const City before{.roads = {world.city.roads[0]}, .buildings = {world.city.buildings[0]}};
  world.city.roads.erase(world.city.roads.begin());
  world.city.buildings[0].body.footprint = Rectangle{{-160, -160}, 20, 20};
  const auto touched = mesher.update(before, {.buildings = {world.city.buildings[0]}});
  EXPECT_LT(touched.size(), kept.size());
  for (const Tile& tile : touched) kept[tile] = mesher.build(tile);

  const CityMesher fresh(world, catalogue);
  for (const auto& [tile, meshes] : kept) {
    EXPECT_TRUE(std::ranges::equal(faces_of({meshes}), faces_of({fresh.build(tile)}), {},
                                   &Face::corners, &Face::corners));
  }
}

TEST(CityMesher, EachLevelOfDetailIsLighterAndKeepsEveryBuilding) {
  const World world = sampler_world();
  const TextureCatalogue catalogue = load_catalogue();
  const CityMesher mesher(world, catalogue);
  std::size_t finer = SIZE_MAX;
  for (const Detail detail : {Detail::full, Detail::reduced, Detail::far}) {
    std::vector<Meshes> tiles;
    for (const Tile& tile : mesher.tiles()) tiles.push_back(mesher.build(tile, detail));
    const std::vector<Face> faces = faces_of(tiles);
    EXPECT_LT(faces.size(), finer / 2);
    finer = faces.size();
    for (const Building& building : world.city.buildings) {
      EXPECT_TRUE(std::ranges::any_of(
          faces, [&](const Face& face) { return face.label.instance == building.id; }));
    }
  }
}

TEST(CityMesher, SurroundingsContinueTheGroundAndTheSea) {
  World world = rough_sampler();
  world.city.waters[0].outline = {corners_of(Box2(Vec2(150, -200), Vec2(200, 200)))};
  const TextureCatalogue catalogue = load_catalogue();
  double area = 0;
  for (const Face& face : faces_of({CityMesher(world, catalogue).build_surroundings()})) {
    area += face.plan_area();
    ASSERT_EQ(face.label.semantic == SemanticClass::water, face.middle().x() > 150);
    ASSERT_NEAR(face.middle().z(), world.terrain.height_at(plan_of(face.middle())), 1e-4);
  }
  EXPECT_GT(area, 80e3 * 80e3);
}

TEST(CityMesher, NamesAMisspeltTextureAndItsBuilding) {
  World world = sampler_world();
  world.city.buildings[2].parts[1].texture = "glas-1";
  EXPECT_EQ(refusal_of([&] { faces_of(world); }),
            R"(building 3: the texture "glas-1" is not in the catalogue; did you mean "glass-1"?)");
}

}  // namespace
}  // namespace spokecity
