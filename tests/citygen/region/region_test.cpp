#include <gmock/gmock.h>

#include <set>

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/polygon_lookup.h"
#include "citygen/land/eroded_land.h"
#include "citygen/region/generate_region.h"
#include "citygen/region/highways.h"
#include "citygen/region/territories.h"
#include "citygen/region/town_sites.h"
#include "citygen/sea.h"
#include "formats/city/catalogue_file.h"
#include "formats/city/city_file.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

Box2 four_kilometres() {
  return {Vec2(-2000, -2000), Vec2(2000, 2000)};
}

template <typename Height>
Terrain terrain_of(Height height) {
  Grid posts = terrain_grid_for(four_kilometres(), 25);
  set_each_cell(posts, height);
  return Terrain(std::move(posts));
}

double nearest_other(const std::vector<Vec2>& towns, const Vec2& town) {
  double nearest = INFINITY;
  for (const Vec2& other : towns) {
    if (&other != &town) nearest = std::min(nearest, (other - town).norm());
  }
  return nearest;
}

TEST(TownSites, KeepBothSpacingsOrSayHowManyFit) {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed, "test");
    // Patches of good land, some too far apart to be neighbours.
    const Grid cells({-2000, -2000}, 100, 40, 40);
    std::vector<float> scores(1600);
    for (int cell = 0; cell < 1600; ++cell)
      scores[cell] = cell % 20 < 9 && cell / 40 % 20 < 9 ? random.uniform(1, 2) : 0;
    SettlementOptions options{.size = {4000, 4000},
                              .towns = random.integer(2, 24),
                              .min_spacing = random.uniform(300, 1200)};
    options.max_spacing = options.min_spacing * random.uniform(1.05, 2);
    const std::vector<Vec2> towns = choose_town_sites(cells, scores, options);
    ASSERT_GE(towns.size(), 2);
    ASSERT_LE(towns.size(), options.towns);
    for (const Vec2& town : towns) {
      EXPECT_GE(nearest_other(towns, town), options.min_spacing);
      EXPECT_LE(nearest_other(towns, town), options.max_spacing);
    }
    options.towns = static_cast<int>(towns.size());
    EXPECT_EQ(choose_town_sites(cells, scores, options).size(), towns.size());
  }
}

TEST(TownSites, PreferGentleGroundBesideWater) {
  const Terrain terrain =
      terrain_of([](const Vec2& point) { return 10 + 0.4 * std::max(point.y(), 0.0); });
  const LandSurvey survey =
      survey_land(terrain, four_kilometres(), 50, {}, {{{{800, 2000}, {800, -2000}}}});
  const SettlementOptions options{.size = {4000, 4000}, .towns = 1, .min_spacing = 1000};
  const Vec2 site = choose_town_sites(survey.heights, site_scores(survey, options), options).at(0);
  EXPECT_LT(site.y(), -100);
  EXPECT_NEAR(site.x(), 800, 300);
  EXPECT_GT(std::abs(site.x() - 800), 80);
}

TEST(TownSites, GoToAnIslandOnlyWhenTheMainlandIsFull) {
  const Polygon strait{corners_of(Box2(Vec2(600, -2500), Vec2(1100, 2500)))};
  const LandSurvey survey = survey_land(Terrain(), four_kilometres(), 100, {strait}, {});
  const auto on_island = [&](int towns) {
    const SettlementOptions options{.size = {4000, 4000}, .towns = towns, .min_spacing = 1000};
    return std::ranges::count_if(site_towns(survey, options),
                                 [](const Vec2& site) { return site.x() > 1100; });
  };
  EXPECT_EQ(on_island(5), 0);
  EXPECT_GT(on_island(40), 0);
}

/// A ridge 300 m high from north to south at east 600, with a pass at north 1200.
Terrain ridge_with_pass() {
  return terrain_of([](const Vec2& point) {
    const double pass = std::clamp(std::abs(point.y() - 1200) / 300 - 0.5, 0.0, 1.0);
    return 10 + 300 * pass * std::max(1 - std::abs(point.x() - 600) / 300, 0.0);
  });
}

TEST(Territories, MeetHalfWayOnAPlainAndAtARidgeWhereThereIsOne) {
  const std::vector<Vec2> towns{{-1525, -1025}, {1525, -1025}};
  const auto divide = [&](const Terrain& terrain) {
    return territories_of(survey_land(terrain, four_kilometres(), 50, {}, {}), towns,
                          four_kilometres(), {});
  };
  EXPECT_NEAR(area_of(divide(Terrain())[0]), 8e6, 1e5);
  const Polygons parted = divide(ridge_with_pass());
  EXPECT_TRUE(contains(parted[0], {300, -1025}));
  EXPECT_TRUE(contains(parted[1], {900, -1025}));
  EXPECT_NEAR(total_area_of(parted), 16e6, 1);
}

TEST(Highways, GoRoundByThePassAndBridgeOnlyNarrowSea) {
  const std::vector<Vec2> towns{{-1525, -1025}, {1525, -1025}};
  const Terrain terrain = ridge_with_pass();
  const Highways over_land =
      lay_highways(survey_land(terrain, four_kilometres(), 50, {}, {}), towns, 1);
  ASSERT_EQ(over_land.lines.size(), 1);
  EXPECT_LT(distance_to(over_land.lines[0], {600, 1200}), 200);
  EXPECT_EQ(over_land.groups, 1);
  const auto over_strait = [&](double width) {
    const Polygon strait{corners_of(Box2(Vec2(-width, -2500), Vec2(0, 2500)))};
    return lay_highways(survey_land(terrain, four_kilometres(), 50, {strait}, {}), towns, 1);
  };
  EXPECT_EQ(over_strait(120).groups, 1);
  const Highways parted = over_strait(400);
  EXPECT_TRUE(parted.lines.empty());
  EXPECT_EQ(parted.groups, 2);
}

void expect_clear_buildings(const City& city) {
  KeepOuts obstacles;
  PolygonLookup wet;
  for (const Road& road : city.roads) obstacles.add_line(road.points, road.width / 2);
  for (const Water& water : city.waters) wet.add(water.outline);
  Polygons footprints;
  for (const Building& building : city.buildings) {
    footprints.push_back(outline_of(building.body.footprint));
    for (const Vec2& corner : footprints.back().outer)
      EXPECT_TRUE(obstacles.is_clear(corner) && !wet.holds(corner));
  }
  for (const Tree& tree : city.trees)
    EXPECT_TRUE(obstacles.is_clear(tree.position) && !wet.holds(tree.position));
  EXPECT_NEAR(total_area_of(union_of(footprints)), total_area_of(footprints), 1);
}

TEST(Region, IsAnOrdinaryCityOfJoinedTownsInTheirOwnTerritories) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    SCOPED_TRACE(seed);
    const SettlementOptions options{seed, {6000, 5000}, 5, 1000, 2200, 700};
    Terrain terrain(eroded_land({seed, {6400, 5400}, 20}));
    const Polygons sea = flood(terrain, 0);
    const Region region = generate_region(options, terrain, sea, 0, built_in_catalogue());
    const City& city = region.world.city;
    ASSERT_EQ(city.places.size(), 5);
    EXPECT_GT(region.rivers, 0);
    EXPECT_NO_THROW(parse_city(city_text(city, {}, "region.cit"), "region.cit"));
    expect_clear_buildings(city);

    Polygons territories;
    std::set<std::string> names;
    for (std::size_t town = 0; town < 5; ++town) {
      const Place& place = city.places[town];
      territories.push_back(city.neighborhoods[town].outline);
      EXPECT_TRUE(contains(territories.back(), place.position));
      EXPECT_GT(std::ranges::count(city.buildings, place.neighborhood, &Building::neighborhood),
                20);
      EXPECT_TRUE(std::ranges::any_of(city.roads, [&](const Road& road) {
        return distance_to(road.points, place.position) < 1;
      }));
      names.insert(place.name);
    }
    EXPECT_EQ(names.size(), 5);
    const double land = total_area_of(difference_of({{corners_of(options.bounds())}}, sea));
    EXPECT_NEAR(total_area_of(union_of(territories)), total_area_of(territories), 10);
    EXPECT_NEAR(total_area_of(territories), land, 0.03 * land);
    EXPECT_EQ(count_street_pieces(city.roads), region.road_networks);
    for (const Water& water : city.waters) {
      if (!water.name.ends_with(" Sea")) continue;
      EXPECT_EQ(region.world.terrain.range_under(buffered({water.outline}, -40).at(0)).high, 0);
    }
  }
}

}  // namespace
}  // namespace spokecity
