#include <gmock/gmock.h>
#include <tbb/global_control.h>

#include <set>

#include "citygen/detail/add_detail.h"
#include "citygen/generate_city.h"
#include "formats/city/catalogue_file.h"
#include "tests/support/small_worlds.h"
#include "world/geometry/polygon_ops.h"
#include "world/meshing/object_meshes.h"
#include "world/props/facade_parts.h"
#include "world/props/prop_models.h"
#include "world/solids.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

World plain_town(CityLayout layout) {
  Warnings warnings;
  return generate_city({.seed = 5, .size = {500, 500}, .layout = layout, .max_height = 40},
                       sloping_terrain({0.04, 0.02}, 800), {}, built_in_catalogue(), warnings);
}

DetailRequest surface_request() {
  return {.seed = 5, .max_height = 40, .catalogue = &built_in_catalogue()};
}

bool is_near_box(const Polyline& points, const Vec2& point, double reach) {
  return grown(bounds_of(points), reach).contains(point);
}

TEST(VaryTrees, PlantsMoreOfManySpeciesAndKeepsThemOutOfTheWay) {
  for (const CityLayout layout : {CityLayout::spoke, CityLayout::tensor}) {
    World world = plain_town(layout);
    const City& city = world.city;
    // One street is on a deck.
    Road& raised = world.city.roads[city.roads.size() / 2];
    raised.rise.assign(raised.points.size(), 6);
    const std::size_t before = city.trees.size();
    vary_trees(world, surface_request());
    EXPECT_GT(city.trees.size(), before);

    std::set<TreeSpecies> species;
    for (const Tree& tree : city.trees) {
      species.insert(tree.species);
      const std::vector<Solid> solids = solids_of(tree, world.terrain);
      const double trunk = (solids[0].footprint.outer[0] - tree.position).norm();
      ASSERT_LE(tree.height, 40);
      ASSERT_GT(distance_to(raised.points, tree.position), half_span_of(raised) + tree.radius);
      for (const Road& road : city.roads) {
        if (!is_near_box(road.points, tree.position, 20)) continue;
        const double away = distance_to(road.points, tree.position);
        ASSERT_GT(away, road.width / 2 + trunk);
        ASSERT_GT(std::abs(away - walking_offset(road)), 0.6 + trunk);
        ASSERT_TRUE(away > road.width / 2 + tree.radius - 0.01 || tree.height >= 12);
      }
      for (const Building& building : city.buildings) {
        const Polygon outline = outline_of(building.body.footprint);
        if (!is_near_box(outline.outer, tree.position, 10)) continue;
        ASSERT_GT(distance_to(outline, tree.position), tree.radius);
      }
      for (const Water& water : city.waters) ASSERT_FALSE(contains(water.outline, tree.position));
      for (const FlatBuilding& flat : city.flat_buildings) {
        ASSERT_FALSE(flat.texture == "car-park" &&
                     contains(outline_of(flat.footprint), tree.position));
      }
    }
    EXPECT_GE(species.size(), 7U);
  }
}

TEST(VaryTrees, LeavesSurveyedTreesWhereAndAsLargeAsTheyAre) {
  World world = sampler_world();
  const std::vector<Tree> surveyed = world.city.trees;
  vary_trees(world, {.source = CitySource::imported});
  for (std::size_t i = 0; i < surveyed.size(); ++i) {
    Tree tree = world.city.trees.at(i);
    EXPECT_NE(tree.species, TreeSpecies::unnamed);
    tree.species = TreeSpecies::unnamed;
    EXPECT_EQ(tree, surveyed[i]);
  }
}

TEST(DressFacades, HangsPartsOnWallsClearOfLanesHeadsTreesAndBuildings) {
  World world = plain_town(CityLayout::spoke);
  dress_facades(world, surface_request());
  const City& city = world.city;
  EXPECT_GT(std::ranges::count(city.props, "awning", &Prop::model), 5);
  EXPECT_GT(std::ranges::count(city.props, "balconies", &Prop::model), 5);
  for (const Prop& prop : city.props) {
    ASSERT_EQ(prop_fault(prop), std::nullopt);
    const Solid solid = solids_of(prop, world.terrain).at(0);
    ASSERT_GT(solid.bottom, world.terrain.range_under(solid.footprint).high + 2.25);
    double nearest = 1;
    for (const Building& building : city.buildings) {
      const Polygon outline = outline_of(building.body.footprint);
      if (!is_near_box(outline.outer, prop.points[0], 6)) continue;
      nearest = std::min(nearest, distance_to(outline, prop.points[0]));
      ASSERT_THAT(intersection_of({outline}, {solid.footprint}), testing::IsEmpty());
    }
    ASSERT_LT(nearest, 0.03);
    for (const Road& road : city.roads) {
      if (road.type == RoadType::path || !is_near_box(road.points, prop.points[0], 20)) continue;
      for (const Vec2& corner : solid.footprint.outer) {
        ASSERT_GT(distance_to(road.points, corner), road.width / 2);
      }
    }
    for (const Tree& tree : city.trees) {
      if (std::abs(tree.position.x() - prop.points[0].x()) > 15) continue;
      ASSERT_GT(distance_to(solid.footprint, tree.position), tree.radius);
    }
  }
}

TEST(DressFacades, BalconiesStandBeforeTheTexturesLoggiasOnEveryFloor) {
  World world{{.buildings = {box_building(1, {0, 0}, 32, 16, 22.7)}}, Terrain()};
  Building& flats = world.city.buildings[0];
  flats.body.texture = "balcony-1";
  flats.body.roof_texture = "roof-gravel";
  dress_facades(world, surface_request());
  MeshBuilder builder;
  add_building(flats, world.terrain, built_in_catalogue(), Detail::full, builder);
  const std::vector<Vertex>& walls = builder.mesh("balcony-1").vertices;
  ASSERT_GE(world.city.props.size(), 4U);
  for (const Prop& prop : world.city.props) {
    // A street floor of 3.8 m, six of 3 m and a parapet.
    EXPECT_EQ(prop.variant, balconies_variant(BalconyStyle::wide, 6));
    EXPECT_NEAR(prop.lift, 3.7, 0.01);
    EXPECT_NEAR(prop.height, 5 * 3 + balcony_height, 0.01);
    int found = 0;
    for (std::size_t i = 0; i < walls.size(); i += 4) {
      const Vec2 left = walls[i].position.head<2>().cast<double>();
      const Vec2 right = walls[i + 1].position.head<2>().cast<double>();
      if (distance_to_segment(prop.points[0], left, right) > 0.03) continue;
      const double u = std::lerp(walls[i].uv.x(), walls[i + 1].uv.x(),
                                 nearest_fraction(prop.points[0], left, right));
      EXPECT_NEAR(u - std::floor(u), 0.5, 1e-3);
      ++found;
    }
    EXPECT_EQ(found, 1);
  }
}

TEST(SurfaceDetail, DoesNotDependOnTheNumberOfThreads) {
  const auto detailed = [](std::size_t threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    World world = plain_town(CityLayout::spoke);
    vary_trees(world, surface_request());
    dress_facades(world, surface_request());
    return world.city;
  };
  EXPECT_TRUE(detailed(1) == detailed(4));
}

}  // namespace
}  // namespace spokecity
