#include <gmock/gmock.h>

#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"
#include "viewer/edit/gestures.h"
#include "viewer/edit/operations.h"
#include "viewer/edit/picking.h"
#include "viewer/edit/view_request.h"
#include "world/base/random.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

TEST(Picking, FindsWhatIsOnTop) {
  const World world = sampler_world();
  const City& city = world.city;
  const std::map<std::pair<double, double>, Id> expected{{{50, 50}, 1},
                                                         {{-50, 50}, 0},  // In the courtyard.
                                                         {{-75, 50}, 2},
                                                         {{50, 2}, city.roads[2].id},
                                                         {{30, -70}, city.trees[0].id},
                                                         {{50, -70}, city.waters[0].id},
                                                         {{50, -82}, city.flat_buildings[0].id},
                                                         {{0, 150}, city.walls[0].id}};
  for (const auto& [place, id] : expected) {
    const Vec2 point(place.first, place.second);
    EXPECT_EQ(pick_from_above(city, {}, point, 0), id) << point;
    EXPECT_EQ(pick_along(world, {}, at_height(point, 900), {0, 0, -1})->id, id) << point;
  }
  // Level with the tower and above its podium, whose west wall is 15 m nearer.
  const auto wall = pick_along(world, {}, {-200, -50, 150}, {1, 0, 0});
  EXPECT_EQ(wall->id, 3);
  EXPECT_NEAR(wall->point.x(), -65, 1e-9);
  EXPECT_FALSE(pick_along(world, {}, {0, 0, 300}, {0, 0.6, 0.8}));
}

class Drawing : public testing::Test {
 protected:
  void draw(Tool tool, const Polyline& clicks) {
    gestures.set_tool(tool);
    for (const Vec2& place : clicks) gestures.click({place});
    gestures.finish();
  }

  void drag(const Pointer& from, const Vec2& to) {
    ASSERT_TRUE(gestures.begin_drag(from));
    gestures.hover({to});
    gestures.end_drag();
  }

  Document document{std::make_shared<CityStage>(empty_world(), "", SceneOptions{})};
  Gestures gestures{document};
};

TEST_F(Drawing, ALayoutFromAnEmptyCity) {
  draw(Tool::road, {{-100, -100}, {100, 100}});
  draw(Tool::road, {{80, -80}, {2, -1}});  // It ends 2 m short of the first.
  EXPECT_EQ(count_street_pieces(document.city().roads), 1U);

  draw(Tool::box, {{-40, 0}});
  draw(Tool::polygon, {{100, 0}, {140, 0}, {140, 30}, {100.5, 0}});  // Closed on its first corner.
  draw(Tool::flat, {{0, 100}, {30, 100}, {30, 130}, {0, 130}});
  const City& city = document.city();
  ASSERT_EQ(city.buildings.size(), 2);
  EXPECT_NEAR(std::get<Rectangle>(city.buildings[0].body.footprint).rotation, radians(45), 1e-9);
  EXPECT_EQ(area_of(outline_of(city.buildings[1].body.footprint)), 600);
  EXPECT_EQ(area_of(outline_of(city.flat_buildings.at(0).footprint)), 900);
}

TEST_F(Drawing, DragsMakeMoveAndRotateABox) {
  gestures.set_tool(Tool::box);
  drag({{0, 0}}, {40, 20});
  const Id id = document.selection();
  const auto box = [&] { return frame_of(*selected_object(document)); };
  EXPECT_EQ(box(), (Rectangle{{20, 10}, 40, 20}));

  gestures.set_tool(Tool::select);
  EXPECT_FALSE(gestures.begin_drag({{-200, 0}})) << "a drag elsewhere is the camera's";
  drag({{5, 5}, id}, {105, 55});
  EXPECT_EQ(box().center, Vec2(120, 60));
  drag({{130, 60}, id, 1, true}, {120, 90});
  EXPECT_EQ(box(), (Rectangle{{120, 60}, 40, 20, radians(90)}));
  drag({{120, 92}}, {60, 60});  // By the knob.
  EXPECT_NEAR(std::abs(box().rotation), pi, 1e-9);

  ASSERT_TRUE(gestures.begin_drag({{120, 60}, id}));
  gestures.hover({{0, 0}});
  gestures.cancel();
  gestures.end_drag();
  EXPECT_EQ(box().center, Vec2(120, 60));
}

class PlacingTargets : public testing::Test {
 protected:
  Vec3 place(TargetKind kind, const Pointer& pointer) {
    gestures.set_tool(Tool::target);
    gestures.target_kind = kind;
    gestures.click(pointer);
    return document.poses().back().position;
  }

  Document document{std::make_shared<CityStage>(sampler_world(), "", SceneOptions{})};
  Gestures gestures{document};
};

TEST_F(PlacingTargets, EachAppearsWhereItIsClickedWhateverTheTime) {
  Random random(1, "clicks");
  int travelling = 0;
  for (int click = 0; click < 48; ++click) {
    document.set_time(20);
    const Vec2 spot(random.uniform(-100, 100), random.uniform(-16, 16));
    const Vec3 seen = place(static_cast<TargetKind>(click % target_kind_names.size()), {spot});
    const bool travels = goes_by_road(document.targets().back());
    EXPECT_LE((plan_of(seen) - spot).norm(), travels ? 4 : 0.01) << click;
    travelling += travels ? 1 : 0;
    document.undo();
    ASSERT_TRUE(document.targets().empty()) << "a click is one step";
  }
  EXPECT_THAT(travelling, testing::AllOf(testing::Gt(5), testing::Lt(40)));

  place(TargetKind::car, {{40, -3}});
  document.set_time(4);
  gestures.set_tool(Tool::select);
  ASSERT_TRUE(gestures.begin_drag({plan_of(document.poses()[0].position), target_instance(0)}));
  gestures.hover({{-50, -3}});
  gestures.end_drag();
  EXPECT_LE((plan_of(document.poses()[0].position) - Vec2(-50, -3)).norm(), 4);
}

TEST_F(PlacingTargets, InThreeDimensionsEachIsOnTheLineOfSight) {
  const Terrain& terrain = document.world().terrain;
  const Vec3 eye(50, -200, 400);
  const Vec3 roof = pick_along(document.world(), {}, {50, 50, 900}, {0, 0, -1})->point;
  for (const Vec3& aim : {roof, terrain.point_at({150, -50})}) {
    const Vec3 ray = (aim - eye).normalized();
    const Pointer pointer{.place = plan_of(*ground_along(terrain, eye, ray)),
                          .sight = Sight{eye, ray}};
    EXPECT_LT((place(TargetKind::pedestrian, pointer) - aim).norm(), 0.01);
    const Vec3 sphere = place(TargetKind::sphere, pointer);
    EXPECT_LT((sphere - eye).cross(ray).norm(), 0.01);
    EXPECT_LT((sphere - eye).norm(), (aim - eye).norm());
  }
  EXPECT_NEAR(place(TargetKind::car, {{50, 50}}).z(), roof.z(), 0.01);
}

TEST_F(PlacingTargets, TheFormShowsTheRealColourAndTakesNoDecimalCommaForTwoNumbers) {
  place(TargetKind::bus, {{150, -50}});
  const Properties rows = selection_properties(document);
  EXPECT_EQ(std::ranges::find(rows, "Colour", &Property::label)->value, PropertyValue("1f5fae"));
  document.select(document.city().roads[0].id);
  EXPECT_THAT(refusal_of([&] { set_selection_property(document, "Rise", "6,5"); }),
              testing::HasSubstr(R"(Rise has "6,5")"));
}

}  // namespace
}  // namespace spokecity
