#include "formats/import/roof_fitting.h"
#include "tests/formats/import/import_fixture.h"
#include "tests/support/overpass_world.h"
#include "world/base/random.h"
#include "world/decks.h"
#include "world/geometry/polygon_ops.h"
#include "world/props/prop_models.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class ImportInFull : public Import {
 protected:
  ImportInFull() { way(square_at(-290, -290, 10), true, "building=yes"); }

  ImportedWorld run_with(const std::string& detail) {
    return run(osm(), {{"origin", "47.75,-3.36"}, {"size", "600x600"}, {"detail", detail}});
  }

  static const Road& road_named(const World& world, std::string_view name) {
    const std::vector<Road>& roads = world.city.roads;
    return roads.at(std::ranges::find(roads, name, &Road::name) - roads.begin());
  }

  /// The highest of the buildings' solids over a point, or 0.
  static double roof_over(const World& world, const Vec2& point) {
    double highest = 0;
    for (const Solid& solid : solids_of(world)) {
      if (solid.kind == SolidKind::building && distance_to(solid.footprint, point) < 1e-6) {
        highest = std::max(highest, solid.top.at(point));
      }
    }
    return highest;
  }
};

TEST_F(ImportInFull, BridgesClearWhatIsBelowThemLayerByLayer) {
  way({{0, -250}, {0, 250}}, false, "highway=primary|name=Low");
  way({{-250, 0}, {-30, 0}}, false, "highway=secondary");
  way({{-30, 0}, {30, 0}}, false, "highway=secondary|bridge=yes|layer=1|name=Middle");
  way({{30, 0}, {250, 0}}, false, "highway=secondary");
  way({{-200, -200}, {-40, -40}}, false, "highway=motorway");
  way({{-40, -40}, {40, 40}}, false, "highway=motorway|bridge=viaduct|layer=2|name=High");
  way({{40, 40}, {200, 200}}, false, "highway=motorway");
  way({{-100, 200}, {100, 200}}, false, "highway=primary|tunnel=yes|layer=-1");
  const ImportedWorld imported = run_with("full");
  const World& world = imported.world;
  EXPECT_EQ(imported.summary.bridges, 2U);
  EXPECT_EQ(world.city.roads.size(), 7U);
  EXPECT_THAT(deck_faults(world, 0.081), IsEmpty());
  EXPECT_EQ(count_street_pieces(world.city.roads), 3U);
  EXPECT_THAT(road_named(world, "Low").rise, IsEmpty());
  EXPECT_NEAR(headroom_at(world, {1, 0.5, 0}), 4.8, 0.01);
  const double middle = elevation_along(road_named(world, "Middle"), world.terrain, 30);
  EXPECT_NEAR(headroom_at(world, {1, 0.5, middle + 0.01}), 4.8, 0.02);

  warnings.clear();
  for (const Road& road : run_with("plain").world.city.roads) {
    EXPECT_TRUE(road.rise.empty() && !road.one_way);
  }
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("(bridges: 2); give --detail full")));
}

TEST_F(ImportInFull, BridgesClearRailwaysAndWaterAndStepsLiftNoRoad) {
  way({{-100, -250}, {-100, 250}}, false, "railway=rail");
  way({{100, -250}, {100, 250}}, false, "waterway=river|width=50");
  way({{-280, 0}, {-120, 0}}, false, "highway=residential");
  way({{-120, 0}, {140, 0}}, false, "highway=residential|bridge=yes");
  way({{140, 0}, {280, 0}}, false, "highway=residential");
  way({{0, 100}, {0, 150}, {0, 250}}, false, "highway=primary|name=Low");
  way({{0, 150}, {8, 152}}, false, "highway=steps");
  way({{8, 152}, {8, 160}, {-8, 160}}, false, "highway=footway|bridge=yes");
  way({{-8, 160}, {-8, 190}}, false, "highway=steps");
  const World world = run_with("full").world;
  EXPECT_GT(headroom_at(world, {-100, 2, 0}), 5.5);
  EXPECT_GT(headroom_at(world, {100, 2.9, 0}), 3);
  EXPECT_LT(headroom_at(world, {100, 2.9, 0}), 4);
  EXPECT_GT(headroom_at(world, {0, 160, 0}), 4.4);
  EXPECT_THAT(road_named(world, "Low").rise, IsEmpty());
  EXPECT_THAT(deck_faults(world, 0.081), IsEmpty());
}

TEST_F(ImportInFull, OneWayStreetsRunFromTheirFirstPoint) {
  const std::vector<std::pair<std::string, int>> cases{{"residential|oneway=yes", 1},
                                                       {"residential|oneway=-1", -1},
                                                       {"residential|oneway=no", 0},
                                                       {"primary|junction=roundabout", 1},
                                                       {"motorway", 1},
                                                       {"motorway|oneway=no", 0},
                                                       {"primary|oneway=reversible", 0},
                                                       {"cycleway|oneway=yes", 0}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    // Each is cut at the city's edge.
    const double north = 30.0 * static_cast<double>(i);
    way({{0, north}, {400, north}}, false, fmt::format("highway={}|name={}", cases[i].first, i));
  }
  const World world = run_with("full").world;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Road& road = road_named(world, std::to_string(i));
    const int direction = road.points.back().x() > road.points.front().x() ? 1 : -1;
    EXPECT_EQ(road.one_way ? direction : 0, cases[i].second) << cases[i].first;
  }
}

TEST_F(ImportInFull, TowersAndWiresAreObstacles) {
  node({0, 100}, "power=tower|height=50");
  way({{-400, 100}, {-200, 100}, {0, 100}, {200, 100}}, false, "power=line");
  way({{0, -100}, {40, -100}}, false, "power=minor_line");
  way({{0, -150}, {40, -150}}, false, "power=cable|location=underground");
  node({100, 0}, "man_made=mast|height=120 m");
  node({150, 0}, "man_made=crane");
  way(square_at(198, -2, 4), true, "man_made=chimney|height=9999");
  const ImportedWorld imported = run_with("full");
  std::map<std::string, std::vector<double>> heights;
  for (const Prop& prop : imported.world.city.props) heights[prop.model].push_back(height_of(prop));
  EXPECT_THAT(heights["pylon"], ElementsAre(50, 50, 50, 50));
  EXPECT_EQ(heights["pole"].size(), 2U);
  EXPECT_THAT(heights["mast"], ElementsAre(120));
  EXPECT_THAT(heights["crane"], ElementsAre(testing::DoubleNear(45, 0.5)));
  EXPECT_THAT(heights["chimney"], ElementsAre(testing::DoubleNear(40, 0.5)));
  EXPECT_EQ(imported.summary.towers.height_given, 2U);
  EXPECT_EQ(imported.summary.power_lines.read, 2U);
  const std::vector<Solid> solids = solids_of(imported.world);
  for (const double east : {-290, -100, 100}) {
    EXPECT_TRUE(std::ranges::any_of(solids, [&](const Solid& solid) {
      return solid.bottom > 30 && distance_to(solid.footprint, {east, 100}) < 0.1;
    })) << east;
  }

  warnings.clear();
  EXPECT_THAT(run_with("plain").world.city.props, IsEmpty());
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("power lines: 2; pylons, poles, masts")));
}

TEST_F(ImportInFull, RoofsArePitchedWhereRectanglesFit) {
  const auto house = [&](double east, const Ring& outline, const std::string& tags) {
    Ring ring = outline;
    for (Vec2& corner : ring) corner.x() += east;
    way(ring, true, "building=house|" + tags);
  };
  const Ring box{{0, 0}, {12, 0}, {12, 8}, {0, 8}};
  const Ring ell{{0, 0}, {20, 0}, {20, 8}, {6, 8}, {6, 18}, {0, 18}};
  house(0, box, "height=9|roof:shape=gabled|roof:height=4");
  house(30, box, "height=9|roof:shape=gabled|roof:height=3|roof:orientation=across");
  house(60, box, "building:levels=2|roof:levels=1|roof:shape=hipped");
  house(90, box, "building:levels=2|roof:shape=gabled");
  house(120, ell, "height=9|roof:shape=gabled|roof:height=3");
  house(150, {{0, 0}, {12, 0}, {6, 12}}, "height=9|roof:shape=gabled");
  house(180, box, "height=9|roof:shape=mansard");
  const ImportedWorld imported = run_with("full");
  EXPECT_EQ(imported.summary.pitched_roofs, 5U);
  EXPECT_EQ(imported.summary.roofs_left_flat, 1U);
  const std::vector<std::pair<Vec2, double>> heights{
      {{1, 4}, 9},   {{6, 1}, 6},    {{36, 1}, 9},    {{32, 4}, 7},
      {{66, 4}, 9},  {{62, 4}, 7.5}, {{96, 0.05}, 6}, {{96, 4}, 6 + 4 * std::tan(pi / 6)},
      {{135, 4}, 9}, {{123, 15}, 9}, {{121, 15}, 7},  {{135, 15}, 0},
      {{156, 1}, 9}, {{181, 1}, 9}};
  for (const auto& [point, height] : heights) {
    EXPECT_NEAR(roof_over(imported.world, point), height, 0.06) << point.transpose();
  }
  EXPECT_EQ(roof_over(run_with("plain").world, {6, 1}), 9);
}

TEST_F(ImportInFull, TinyFootprintsGetNoTallDefault) {
  way(square_at(0, 0, 3), true, "building=yes");
  way(square_at(10, 0, 3), true, "building=yes|height=30");
  way(square_at(20, 0, 3), true, "building=tower");
  way(square_at(30, 0, 3), true, "building:part=yes");
  way(square_at(40, 0, 5), true, "building=yes");
  const World world = run_with("plain").world;
  for (const auto& [east, height] : {std::pair{1, 3}, {11, 30}, {21, 10}, {31, 3}, {41, 10}}) {
    EXPECT_EQ(roof_over(world, {east, 1}), height) << east;
  }
}

TEST(RoofFitting, NeverShrinksAnOutline) {
  const std::vector<std::pair<Ring, std::size_t>> shapes{
      {{{0, 0}, {14, 0}, {14, 8}, {0, 8}}, 1},
      {{{0, 0}, {20, 0}, {20, 8}, {7, 8}, {7, 18}, {0, 18}}, 2},
      {{{0, 0}, {24, 0}, {24, 9}, {16, 9}, {16, 19}, {8, 19}, {8, 9}, {0, 9}}, 2},
      {{{0, 0}, {28, 0}, {28, 20}, {20, 20}, {20, 9}, {7, 9}, {7, 20}, {0, 20}}, 3}};
  Random random(1, "roof outlines");
  for (int trial = 0; trial < 200; ++trial) {
    auto [ring, wings] = shapes[trial % shapes.size()];
    const Eigen::Rotation2Dd turn(random.uniform(0, 2 * pi));
    for (Vec2& corner : ring) {
      corner = turn * corner + 0.06 * rotation_vector(random.uniform(0, 2 * pi));
    }
    const RoofShape shape = random.chance(0.5) ? RoofShape::hip : RoofShape::gable;
    Polygons covered;
    for (const Rectangle& each : roof_rectangles_for({ring}, shape, false)) {
      covered.push_back({corners_of(each)});
    }
    ASSERT_EQ(covered.size(), wings) << trial;
    EXPECT_LT(total_area_of(difference_of({{ring}}, covered)), 1e-6) << trial;
    EXPECT_LT(total_area_of(union_of(covered)), 1.15 * area_of({ring})) << trial;
  }
}

}  // namespace
}  // namespace spokecity
