#include <gmock/gmock.h>
#include <oneapi/tbb/task_arena.h>

#include <map>

#include "formats/city/catalogue_file.h"
#include "formats/city/city_file.h"
#include "formats/text/xml_screen.h"
#include "pipeline/cities/generate.h"
#include "planner/height_map.h"
#include "sim/traffic/footways.h"
#include "sim/traffic/lanes.h"
#include "world/base/random.h"
#include "world/city_limits.h"
#include "world/geometry/polygon_ops.h"
#include "world/meshing/city_mesher.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

World furnished_world(const std::string& layout, int seed, const std::string& detail = "full") {
  Warnings warnings;
  GenerateOptions options = options_from<GenerateOptions>(
      {{"layout", layout}, {"seed", std::to_string(seed)}, {"size", "600"}, {"detail", detail}});
  if (seed % 2 == 0) options.detail.driving_side = DrivingSide::left;
  return generate_world(options, warnings);
}

/// For messages.
std::string props_closing(const World& world, const WayMap& map, const WayLink& link, Mover mover) {
  const Box2 near = grown(Box2(link.start.point).extend(link.finish.point), 60);
  World alone{.city = {.roads = world.city.roads}, .terrain = world.terrain};
  std::string text;
  for (const Prop& prop : world.city.props) {
    if (!near.intersects(bounds_of(prop.points))) continue;
    alone.city.props = {prop};
    if (StreetScene(alone, near, {}).is_clear(map, link, mover)) continue;
    text += fmt::format(" {} at {},{}", prop.model, prop.points[0].x(), prop.points[0].y());
  }
  return text;
}

class PropsInLayout : public testing::TestWithParam<std::tuple<std::string, int>> {
 protected:
  const World world = furnished_world(std::get<0>(GetParam()), std::get<1>(GetParam()));
};

// The judge is the traffic's own map of where cars, buses and people can go.
TEST_P(PropsInLayout, CloseNoLaneTurnOrFootway) {
  World bare = world;
  std::erase_if(bare.city.props, [](const Prop& prop) { return prop.model != "signal"; });
  // Ways over squares are laid round whatever stands there, so they are judged apart.
  bare.city.flat_buildings.clear();
  const StreetScene bare_scene(bare, extent_of(world.city), {});
  const StreetScene scene(world, extent_of(world.city), {});
  WayMap map;
  add_lanes(map, bare_scene, {{true, true, true, true, true, true}});
  add_footways(map, bare_scene);
  ASSERT_GT(map.links.size(), 100U);
  for (const WayLink& link : map.links) {
    for (const Mover mover :
         {Mover::car, Mover::bus, Mover::walker, Mover::van, Mover::truck, Mover::cycle}) {
      if (!link.open[mover] || scene.is_clear(map, link, mover)) continue;
      EXPECT_FALSE(bare_scene.is_clear(map, link, mover))
          << "mover " << static_cast<int>(mover) << " from " << link.start.point.transpose()
          << " to " << link.finish.point.transpose() << (link.is_turn ? ", a turn," : "")
          << " is closed by" << props_closing(world, map, link, mover);
    }
  }
}

TEST_P(PropsInLayout, LeaveSquaresWalkable) {
  const auto walkable_cells = [](const World& in) {
    WayMap map;
    add_footways(map, StreetScene(in, in.city.bounds(), {}));
    return static_cast<double>(std::ranges::count_if(
        map.cells, [&](const WayCell& cell) { return map.links[cell.link].open[Mover::walker]; }));
  };
  World bare = world;
  bare.city.props.clear();
  EXPECT_GT(walkable_cells(world), 0.9 * walkable_cells(bare));
}

TEST_P(PropsInLayout, StandInNoBuildingTreeWaterOrOtherProp) {
  const std::vector<Solid> solids = solids_of(world);
  BoxIndex index(16);
  for (const Solid& solid : solids) index.add(bounds_of(solid.footprint));
  std::map<Id, const Prop*> props;
  for (const Prop& prop : world.city.props) props[prop.id] = &prop;
  const auto is_of_a_line = [&](const Solid& solid) {
    return solid.kind == SolidKind::prop &&
           find_name(props.at(solid.id)->model, Names<3>{"wire", "pole", "pylon"});
  };
  for (const Solid& solid : solids) {
    if (solid.kind != SolidKind::prop) continue;
    const Prop& prop = *props.at(solid.id);
    for (const std::size_t found : index.find(bounds_of(solid.footprint))) {
      const Solid& other = solids[found];
      if (other.id == solid.id || other.bottom >= solid.highest() ||
          solid.bottom >= other.highest() || (prop.lift > 0 && other.kind == SolidKind::deck)) {
        continue;
      }
      if (other.kind == SolidKind::building && !other.top.gradient.isZero() &&
          (prop.model == "dormer" || prop.model == "roof-unit") &&
          solid.highest() > other.top.at(prop.points[0]) - 0.6) {
        continue;
      }
      // Wires end on their supports and on each other.
      const bool wired = is_of_a_line(solid) && is_of_a_line(other) &&
                         (prop.model == "wire" || props.at(other.id)->model == "wire");
      EXPECT_TRUE(wired || intersection_of({solid.footprint}, {other.footprint}).empty())
          << describe_solid(solid, world.city) << " meets " << describe_solid(other, world.city);
    }
  }
  for (const Prop& prop : world.city.props) {
    EXPECT_EQ(prop_fault(prop), std::nullopt);
    for (const Water& water : world.city.waters) {
      EXPECT_TRUE(prop.lift > 0 || !contains(water.outline, prop.points[0])) << prop.id;
    }
  }
}

TEST_P(PropsInLayout, LeaveTheSeedsCityAndSurviveTheFile) {
  const City& full = world.city;
  const City plain =
      furnished_world(std::get<0>(GetParam()), std::get<1>(GetParam()), "plain").city;
  ASSERT_GE(full.buildings.size(), plain.buildings.size());
  EXPECT_TRUE(std::equal(plain.buildings.begin(), plain.buildings.end(), full.buildings.begin()));
  for (const Road& road : plain.roads) {
    const auto kept = std::ranges::find(full.roads, road.id, &Road::id);
    ASSERT_NE(kept, full.roads.end());
    EXPECT_EQ(std::pair(kept->width, kept->pavement), std::pair(road.width, road.pavement));
    for (const Vec2& point : road.points) EXPECT_LT(distance_to(kept->points, point), 0.01);
  }
  EXPECT_TRUE(plain.props.empty());
  EXPECT_GT(std::ranges::count(full.props, "car", &Prop::model), 100);
  EXPECT_TRUE(parse_city(city_text(full, "", "a.cit"), "a.cit").city.props == full.props);
}

INSTANTIATE_TEST_SUITE_P(Generated, PropsInLayout,
                         testing::Combine(testing::Values("spoke", "tensor", "voronoi"),
                                          testing::Values(1, 2)));

TEST(PlacedProps, AHundredTimesTheDefaultCityIsWithinTheReadersLimits) {
  Warnings warnings;
  const World world = generate_world(options_from<GenerateOptions>({{"detail", "full"}}), warnings);
  const std::string text = city_text(world.city, "", "a.cit");
  const std::size_t nodes = std::ranges::count(text, '<') + std::ranges::count(text, '=');
  EXPECT_LT(100 * nodes, most_xml_nodes);
  EXPECT_LT(100 * text.size(), largest_city_file);
}

TEST(PlacedProps, NothingDrawnIsAboveTheHeightMap) {
  const World world = furnished_world("tensor", 3);
  const Grid map = height_map_of(world, 1);
  int above = 0;
  const auto judge = [&](const Vec3& point) {
    // Vertices are floats, so one on a cell's border may belong to either side.
    float top = -INFINITY;
    for (const Vec2& nudge : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, 1), Vec2(-1, -1)}) {
      const Vec2 place = plan_of(point) + 1e-3 * nudge - map.corner;
      if (place.minCoeff() < 0 || place.x() >= map.columns || place.y() >= map.rows) return;
      top = std::max(top, map.at(static_cast<int>(place.x()), static_cast<int>(place.y())));
    }
    if (point.z() > top + 0.005 && ++above < 5) ADD_FAILURE() << point.transpose() << " > " << top;
  };
  const CityMesher mesher(world, built_in_catalogue());
  std::map<ModelId, Model> models;
  Random random(1, "vertices");
  for (const Tile& tile : mesher.tiles()) {
    if (!mesher.bounds_of(tile).intersects(world.city.bounds())) continue;
    for (const Mesh& mesh : mesher.build(tile)) {
      for (int i = 0; i < 50; ++i) judge(random.pick(mesh.vertices).position.cast<double>());
    }
    for (const Instance& instance : mesher.instances(tile)) {
      const auto [model, is_new] = models.try_emplace(instance.model);
      if (is_new) model->second = build_model(instance.model);
      for (int i = 0; i < 6; ++i) {
        const Vertex& vertex = random.pick(random.pick(model->second.levels).mesh.vertices);
        judge(instance.world_from_model * vertex.position.cast<double>());
      }
    }
  }
  EXPECT_GT(models.size(), 30U);
  EXPECT_EQ(above, 0);
}

TEST(PlacedProps, DoNotDependOnTheNumberOfThreads) {
  const City alone = tbb::task_arena(1).execute([] { return furnished_world("spoke", 5).city; });
  EXPECT_TRUE(alone == furnished_world("spoke", 5).city);
}

TEST(PlacedProps, KeepBelowTheGreatestHeight) {
  Warnings warnings;
  const World world = generate_world(
      options_from<GenerateOptions>({{"size", "500"}, {"max-height", "8"}, {"detail", "full"}}),
      warnings);
  EXPECT_GT(std::ranges::count(world.city.props, "lamp", &Prop::model), 10);
  for (const Prop& prop : world.city.props) EXPECT_LE(height_of(prop), 8) << prop.model;
}

}  // namespace
}  // namespace spokecity
