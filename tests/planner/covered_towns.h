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

/// A closed block of storeys with one way between any two of its cells, by corridors and shafts
/// that are all `opening` metres square. The block is turned, and its walls vary in thickness.
class StoreyMaze {
 public:
  StoreyMaze(std::uint64_t seed, const Eigen::Array3i& cells, double opening)
      : random_(seed, "storey maze"), slots_(2 * cells + 1), rotation_(random_.uniform(0, pi)) {
    for (int axis = 0; axis < 3; ++axis) {
      lines_[axis] = {0};
      for (int slot = 0; slot < slots_[axis]; ++slot) {
        const double wall =
            axis == 2 && slot == 0 ? 0 : opening * std::exp2(random_.uniform(-4, 1.5));
        lines_[axis].push_back(lines_[axis].back() + (slot % 2 == 1 ? opening : wall));
      }
    }
    open_.resize(slots_.prod());
    dig({1, 1, 1});
    for (int i = 0; i < slots_.prod(); ++i) {
      const Eigen::Array3i slot(i % slots_.x(), i / slots_.x() % slots_.y(),
                                i / slots_.x() / slots_.y());
      if (open_[i] || slot.z() == 0) continue;
      const auto side = [&](int axis) {
        return lines_[axis][slot[axis] + 1] - lines_[axis][slot[axis]];
      };
      add_block(world, {plan_of(middle_of(slot)), side(0), side(1), rotation_}, lines_[2][slot.z()],
                lines_[2][slot.z() + 1]);
    }
  }

  Vec3 first_cell() const { return middle_of({1, 1, 1}); }
  Vec3 last_cell() const { return middle_of(slots_ - 2); }

  /// Through the middles of the cells, from the first to the last.
  const Path& way() const { return way_; }

  World world{{.size = {200, 200}}};

 private:
  int number_of(const Eigen::Array3i& slot) const {
    return slot.x() + slots_.x() * (slot.y() + slots_.y() * slot.z());
  }

  Vec3 middle_of(const Eigen::Array3i& slot) const {
    const auto at = [&](int axis) {
      return (lines_[axis][slot[axis]] + lines_[axis][slot[axis] + 1]) / 2;
    };
    const Vec2 along = rotation_vector(rotation_);
    return at_height(at(0) * along + at(1) * left_of(along), at(2));
  }

  void dig(const Eigen::Array3i& cell) {
    open_[number_of(cell)] = true;
    trail_.push_back(middle_of(cell));
    if ((cell == slots_ - 2).all()) way_ = trail_;
    const int first = random_.integer(0, 5);
    for (int i = first; i < first + 6; ++i) {
      Eigen::Array3i step(0, 0, 0);
      step[i % 3] = i % 2 == 0 ? 1 : -1;
      const Eigen::Array3i next = cell + 2 * step;
      if ((next < 0).any() || (next >= slots_).any() || open_[number_of(next)]) continue;
      open_[number_of(cell + step)] = true;
      dig(next);
    }
    trail_.pop_back();
  }

  Random random_;
  Eigen::Array3i slots_;  ///< Cells, and the walls between and round them.
  double rotation_;
  std::array<std::vector<double>, 3> lines_;
  std::vector<bool> open_;
  Path trail_;
  Path way_;
};

/// 160 m square, with towers, low blocks and, between 6 m and the sky, blocks to pass under.
inline World cluttered_yard(std::uint64_t seed, bool hilly) {
  World world{{.size = {160, 160}},
              hilly ? rough_terrain(seed, 300, 5) : sloping_terrain({0, 0}, 300)};
  Random random(seed, "yard");
  for (int i = 0; i < 36; ++i) {
    const Vec2 place{random.uniform(-70, 70), random.uniform(-70, 70)};
    const double bottom = i % 3 == 0 ? 0 : random.uniform(6, 20);
    const double height = random.chance(0.6) ? 60 : random.uniform(1, 12);
    add_block(world, {place, random.uniform(15, 70), random.uniform(1, 18), random.uniform(0, pi)},
              bottom, bottom + height);
  }
  return world;
}

}  // namespace spokecity
