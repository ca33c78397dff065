#include <gmock/gmock.h>

#include "tests/support/small_worlds.h"
#include "viewer/edit/gestures.h"
#include "viewer/edit/operations.h"
#include "viewer/edit/picking.h"
#include "viewer/edit/view_request.h"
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

}  // namespace
}  // namespace spokecity
