#include <gmock/gmock.h>

#include <set>

#include "formats/city/city_file.h"
#include "pipeline/simulation/models.h"
#include "planner/height_map.h"
#include "planner/plan.h"
#include "sim/contact/sweep.h"
#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/props/prop_instances.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

bool prop_solids_hold(const std::vector<Solid>& solids, const Vec3& point) {
  constexpr double rounding = 1e-3;
  const Vec2 place = plan_of(point);
  return std::ranges::any_of(solids, [&](const Solid& solid) {
    return point.z() >= solid.bottom - rounding && point.z() <= solid.top.at(place) + rounding &&
           distance_to(solid.footprint, place) <= rounding;
  });
}

Prop prop_at_random(const PropModel& model, std::uint32_t variant, Random& random) {
  Prop prop{.id = 7, .model = std::string(model.name), .variant = variant};
  prop.points = {rotation_vector(random.uniform(0, 7)) * 20};
  while (model.form != PropForm::standing && prop.points.size() < 3) {
    const Vec2 way = rotation_vector(random.uniform(0, 7));
    prop.points.emplace_back(prop.points.back() +
                             way * random.uniform(1, model.form == PropForm::run ? 14 : 120));
  }
  prop.rotation = random.uniform(-3, 3);
  if (random.chance(0.5)) prop.height = model.height * random.uniform(0.9, 1.5);
  if (random.chance(0.3)) prop.lift = random.uniform(0, 3);
  return prop;
}

TEST(Props, EveryLevelOfEveryModelLiesWithinItsSolids) {
  const Terrain terrain = rough_terrain(1, 300, 2.5);
  for (const PropModel& model : prop_models()) {
    for (std::uint32_t variant = 1; variant <= model.variants; ++variant) {
      SCOPED_TRACE(fmt::format("{} {}", model.name, variant));
      Random random(variant, model.name);
      const Prop prop = prop_at_random(model, variant, random);
      ASSERT_EQ(prop_fault(prop), std::nullopt);
      const std::vector<Solid> solids = solids_of(prop, terrain);
      for (const Solid& solid : solids) {
        EXPECT_TRUE(is_convex(solid.footprint.outer) && signed_area(solid.footprint.outer) > 0);
      }
      Instances instances;
      add_prop_instances(prop, terrain, instances);
      ASSERT_FALSE(instances.empty());
      const Instance& instance = random.pick(instances);
      EXPECT_EQ(std::pair(instance.label.semantic, instance.label.instance),
                std::pair(model.semantic, prop.id));
      EXPECT_GT(instance.world_from_model.linear().determinant(), 0);
      int outside = 0;
      for (const ModelLevel& level : build_model(instance.model).levels) {
        const Mesh& mesh = level.mesh;
        ASSERT_FALSE(mesh.triangles.empty());
        for (int sample = 0; sample < 60; ++sample) {
          const auto& [a, b, c] = random.pick(mesh.triangles);
          const Eigen::Vector3f& corner = mesh.vertices[a].position;
          const Eigen::Vector3f middle =
              (corner + mesh.vertices[b].position + mesh.vertices[c].position) / 3;
          const Vec3 point = (sample % 2 == 0 ? corner : middle).cast<double>();
          outside += !prop_solids_hold(solids, instance.world_from_model * point);
        }
      }
      EXPECT_EQ(outside, 0);
    }
  }
}

TEST(Props, AreAsTallAsTheySayAndCoarserLevelsAreSmaller) {
  for (const PropModel& model : prop_models()) {
    if (model.form == PropForm::span) continue;
    SCOPED_TRACE(model.name);
    Prop prop{.model = std::string(model.name), .points = {{0, 0}}};
    if (model.form == PropForm::run) prop.points.emplace_back(16, 0);
    if (!model.vehicle) {
      EXPECT_NEAR(height_of(prop), model.height, 0.06 * model.height);
    }
    prop.height = model.most_height;
    prop.lift = 2;
    const Terrain ground = flat_terrain(grown(Box2(Vec2(0, 0)), 10), 50);
    EXPECT_NEAR(std::ranges::max(solids_of(prop, ground), {}, &Solid::highest).highest(),
                52 + model.most_height, 1e-9);
    Instances instances;
    add_prop_instances(prop, ground, instances);
    const std::vector<ModelLevel> levels = build_model(instances.at(0).model).levels;
    ASSERT_GE(levels.size(), 2U);
    for (std::size_t i = 1; i < levels.size(); ++i) {
      EXPECT_GT(levels[i].error, levels[i - 1].error);
      EXPECT_LE(levels[i].mesh.triangles.size(), levels[i - 1].mesh.triangles.size());
    }
  }
}

TEST(Props, LampsShineAndSignalsCarryTheirTiming) {
  Instances instances;
  add_prop_instances({.model = "lamp", .points = {{0, 0}}}, {}, instances);
  add_prop_instances({.model = "signal", .points = {{0, 0}}, .timing = {{40, 5, 12}}}, {},
                     instances);
  EXPECT_EQ(build_model(instances[0].model).lamps.size(), 1U);
  EXPECT_EQ(instances[1].timing, (SignalTiming{40, 5, 12}));
  for (const ModelLevel& level : build_model(instances[1].model).levels) {
    std::set<Finish> facing_traffic;
    for (const Vertex& vertex : level.mesh.vertices) {
      if (vertex.normal.x() > 0.99) facing_traffic.insert(vertex.finish);
    }
    EXPECT_THAT(facing_traffic, testing::IsSupersetOf(
                                    {Finish::red_light, Finish::amber_light, Finish::green_light}));
  }
}

TEST(Props, ACarLiesOnASlopeAndACraneHasAirUnderItsJib) {
  World world{.terrain = sloping_terrain({0.1, -0.05}, 100)};
  const Prop car{.model = "car", .points = {{10, 20}}, .rotation = 1};
  for (const Solid& solid : solids_of(car, world.terrain)) {
    EXPECT_LT((solid.top.gradient - Vec2(0.1, -0.05)).norm(), 1e-5);
  }
  world.city.props = {{.id = 3, .model = "crane", .points = {{0, 0}}}};
  const Obstacles obstacles(world);
  EXPECT_FALSE(obstacles.first_collision({30, -20, 35}, {30, 20, 35}));
  const auto hit = obstacles.first_collision({30, -20, 38.5}, {30, 20, 38.5});
  ASSERT_TRUE(hit);
  EXPECT_EQ(obstacles.describe(hit->obstacle), "crane 3");
}

TEST(Props, TheReaderRefusesWhatCannotBeBuilt) {
  const auto refusal = [](std::string_view attributes) {
    return refusal_of([&] {
      parse_city(
          fmt::format(R"(<city version="2" size-east="99" size-north="99"><prop {}/></city>)",
                      attributes),
          "a.cit");
    });
  };
  EXPECT_EQ(refusal(R"(model=" Lamp" east="1" north="2")"), "accepted");
  EXPECT_THAT(refusal(R"(model="pilon" east="1" north="2")"),
              HasSubstr(R"(a.cit:1: <prop> has the model "pilon", which is not known; did you )"
                        R"(mean "pylon"?)"));
  EXPECT_THAT(refusal(R"(east="1" north="2")"), HasSubstr("needs a \"model\"; give car, van"));
  EXPECT_THAT(refusal(R"(model="car" points="0,0 5,5")"), HasSubstr("stands at one point"));
  EXPECT_THAT(refusal(R"(model="wire" east="1" north="2")"), HasSubstr("follows a line"));
  EXPECT_THAT(refusal(R"(model="hedge" points="0,0 5,5" east="1")"), HasSubstr("keep one"));
  EXPECT_THAT(refusal(R"(model="wire" points="0,0 4000,0")"), HasSubstr("a span of 4000 m"));
  EXPECT_THAT(refusal(R"(model="fence" points="0,0 60000,0")"), HasSubstr("split it"));
  EXPECT_THAT(refusal(R"(model="bin" east="1" north="2" height="90")"),
              HasSubstr("height of 90 m; give 0.4 to 3 m"));
  EXPECT_THAT(refusal(R"(model="lamp" east="1" north="2" cycle="60" green-for="20")"),
              HasSubstr("only a signal"));
}

/// A wire 20 m high that runs north along east = 0.3, over ground that rises to the north.
class PropWire : public testing::Test {
 protected:
  /// The manual's formula: a parabola that sags by span / 100 + span^2 / 20000.
  static double wire_up(double north) {
    return 20 + 0.04 * north - 1.5 * (1 - std::pow(north / 50, 2));
  }

  const World world{
      .city = {.size = {200, 200},
               .props =
                   {{.id = 812, .model = "wire", .points = {{0.3, -50}, {0.3, 50}}, .height = 20}}},
      .terrain = sloping_terrain({0, 0.04}, 300)};
};

TEST_F(PropWire, IsHitByThePlannerAndByRaysAndMissedJustBesideIt) {
  const Obstacles obstacles(world);
  const Surroundings surroundings(world.terrain, solids_of(world));
  Random random(1, "wire");
  for (int trial = 0; trial < 300; ++trial) {
    const double north = random.uniform(-49.9, 49.9);
    for (const double above : {0.0, 0.03, -0.15}) {
      const Vec3 from(-30, north, wire_up(north) + above);
      const auto hit = obstacles.first_collision(from, from + Vec3(60, 0, 0));
      const auto ray = surroundings.cast(from, Vec3::UnitX(), 60);
      ASSERT_EQ(hit.has_value(), above == 0) << north << ' ' << above;
      ASSERT_EQ(ray.has_value(), above == 0) << north << ' ' << above;
      if (!hit || !ray) continue;
      EXPECT_EQ(obstacles.describe(hit->obstacle), "wire 812");
      EXPECT_NEAR(ray->distance, 30.3, 0.02);
      EXPECT_EQ(ray->object.kind, TouchedKind::prop);
    }
  }
}

TEST_F(PropWire, RaisesEveryCellThatItCrosses) {
  const Grid map = height_map_of(world, 4);
  for (int north = -46; north <= 46; north += 4) {
    const Eigen::Array2i cell = ((Vec2(0.3, north) - map.corner) / 4).array().floor().cast<int>();
    EXPECT_NEAR(map.at(cell.x(), cell.y()), std::max(wire_up(north - 2), wire_up(north + 2)), 0.03);
    EXPECT_LT(map.at(cell.x() - 1, cell.y()), 3);
  }
}

TEST_F(PropWire, IsFlownOverUnlessOneMayPassUnder) {
  PlanOptions options{.start = {-30, 0, 8}, .goal = {30, 0, 8}, .rules = {.clearance = 2}};
  const PlanResult over = plan_path(world, options);
  ASSERT_TRUE(over.found());
  EXPECT_NEAR(std::ranges::max(over.path, {}, [](const Vec3& point) { return point.z(); }).z(),
              wire_up(0) + 2, 0.3);
  options.rules.pass_under = true;
  EXPECT_NEAR(plan_path(world, options).score.length, 60, 1e-6);

  const Path level{{-30, 0, wire_up(0) - 1}, {30, 0, wire_up(0) - 1}};
  EXPECT_NEAR(Obstacles(world).least_clearance(level, true).clearance, 0.92, 0.08);
}

TEST_F(PropWire, WrecksAnAircraftThatWouldPassItWithinOneStep) {
  const Surroundings surroundings(world.terrain, solids_of(world));
  const auto model = load_model("x500");
  const auto crash_at = [&](double up) {
    const BodyState before{{-2, 10, up}, {50, 0, 0}};
    Mechanics after{before};
    after.body.position.x() += 5;
    std::optional<CrashRecord> crash;
    sweep_aircraft(std::array{SweptAircraft{model.get(), 1, &before, &after, &crash}},
                   {&surroundings}, 0, 0.1);
    return crash;
  };
  const CrashRecord crash = crash_at(wire_up(10)).value_or(CrashRecord{});
  EXPECT_EQ(std::pair(crash.object.kind, crash.object.id), std::pair(TouchedKind::prop, Id{812}));
  EXPECT_NEAR(crash.point.x(), 0.3, 0.05);
  EXPECT_FALSE(crash_at(wire_up(10) - 0.5));
}

}  // namespace
}  // namespace spokecity
