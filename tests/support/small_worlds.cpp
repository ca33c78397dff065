#include "tests/support/small_worlds.h"

#include "world/base/random.h"

namespace spokecity {
namespace {

Grid square_posts(double half_size) {
  const int count = 2 * static_cast<int>(half_size / 10) + 1;
  return {Vec2::Constant(-5.0 * count), 10, count, count};
}

Building pitched_house(Id id, const Vec2& center, RoofShape roof) {
  Building house = box_building(id, center, 14, 9, 9, radians(15));
  house.body.roof = roof;
  house.body.roof_height = 3;
  return house;
}

}  // namespace

Terrain rough_terrain(std::uint64_t seed, double half_size, double relief) {
  Grid posts = square_posts(half_size);
  Random random(seed, "rough terrain");
  for (float& height : posts.values) height = random.uniform(100, 100 + relief);
  return Terrain(std::move(posts));
}

Terrain sloping_terrain(const Vec2& gradient, double half_size, double height) {
  Grid posts = square_posts(half_size);
  for (int row = 0; row < posts.rows; ++row) {
    for (int column = 0; column < posts.columns; ++column) {
      posts.at(column, row) = height + gradient.dot(posts.center(column, row));
    }
  }
  return Terrain(std::move(posts));
}

Building box_building(Id id, const Vec2& center, double width, double depth, double height,
                      double rotation) {
  return {.id = id, .body = {Rectangle{center, width, depth, rotation}, height}};
}

World sampler_world() {
  City city{.name = "sampler", .size = {400, 400}, .origin = {46.872, -113.994}};
  city.buildings = {box_building(1, {50, 50}, 40, 30, 45, radians(20)),
                    box_building(2, {-50, 50}, 60, 60, 18), box_building(3, {-50, -50}, 60, 50, 80),
                    pitched_house(4, {30, -30}, RoofShape::gable),
                    pitched_house(5, {60, -30}, RoofShape::hip)};
  city.buildings[0].name = "Caf\u00e9 \"A & B\" <1>";
  city.buildings[1].body.footprint = oriented(
      {corners_of(Rectangle{{-50, 50}, 60, 60}), {corners_of(Rectangle{{-50, 50}, 30, 30})}});
  city.buildings[2].parts = {{Rectangle{{-50, -50}, 60, 50}, 12},
                             {Rectangle{{-50, -50}, 30, 25}, 80, 12}};
  for (const double place : {-100.0, 0.0, 100.0}) {
    const Road road{.type = place == 0 ? RoadType::major : RoadType::minor,
                    .width = place == 0 ? 14.0 : 8.0};
    city.roads.insert(city.roads.end(), 2, road);
    city.roads.end()[-2].points = {{-100, place}, {100, place}};
    city.roads.end()[-1].points = {{place, -100}, {place, 100}};
  }
  city.flat_buildings = {{.footprint = Rectangle{{50, -70}, 70, 36}, .texture = "park"}};
  city.trees = {{.position = {30, -70}},
                {.position = {70, -70}, .height = 14, .kind = TreeKind::conifer}};
  city.waters = {{.outline = {corners_of(Rectangle{{50, -70}, 16, 12})}}};
  city.walls = {{.points = {{-150, 130}, {0, 150}, {150, 130}}}};
  assign_missing_ids(city);
  return {std::move(city), sloping_terrain({1.0 / 32, 1.0 / 64}, 250, 100)};
}

}  // namespace spokecity
