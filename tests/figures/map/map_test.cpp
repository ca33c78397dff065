#include <fmt/format.h>
#include <gmock/gmock.h>

#include "figures/map/city_map.h"
#include "figures/map/label_placement.h"
#include "pipeline/map/map_svg.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

MapView view_with_only(const std::vector<MapLayer>& layers, const MapWindow& window) {
  return {.window = window, .layers = MapLayers::only(layers)};
}

int green_at(const Image& image, const Vec2& pixel) {
  return image.pixel(static_cast<int>(pixel.x()), static_cast<int>(pixel.y()))[1];
}

Polygon box_of(const MapText& text) {
  const auto corners = text.corners();
  return {{corners.begin(), corners.end()}};
}

/// Named streets at all angles, and towns, far more than have room for their names.
World crowded_world(std::uint64_t seed) {
  Random random(seed, "crowd");
  const auto point = [&]() -> Vec2 {
    const double east = random.uniform(-400, 400);
    return {east, random.uniform(-400, 400)};
  };
  World world{{.size = {800, 800}}, rough_terrain(seed, 400, 3)};
  for (int i = 0; i < 120; ++i) {
    world.city.roads.push_back(
        {.type = RoadType::major, .name = fmt::format("Road {}", i), .points = {point(), point()}});
    world.city.places.push_back({.name = fmt::format("Town {}", i), .position = point()});
  }
  world.city.neighborhoods.push_back(
      {0, "Wide Vale", "territory", {corners_of(world.city.bounds())}});
  assign_missing_ids(world.city);
  return world;
}

TEST(MapLabels, NeverOverlapAndStayInTheFrame) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const World world = crowded_world(seed);
    const int side = 200 + 150 * static_cast<int>(seed);
    const MapDrawing drawing =
        CityMap(world).draw({.window = window_on(world.city.bounds(), side, side)});
    const std::vector<MapLabel>& labels = drawing.labels;
    EXPECT_GT(labels.size(), 15 * seed);
    EXPECT_LT(labels.size(), 240);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const Polygon box = box_of(labels[i].text);
      EXPECT_TRUE(drawing.frame.contains(bounds_of(box)));
      EXPECT_LE(std::abs(labels[i].text.angle), pi / 2) << "upside down";
      for (std::size_t j = 0; j < i; ++j) {
        const Polygon other = box_of(labels[j].text);
        EXPECT_TRUE(!bounds_of(box).intersects(bounds_of(other)) ||
                    intersection_of({box}, {other}).empty());
      }
    }
  }
}

TEST(MapLabels, TheirInkStaysInTheirBoxes) {
  for (const MapFont& font : {MapFont{8}, MapFont{12, true}, MapFont{13, false, true}}) {
    MapText text = set_text("Wyågjö Quay ff", font);
    text.center = {100, 100};
    text.angle = 0.6;
    const Box2 page(Vec2(0, 0), Vec2(200, 200));
    const Image image = map_image({page, page, {{"labels", true, {text}}}}, 2);
    const Polygon box = box_of(text);
    int inked = 0;
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        if (image.pixel(x, y)[1] > 200) continue;
        ++inked;
        EXPECT_TRUE(contains(box, Vec2(x + 0.5, y + 0.5) / 2));
      }
    }
    EXPECT_GT(inked, 300);
  }
}

// Each name likes the next one's only other place best, so taking first choices leaves one out.
TEST(MapLabels, AnnealingMovesAWholeRowToFitOneMore) {
  const auto at = [](int slot, double cost) {
    MapText text = set_text("Name", {});
    text.center = {50 + 60 * slot, 50};
    return LabelCandidate{text, cost};
  };
  std::vector<LabelRequest> requests{{"town", 5, {at(1, 0), at(0, 0.3)}},
                                     {"town", 5, {at(2, 0), at(1, 0.3)}},
                                     {"town", 5, {at(3, 0), at(2, 0.3)}},
                                     {"town", 4.9, {at(3, 0)}}};
  EXPECT_EQ(place_labels(requests, Box2(Vec2(0, 0), Vec2(400, 100)), {}).size(), 4);
}

TEST(Map, BuildingsCoverTheirFootprintsAndDarkenWithHeight) {
  World world;
  world.city.buildings = {box_building(1, {100, 50}, 40, 20, 8),
                          box_building(2, {-100, -50}, 40, 20, 100)};
  const MapView view = view_with_only({MapLayer::buildings}, {{0, 0}, 1, 400, 200});
  const Image image = map_image(CityMap(world).draw(view));
  ASSERT_EQ(std::pair(image.width, image.height), std::pair(400, 200));
  const int paper = green_at(image, {5, 5});
  // North is up, so the low one is to the upper right.
  EXPECT_LT(green_at(image, {318, 42}), paper - 20);
  EXPECT_EQ(green_at(image, {323, 42}), paper);
  EXPECT_EQ(green_at(image, {318, 37}), paper);
  EXPECT_LT(green_at(image, {100, 150}), green_at(image, {300, 50}) - 60);
}

TEST(Map, SlopesThatFaceNorthWestAreLit) {
  const auto shade = [](const Vec2& gradient) {
    const World world{{}, sloping_terrain(gradient, 200)};
    return green_at(
        map_image(CityMap(world).draw(view_with_only({MapLayer::shading}, {{0, 0}, 1, 50, 50}))),
        {25, 25});
  };
  EXPECT_GT(shade({0.2, -0.2}), shade({0, 0}));
  EXPECT_LT(shade({-0.2, 0.2}), shade({0, 0}) - 30);
}

TEST(Map, TheScaleBarIsAsLongAsItSays) {
  const World world;
  const MapDrawing drawing =
      CityMap(world).draw(view_with_only({MapLayer::scale}, {{0, 0}, 3.7, 800, 600}));
  Box2 bar;
  std::string words;
  for (const MapMark& mark : drawing.groups.back().marks) {
    const auto* shape = std::get_if<MapShape>(&mark);
    if (shape != nullptr && shape->stroke) bar.extend(bounds_of(shape->lines[0]));
    if (const auto* text = std::get_if<MapText>(&mark)) words = text->text;
  }
  EXPECT_EQ(words, "500 m");
  EXPECT_NEAR(bar.sizes().x() * 3.7, 500, 1e-9);
}

TEST(Map, EveryLayerSwitchesOff) {
  World world = sampler_world();
  world.city.neighborhoods.push_back(
      {9000, "Docks", "harbor", {corners_of(grown(Box2(Vec2(0, 0)), 93))}});
  world.city.props.push_back({.id = 9001, .model = "mast", .points = {{150, -120}}});
  const CityMap map(world);
  const MapView all{.window = window_on(world.city.bounds(), 400, 400),
                    .paths = {{"route", {{-150, -150}, {1e9, 5e8}}}},
                    .tracks = {{TargetKind::bus, {{0, 0}, {50, 80}}}}};
  const Image whole = map_image(map.draw(all));
  for (std::size_t i = 0; i < map_layer_names.size(); ++i) {
    MapView view = all;
    view.layers.hide(static_cast<MapLayer>(i));
    const std::string group = fmt::format("class=\"{}\"", map_layer_names[i]);
    EXPECT_THAT(map_svg(map.draw(all)), HasSubstr(group));
    EXPECT_THAT(map_svg(map.draw(view)), testing::Not(HasSubstr(group)));
    EXPECT_FALSE(map_image(map.draw(view)).bytes == whole.bytes) << group;
  }
}

TEST(Map, TheLegendStaysOnThePageBesideTheWindowOrBelowIt) {
  const World world = sampler_world();
  for (const bool below : {false, true}) {
    const MapDrawing drawing =
        CityMap(world).draw({.window = {{0, 0}, 1, 440, 150}, .legend_below = below});
    ASSERT_GT(drawing.groups.back().marks.size(), 20);
    for (const MapMark& mark : drawing.groups.back().marks) {
      const auto* text = std::get_if<MapText>(&mark);
      if (text == nullptr) continue;
      EXPECT_TRUE(drawing.page.contains(bounds_of(box_of(*text)))) << text->text;
      EXPECT_GT(text->center[below ? 1 : 0], below ? 150 : 440);
    }
  }
}

TEST(Map, AFlatBuildingIsAParkUnlessItsTextureSaysOtherwise) {
  for (const auto& [texture, legend] : {std::pair("", ">Park or wood<"),
                                        {"park", ">Park or wood<"},
                                        {"car-park", ">Paved<"},
                                        {"ground", ">Bare ground<"}}) {
    World world;
    world.city.flat_buildings = {{1, 0, Rectangle{{0, 0}, 40, 40}, texture}};
    EXPECT_THAT(map_svg(CityMap(world).draw({})), HasSubstr(legend)) << texture;
  }
}

TEST(Map, ADistrictLayerHasALegendOnlyWhereItIsDrawn) {
  World world;
  world.city.neighborhoods = {
      {.id = 1, .outline = {corners_of(Rectangle{{0, 0}, 90, 90})}, .affluence = 0.4}};
  const CityMap map(world);
  EXPECT_THAT(map_svg(map.draw({.district_fill = DistrictFill::affluence})),
              HasSubstr(">Affluence<"));
  EXPECT_THAT(map_svg(map.draw({.district_fill = DistrictFill::elevation})),
              testing::Not(HasSubstr(">Elevation<")));
}

TEST(Map, AnUpdateDrawsWhatAFreshMapWould) {
  World world = sampler_world();
  CityMap map(world);
  const MapView view{.window = window_on(world.city.bounds(), 500, 500)};
  const std::string first = map_svg(map.draw(view));
  City before;
  before.buildings = {world.city.buildings[0], world.city.buildings.back()};
  before.roads = {world.city.roads[0]};
  world.city.buildings[0].body.height = 170;
  world.city.buildings.pop_back();
  world.city.roads[0].points[0] += Vec2(30, 30);
  City after;
  after.buildings = {world.city.buildings[0]};
  after.roads = {world.city.roads[0]};
  map.update(before, after);
  EXPECT_NE(map_svg(map.draw(view)), first);
  EXPECT_EQ(map_svg(map.draw(view)), map_svg(CityMap(world).draw(view)));
}

TEST(Map, ACrowdOfTinyBuildingsKeepsItsShareOfInk) {
  World world;
  for (int row = 0; row < 180; ++row) {
    for (int column = 0; column < 180; ++column) {
      world.city.buildings.push_back(
          box_building(0, 20 * Vec2(column - 89.5, row - 89.5), 10, 10, 200));
    }
  }
  assign_missing_ids(world.city);
  const Image image =
      map_image(CityMap(world).draw(view_with_only({MapLayer::buildings}, {{0, 0}, 20, 200, 200})));
  const int paper = green_at(image, {2, 2});
  EXPECT_NEAR(green_at(image, {100, 100}), 0.75 * paper + 0.25 * 0x25, 2);
}

TEST(Map, UsersTextStaysText) {
  World world;
  world.city.places.push_back({1, 0, "</text><script>", {0, 0}});
  const MapDrawing drawing = CityMap(world).draw({.title = "A & B\x01 \xff"});
  EXPECT_THAT(map_svg(drawing),
              testing::AllOf(HasSubstr("&lt;/text&gt;&lt;script&gt;"), HasSubstr("A &amp; B  ?")));
  EXPECT_EQ(map_pdf(drawing).substr(0, 5), "%PDF-");
  EXPECT_THAT(map_pdf(drawing), testing::Not(HasSubstr("CreationDate")));
  EXPECT_THAT(set_text(std::string(5000, 'W'), {}, 100).text, testing::EndsWith("W…"));
}

}  // namespace
}  // namespace spokecity
