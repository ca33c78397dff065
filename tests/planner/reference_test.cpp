#include "planner/benchmark/reference/reference.h"

#include <gmock/gmock.h>

#include "planner/benchmark/queries.h"
#include "planner/search/search.h"
#include "tests/planner/test_towns.h"

namespace spokecity {
namespace {

const Box2 reference_area(Vec2(-150, -150), Vec2(150, 150));

World flat_town_of(std::vector<Building> buildings) {
  World world{{.size = {300, 300}}, sloping_terrain({0, 0}, 400)};
  world.city.buildings = std::move(buildings);
  return world;
}

Reference reference_in(const World& world, const FlightRules& rules, const Vec3& start,
                       const Vec3& goal) {
  const Obstacles obstacles(world);
  const Airspace airspace(obstacles, rules, reference_area);
  return ReferenceFinder(airspace).between(start, goal);
}

/// Dijkstra's search over all pairs of some points round each corner, at the ends' altitude.
double brute_force_length(const Obstacles& obstacles, double clearance, const Vec3& start,
                          const Vec3& goal) {
  std::vector<Vec3> points{start, goal};
  for (const Solid& solid : obstacles.solids()) {
    for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
      for (int k = 0; k < 6; ++k) {
        const Vec2 outward = rotation_vector(rotation_of(b - a) - pi / 2 + (k + 0.5) * pi / 12);
        const Vec3 point = at_height(b + outward * clearance / std::cos(pi / 24), start.z());
        if (obstacles.keeps_clearance(point, point, clearance)) points.push_back(point);
      }
    });
  }
  std::vector<double> lengths(points.size(), HUGE_VAL);
  std::vector<bool> done(points.size());
  lengths[0] = 0;
  for (std::size_t at = 0; at != 1;) {
    done[at] = true;
    std::size_t next = 1;
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (done[i]) continue;
      const double length = lengths[at] + (points[i] - points[at]).norm();
      if (length < lengths[i] && obstacles.keeps_clearance(points[at], points[i], clearance)) {
        lengths[i] = length;
      }
      if (lengths[i] < lengths[next]) next = i;
    }
    at = next;
  }
  return lengths[1];
}

TEST(Reference, RoundATowerIsTwoTangentsTwoArcsAndASide) {
  const World world = flat_town_of({box_building(1, {0, 0}, 40, 60, 500)});
  const double to_corner = std::hypot(40, 30);
  const double arc = 5 * (std::atan2(30, 40) + std::asin(5 / to_corner));
  const double in_plan = 2 * (std::sqrt(to_corner * to_corner - 25) + arc) + 40;
  for (const double climb : {0.0, 70.0}) {
    const Reference reference = reference_in(world, {}, {-60, 0, 10}, {60, 0, 10 + climb});
    EXPECT_EQ(reference.kind, ReferenceKind::optimum);
    EXPECT_TRUE(reference.solvable);
    EXPECT_LE(reference.length, std::hypot(in_plan, climb));
    EXPECT_GE(reference.length, std::hypot(in_plan, climb) - 0.03);
  }
}

TEST(Reference, OverAWallIsABoundThatCountsTheClimb) {
  const World world = flat_town_of({box_building(1, {0, 0}, 10, 400, 45)});
  const Reference reference = reference_in(world, {}, {-50, 0, 10}, {50, 0, 10});
  EXPECT_EQ(reference.kind, ReferenceKind::lower_bound);
  EXPECT_TRUE(reference.solvable);
  EXPECT_NEAR(reference.length, std::hypot(100, 80), 0.05);
  EXPECT_LT(reference.length, 2 * std::hypot(40, 40) + 20);

  EXPECT_TRUE(reference_in(world, {.ceiling = 50}, {-50, 0, 10}, {50, 0, 10}).solvable);
  for (const FlightRules& rules : {FlightRules{.ceiling = 49.99}, {.max_altitude = 49.99}}) {
    EXPECT_EQ(reference_in(world, rules, {-50, 0, 10}, {50, 0, 10}).kind, ReferenceKind::no_path);
  }
}

TEST(Reference, AGapIsOpenFromTwoClearancesUp) {
  for (const double gap : {9.99, 10.0, 10.01}) {
    const World world = flat_town_of({box_building(1, {0, 100 + gap / 2}, 10, 200, 500),
                                      box_building(2, {0, -100 - gap / 2}, 10, 200, 500)});
    EXPECT_EQ(reference_in(world, {}, {-50, 40, 10}, {50, 30, 10}).kind,
              gap < 10 ? ReferenceKind::no_path : ReferenceKind::optimum)
        << gap;
  }
}

TEST(Reference, PassingUnderOpensOnlyWhatHasRoomBeneathIt) {
  const auto under = [](double underside, double pier_height) {
    Building span = box_building(1, {0, 0}, 10, 400, 500);
    span.parts = {span.body, span.body};
    span.parts[0].height = pier_height;
    span.parts[1].min_height = underside;
    return reference_in(flat_town_of({span}), {.pass_under = true}, {-50, 0, 8}, {50, 0, 8});
  };
  EXPECT_EQ(under(20, 1).kind, ReferenceKind::optimum);
  EXPECT_EQ(under(20, 1).length, 100);
  EXPECT_EQ(under(9, 1).kind, ReferenceKind::no_path);
  EXPECT_EQ(under(20, 11).kind, ReferenceKind::no_path);
}

TEST(Reference, AHillAboveTheGreatestAltitudeIsFlownRound) {
  Grid posts({-205, -205}, 10, 41, 41);
  for (int row = 0; row < 41; ++row) {
    for (int column = 0; column < 41; ++column) {
      posts.at(column, row) = std::max(0.0, 100 - posts.center(column, row).norm());
    }
  }
  const World world{{.size = {300, 300}}, Terrain(posts)};
  const Reference reference =
      reference_in(world, {.max_altitude = 45}, {-130, 0, 45}, {130, 0, 45});
  const double round_a_circle = 2 * (std::sqrt(130 * 130 - 65 * 65) + 65 * std::asin(0.5));
  EXPECT_EQ(reference.kind, ReferenceKind::optimum);
  EXPECT_NEAR(reference.length, round_a_circle, 0.5);
}

TEST(Reference, AgreesWithBruteForceAmongTurnedAndAlignedBlocks) {
  int detours = 0;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed, "blocks");
    // Aligned blocks share corners and edges, and many lines graze them.
    const auto draw = [&](double least, double most) {
      const double value = random.uniform(least, most);
      return seed % 2 == 0 ? value : 10 * std::round(value / 10);
    };
    std::vector<Building> blocks;
    for (Id id = 1; id <= 12; ++id) {
      blocks.push_back(box_building(id, {draw(-55, 55), draw(-70, 70)}, draw(6, 30), draw(6, 60),
                                    500, seed % 2 == 0 ? random.uniform(0, pi) : 0));
    }
    const World world = flat_town_of(blocks);
    const Vec3 start(-100, draw(-40, 40), 20);
    const Vec3 goal(100, draw(-40, 40), 20);
    const double clearance = seed % 3 == 0 ? 5 : 1;
    const Reference reference = reference_in(world, {.clearance = clearance}, start, goal);
    const double expected = brute_force_length(Obstacles(world), clearance, start, goal);
    EXPECT_EQ(reference.kind, ReferenceKind::optimum) << seed;
    EXPECT_LE(reference.length, expected + 1e-9) << seed;
    EXPECT_GE(reference.length, expected / 1.001) << seed;
    detours += reference.detour > 1.02 ? 1 : 0;
  }
  EXPECT_GT(detours, 15);
}

TEST(Reference, NoPlannerBeatsItOnSlopesAndRoughGround) {
  World steep = tower_town();
  steep.terrain = sloping_terrain({0.2, -0.1}, 900);
  int compared = 0;
  for (const auto& [world, ceiling] :
       {std::pair{rough_sampler(1), 14.0}, {rough_sampler(2), 30.0}, {steep, 72.0}}) {
    const Obstacles obstacles(world);
    for (const FlightRules& rules :
         {FlightRules{.clearance = 3, .ceiling = ceiling},
          FlightRules{.clearance = 0, .ceiling = ceiling},
          FlightRules{.clearance = 1, .ceiling = ceiling, .pass_under = true}}) {
      const Airspace airspace(obstacles, rules, reference_area);
      for (const Query& query : random_queries(airspace, reference_area, 5, 1.05, 1)) {
        const Route route =
            search_route(airspace, {position_of_end(query.start, obstacles)},
                         {position_of_end(query.goal, obstacles)}, planner_named("Taut"), {}, 1)
                .route;
        if (route.empty()) continue;
        const double length = Motions(airspace).length(route);
        EXPECT_LE(query.reference.length, length + 1e-9);
        EXPECT_GT(query.reference.length, length / 1.6);
        ++compared;
      }
    }
  }
  EXPECT_GE(compared, 42);
}

}  // namespace
}  // namespace spokecity
