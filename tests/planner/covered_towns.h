#pragma once

#include "tests/planner/test_towns.h"

// Places with something to fly under.
namespace spokecity {

/// A box from `bottom` to `top` metres above the ground.
inline void add_block(World& world, const Rectangle& box, double bottom, double top) {
  const auto id = static_cast<Id>(5000 + world.city.buildings.size());
  Building& block = world.city.buildings.emplace_back(
      box_building(id, box.center, box.width, box.depth, top, box.rotation));
  block.body.min_height = bottom;
}

/// A wall 20 m thick and 200 m high along east 0, from north -200 to 200, with one opening.
inline World gate_world(double width, double height, double north = 0) {
  World world{{.size = {400, 400}}};
  for (const double side : {-1, 1}) {
    const double jamb = north + side * width / 2;
    add_block(world, {{0, (jamb + side * 200) / 2}, 20, std::abs(side * 200 - jamb)}, 0, 200);
  }
  add_block(world, {{0, north}, 20, width}, height, 200);
  return world;
}

/// The rough sampler, with decks, wires, pitched canopies and tall trees over it.
inline World covered_sampler(std::uint64_t seed) {
  World world = rough_sampler(seed);
  Random random(seed, "covers");
  const auto place = [&] { return Vec2{random.uniform(-100, 140), random.uniform(-100, 140)}; };
  for (Id i = 0; i < 24; ++i) {
    const double bottom = random.uniform(15, 50);
    const bool wire = i % 3 == 0;
    add_block(world, {place(), 70, wire ? 0.1 : 25, random.uniform(0, pi)}, bottom,
              bottom + (wire ? 0.1 : 6));
    if (i % 3 == 1) {
      world.city.buildings.back().body.roof = i % 2 == 0 ? RoofShape::gable : RoofShape::hip;
      world.city.buildings.back().body.roof_height = 5;
    }
    world.city.trees.push_back({.id = 9000 + i, .position = place(), .height = 45, .radius = 9});
  }
  return world;
}

}  // namespace spokecity
