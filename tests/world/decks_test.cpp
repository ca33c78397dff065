#include "world/decks.h"

#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "pipeline/cities/appearance.h"
#include "planner/height_map.h"
#include "tests/support/overpass_world.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/meshing/city_mesher.h"
#include "world/road_lifter.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct LabelledTriangle {
  std::array<Vec3, 3> corners;
  Label label;
};

std::vector<LabelledTriangle> labelled_triangles_of(const World& world, Detail detail) {
  const TextureCatalogue catalogue = load_catalogue();
  const CityMesher mesher(world, catalogue);
  std::vector<LabelledTriangle> triangles;
  for (const Tile& tile : mesher.tiles()) {
    if (!mesher.bounds_of(tile).intersects(grown(Box2(Vec2(0, 0)), 150))) continue;
    for (const Mesh& mesh : mesher.build(tile, detail)) {
      for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto corner = [&](int number) -> Vec3 {
          return mesh.vertices[mesh.triangles[i][number]].position.cast<double>();
        };
        triangles.push_back({{corner(0), corner(1), corner(2)}, mesh.labels[i]});
      }
    }
  }
  return triangles;
}

/// The upward faces over a point, from the top down.
std::vector<std::pair<double, SemanticClass>> surfaces_over(
    const std::vector<LabelledTriangle>& triangles, const Vec2& point) {
  std::vector<std::pair<double, SemanticClass>> found;
  for (const auto& [corners, label] : triangles) {
    std::array<double, 3> shares{};
    for (int i = 0; i < 3; ++i) {
      const Vec3& a = corners[(i + 1) % 3];
      const Vec3& b = corners[(i + 2) % 3];
      shares[i] =
          (a.x() - point.x()) * (b.y() - point.y()) - (a.y() - point.y()) * (b.x() - point.x());
    }
    if (std::ranges::min(shares) <= 0) continue;
    found.emplace_back(
        (shares[0] * corners[0].z() + shares[1] * corners[1].z() + shares[2] * corners[2].z()) /
            (shares[0] + shares[1] + shares[2]),
        label.semantic);
  }
  std::ranges::sort(found, std::greater{});
  return found;
}

TEST(Decks, RunStraightOverAValley) {
  Grid posts = sloping_terrain({0, 0}, 200).posts();
  for (int row = 0; row < posts.rows; ++row) {
    for (int column = 0; column < posts.columns; ++column) {
      posts.at(column, row) = static_cast<float>(std::abs(posts.center(column, row).x()) / 5);
    }
  }
  const World world{
      {.roads = {{.id = 1, .points = {{-150, 0}, {-100, 0}, {100, 0}}, .rise = {0, 0, 0.2}},
                 {.id = 2, .points = {{0, -50}, {0, 50}}}}},
      Terrain(posts)};
  const Road& road = world.city.roads[0];
  EXPECT_NEAR(elevation_along(road, world.terrain, 25), 25, 1e-6);
  EXPECT_NEAR(elevation_along(road, world.terrain, 150), 20.1, 1e-6);
  const Decks decks(world);
  EXPECT_NEAR(decks.surface_under({0, 5}, 20), 20.1, 1e-6);
  EXPECT_EQ(decks.surface_under({0, 5}, 0), 0);
  EXPECT_EQ(decks.surface_under({0, 8}, 20), 0);
  EXPECT_EQ(count_street_pieces(world.city.roads), 2U);
}

TEST(Decks, JoinOnlyRoadsAtTheirLevel) {
  World world = overpass_world();
  const auto arms_in_middle = [&] {
    std::vector<std::size_t> arms;
    for (const StreetNode& node : build_street_network(world.city.roads).nodes) {
      if (node.position.norm() < 1) arms.push_back(node.arms.size());
    }
    return arms;
  };
  EXPECT_THAT(arms_in_middle(), IsEmpty());
  world.city.roads.push_back({.id = 9, .points = {{0, 0}, {20, 20}, {90, 90}}, .rise = {7, 7, 0}});
  EXPECT_THAT(arms_in_middle(), ElementsAre(3));

  // The parapet opens for the road that joins, and for no other.
  EXPECT_GT(headroom_at(world, {9.8, 9.8, 7.1}), 100);
  EXPECT_LT(headroom_at(world, {0, -9.8, 7.1}), 0);
}

TEST(Decks, KeepPiersOutOfEveryRoadBelow) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    Random random(seed, "roads below");
    World world{{.size = {500, 500}}, rough_terrain(seed, 300, 0.5)};
    world.city.roads.push_back(
        {.points = {{-240, 0}, {-140, 0}, {0, 40}, {140, 0}, {240, 0}}, .rise = {0, 9, 9, 9, 0}});
    for (int road = 0; road < 4; ++road) {
      const double south = random.uniform(-130, 130);
      world.city.roads.push_back({.points = {{south, -100}, {random.uniform(-130, 130), 150}}});
    }
    assign_missing_ids(world.city);
    EXPECT_THAT(deck_faults(world, 0.1), IsEmpty()) << seed;
    const auto is_pier = [](const Solid& solid) { return solid.highest() - solid.bottom > 6; };
    EXPECT_GE(std::ranges::count_if(solids_of(world), is_pier), 6) << seed;
  }
}

TEST(Decks, AreDrawnWithinTheirSolids) {
  World world = overpass_world(sloping_terrain({0.01, 0.04}, 250));
  world.city.roads[0].points[3].y() = 9;
  world.city.roads.push_back({.id = 9,
                              .type = RoadType::path,
                              .width = 2,
                              .pavement = 0,
                              .points = {{30, 60}, {10, 60}, {9, 61}, {9, 80}, {-40, 80}},
                              .rise = {0, 5, 5, 5, 0}});
  const std::vector<Solid> solids = solids_of(world);
  const auto is_held = [&](const Vec3& point) {
    return std::ranges::any_of(solids, [&](const Solid& solid) {
      return point.z() >= solid.bottom - 0.005 &&
             point.z() <= solid.top.at(plan_of(point)) + 0.005 &&
             distance_to(solid.footprint, plan_of(point)) < 0.005;
    });
  };
  for (const Detail detail : {Detail::full, Detail::reduced, Detail::far}) {
    std::size_t checked = 0;
    for (const auto& [corners, label] : labelled_triangles_of(world, detail)) {
      if (label.semantic != SemanticClass::bridge || ++checked % 7 != 0) continue;
      EXPECT_TRUE(label.instance == 1 || label.instance == 9);
      for (const Vec3& corner : corners) ASSERT_TRUE(is_held(corner)) << corner.transpose();
    }
    EXPECT_GT(checked, 400U);
  }
}

TEST(Decks, CarryTheirStreetAndLeaveNoneUnderThem) {
  using enum SemanticClass;
  World world = overpass_world(sloping_terrain({0, 0.05}, 250));
  world.city.waters.push_back(
      {.id = 9, .outline = {corners_of(Box2(Vec2(25, -50), Vec2(50, 50)))}});
  const auto triangles = labelled_triangles_of(world, Detail::full);
  const auto classes_over = [&](const Vec2& point) {
    std::vector<SemanticClass> classes;
    for (const auto& surface : surfaces_over(triangles, point)) classes.push_back(surface.second);
    return classes;
  };
  EXPECT_THAT(classes_over({1.1, 2.3}), ElementsAre(road, road));
  EXPECT_THAT(classes_over({1.1, 8.3}), ElementsAre(pavement, road));
  EXPECT_THAT(classes_over({-15.1, 2.3}), ElementsAre(road, ground));
  EXPECT_THAT(classes_over({33.1, 2.3}), ElementsAre(road, water));

  const Grid heights = height_map_of(world, 1);
  const Vec2 cell = (Vec2(1.1, 2.3) - heights.corner) / heights.spacing;
  EXPECT_NEAR(heights.at(static_cast<int>(cell.x()), static_cast<int>(cell.y())), 7, 1e-3);

  // There is no step at a ramp's foot, although the ground slopes across it.
  for (const double north : {-9.1, -3.3, 6.1, 9.2}) {
    EXPECT_NEAR(surfaces_over(triangles, {99.97, north}).at(0).first,
                surfaces_over(triangles, {100.03, north}).at(0).first, 0.01);
  }
}

TEST(Decks, AreReadWithOneRiseForEachPoint) {
  const auto road_of = [](const std::string& attributes) {
    return parse_city("<city size-east='99' size-north='99'><road " + attributes + "/></city>",
                      "a.cit")
        .city.roads.at(0);
  };
  const auto refusal = [&](const std::string& text) { return refusal_of([&] { road_of(text); }); };
  EXPECT_THAT(road_of("points='0,0 9,0 9,0 20,0' rise=' 0 1.5\n1.5 2'").rise,
              ElementsAre(0, 1.5, 2));
  EXPECT_THAT(road_of("points='0,0 9,0' rise='0 0'").rise, IsEmpty());
  EXPECT_THAT(refusal("points='0,0 9,0' rise='1'"), HasSubstr("1 values of \"rise\" for 2 points"));
  EXPECT_THAT(refusal("points='0,0 9,0' rise=''"), HasSubstr("0 values"));
  EXPECT_THAT(refusal("points='0,0 9,0' rise='0 -1'"), HasSubstr("\"-1\" is not a number from 0"));
  EXPECT_THAT(refusal("points='0,0 9,0' rise='0,1'"), HasSubstr("spaces between"));
  EXPECT_THAT(refusal("points='0,0 9,0 9,0' rise='0 1 2'"), HasSubstr("at one place"));
  EXPECT_THAT(city_text(overpass_world().city, {}, "a.cit"), HasSubstr("<city version=\"2\""));
}

TEST(RoadLifter, GivesASharpCornerALandingWithNoParapetAcrossIt) {
  World world{{.roads = {{.id = 1, .points = {{-100, 0}, {0, 0}, {0, 200}}}}}};
  RoadLifter lifter(world.city.roads, world.terrain, {{}}, {0.1});
  lifter.lift_between(0, 130, 140, 6);
  lifter.finish();
  const double landing = elevation_along(world.city.roads[0], world.terrain, 100);
  EXPECT_NEAR(landing, 4, 0.05);
  const Decks decks(world);
  for (const Vec2& point : {Vec2(-6, 6), Vec2(6, -6), Vec2(-6.8, 5), Vec2(-5, 6.8)}) {
    EXPECT_NEAR(decks.surface_under(point, 5), landing, 1e-6);
    EXPECT_GT(headroom_at(world, at_height(point, landing + 0.1)), 100);
  }
}

TEST(RoadLifter, RampsRunOnThroughALevelJunction) {
  std::vector<Road> roads{{.points = {{0, 0}, {300, 0}}}, {.points = {{130, -90}, {130, 90}}}};
  const Terrain flat;
  RoadLifter lifter(roads, flat, {{{7, 130, 10, 10}}, {{7, 90, 10, 10}}}, {0.1, 0.05});
  lifter.lift_between(0, 160, 180, 5);
  lifter.finish();
  for (const auto& [distance, elevation] :
       {std::pair{170, 5}, {210, 2}, {240, 0}, {150, 4}, {138, 3}, {122, 3}, {100, 1}, {80, 0}}) {
    EXPECT_NEAR(elevation_along(roads[0], flat, distance), elevation, 0.002) << distance;
  }
  EXPECT_NEAR(elevation_along(roads[1], flat, 90), 3, 0.002);
  EXPECT_NEAR(elevation_along(roads[1], flat, 140), 1, 0.002);
  EXPECT_EQ(count_street_pieces(roads), 1U);
  EXPECT_NEAR(length_of(roads[0].points), 300, 1e-9);
}

}  // namespace
}  // namespace spokecity
