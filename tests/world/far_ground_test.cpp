#include "world/far_ground.h"

#include <gmock/gmock.h>

#include "pipeline/cities/appearance.h"
#include "tests/support/far_terrain.h"
#include "tests/support/refusal.h"
#include "world/meshing/city_mesher.h"
#include "world/meshing/field_pattern.h"
#include "world/meshing/ground_look.h"

namespace spokecity {
namespace {

TEST(FarGround, LeavesThePostsAloneAndPassesThroughItsOwn) {
  const Terrain terrain = rough_far_terrain(1);
  EXPECT_EQ(terrain.height_at({31, -107}), Terrain(terrain.posts()).height_at({31, -107}));
  const Grid& last = terrain.far_ground().rings.back();
  EXPECT_EQ(terrain.height_at(last.center(1, 11)), last.at(1, 11));
  EXPECT_EQ(terrain.height_at(last.center(0, 3) - Vec2(5000, 0)), last.at(0, 3));
  EXPECT_EQ(terrain.with_posts(terrain.posts()).height_at({700, 5}), terrain.height_at({700, 5}));
}

TEST(FarGround, IsStraightBetweenTheFoldsOfItsProfileAndSoHasNoSeam) {
  const Terrain terrain = rough_far_terrain(2);
  Random random(2, "profiles");
  for (int trial = 0; trial < 150; ++trial) {
    const Vec2 from = far_terrain_place(random);
    const std::vector<Vec3> line = terrain.profile(from, far_terrain_place(random));
    for (std::size_t i = 1; i < line.size(); ++i) {
      for (const double share : {1e-4, 0.4, 1 - 1e-4}) {
        const Vec3 point = line[i - 1] + share * (line[i] - line[i - 1]);
        ASSERT_NEAR(terrain.height_at(plan_of(point)), point.z(), 1e-6) << point.transpose();
      }
    }
    const double rise = terrain.height_at(from + Vec2(1e-5, 0)) - terrain.height_at(from);
    ASSERT_NEAR(terrain.gradient_at(from).x(), rise / 1e-5, 1e-5);
  }
}

TEST(FarGround, HasTheRangeThatTheFinestLatticeHas) {
  const Terrain terrain = rough_far_terrain(3);
  const Terrain fine(posts_covering(terrain, whole_bounds(terrain)));
  Random random(3, "ranges");
  for (int trial = 0; trial < 60; ++trial) {
    const Vec2 center = far_terrain_place(random);
    const Polygon area{corners_of(Rectangle{center, 260, 190, random.uniform(0, pi)})};
    EXPECT_NEAR(terrain.range_under(area).low, fine.range_under(area).low, 1e-4);
    EXPECT_NEAR(terrain.range_under(area).high, fine.range_under(area).high, 1e-4);
  }
}

TEST(FarGround, RefusesRingsThatDoNotFit) {
  const Terrain terrain = rough_far_terrain(4);
  FarGround shifted = terrain.far_ground();
  shifted.rings[1].corner.x() += 3;
  FarGround reversed = terrain.far_ground();
  std::ranges::reverse(reversed.rings);
  for (const FarGround& ground : {shifted, reversed}) {
    EXPECT_THAT(refusal_of([&] { return Terrain(terrain.posts(), ground); }),
                testing::HasSubstr("round the one before"));
  }
}

TEST(FarGround, ReachesThirtyKilometresRoundAnyCity) {
  for (const double finest : {5.0, 10.0, 35.0}) {
    const Box2 city(Vec2(-317, 4000), Vec2(420, 4555));
    const Grid posts = terrain_grid_for(city, finest);
    const Terrain terrain(posts, {far_rings_for(posts)});
    EXPECT_TRUE(whole_bounds(terrain).contains(grown(city, 30'000)));
    EXPECT_TRUE(grown(city, 32'000).contains(whole_bounds(terrain)));
  }
}

/// The area of each class within a box that no triangle straddles, all checked to lie on the
/// ground.
std::map<SemanticClass, double> meshed_ground_areas(const World& world, const Box2& box) {
  const TextureCatalogue catalogue = load_catalogue();
  const CityMesher mesher(world, catalogue);
  std::vector<Meshes> pieces = build_all_tiles(mesher);
  pieces.push_back(mesher.build_surroundings());
  std::map<SemanticClass, double> areas;
  double worst = 0;
  for (const Meshes& meshes : pieces) {
    for (const Mesh& mesh : meshes) {
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto corner = [&](int k) -> Vec3 {
          return mesh.vertices[mesh.triangles[i][k]].position.cast<double>();
        };
        const Vec3 a = corner(0);
        const Vec3 b = corner(1);
        const Vec3 c = corner(2);
        const double area = cross(plan_of(b - a), plan_of(c - a)) / 2;
        if (area == 0) continue;
        const Vec3 middle = (a + b + c) / 3;
        worst = std::max(worst, std::abs(middle.z() - world.terrain.height_at(plan_of(middle))));
        if (box.contains(plan_of(middle))) areas[mesh.labels[i].semantic] += area;
      }
    }
  }
  EXPECT_LT(worst, 1e-3);
  return areas;
}

TEST(FarGround, IsMeshedExactlyAndOnceEvenWhereTilesReachOverIt) {
  const Terrain small = rough_far_terrain(5);
  FarGround ground = small.far_ground();
  Grid& outer = ground.rings.emplace_back(Vec2::Constant(-320 * 8.5), 320, 17, 17, 80);
  // The last two columns of cells are a lake.
  for (int row = 0; row < outer.rows; ++row) outer.at(13, row) = 200;
  for (int post = 0; post < 13 * outer.rows; ++post)
    outer.at(post % 13, post / 13) += 1.0F * (post % 97 + 1);
  ground.water_levels = {80};
  World world{{.size = {150, 150}}, Terrain(small.posts(), ground)};
  world.city.flat_buildings.push_back({1, 0, Rectangle{{433, -170}, 60, 40, 0.3}, "field-1"});
  const Box2& whole = whole_bounds(world.terrain);
  auto areas = meshed_ground_areas(world, whole);
  EXPECT_NEAR(areas[SemanticClass::water], 640 * whole.sizes().y(), 1);
  EXPECT_NEAR(areas[SemanticClass::ground] + areas[SemanticClass::water], whole.volume(), 5);
}

TEST(LandCover, FieldsTileThePlane) {
  Random random(6, "fields");
  for (int trial = 0; trial < 300; ++trial) {
    const Vec2 point = 9 * far_terrain_place(random);
    const auto holds = [&](const PatternField& field) { return contains(field.outline, point); };
    ASSERT_EQ(std::ranges::count_if(field_pattern_in(Box2(point)).fields, holds), 1);
  }
}

TEST(LandCover, FollowsSlopeHeightAndSeason) {
  const auto share_of = [](WildCover cover, const Vec2& gradient, double north) {
    const World world{{}, sloping_terrain(gradient, 3000, 100)};
    const LandLook look(world);
    int count = 0;
    for (int step = -50; step < 50; ++step) {
      count += look.shares_at({50.0 * step, north})[static_cast<int>(cover)] > 0 ? 1 : 0;
    }
    return count / 100.0;
  };
  EXPECT_EQ(share_of(WildCover::heath, {0, 0.02}, 0), 0);
  EXPECT_EQ(share_of(WildCover::heath, {0, 0.4}, 0), 1);
  EXPECT_GT(share_of(WildCover::forest, {0, 0.4}, 0), 0.6);
  EXPECT_EQ(share_of(WildCover::rock, {0, 0.4}, 0), 0);
  EXPECT_EQ(share_of(WildCover::rock, {0, 1.2}, 0), 1);
  EXPECT_EQ(share_of(WildCover::forest, {0, 0.4}, 2900), 0);

  World world{{.season = Season::autumn}, {}};
  EXPECT_EQ(LandLook(world).season(), Season::summer);
  world.city.detail = CityDetail::full;
  EXPECT_EQ(LandLook(world).season(), Season::autumn);
}

}  // namespace
}  // namespace spokecity
