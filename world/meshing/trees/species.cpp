#include "world/meshing/trees/species.h"

#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr std::array<Color, 2> leaves_between(std::uint32_t one, std::uint32_t other) {
  return {rgb(one), rgb(other)};
}

// clang-format off
constexpr std::array<TreeHabit, tree_species_names.size()> tree_habit_table{{
    {.name = "shrub", .height = 2.4, .radius = 1.5, .belly = 0.15, .fullness = 2.2, .ragged = 0.3,
     .leader = 0.2, .clumps = 26, .clump_size = 0.45, .density = 1.6, .bark = rgb(0x51463a),
     .spring = leaves_between(0x6f9044, 0xa9ab50), .summer = leaves_between(0x44643a, 0x748648),
     .autumn = leaves_between(0x56683c, 0x96603a)},
    {.name = "oak", .height = 14, .radius = 5.6, .belly = 0.33, .fullness = 2.3, .ragged = 0.34,
     .leader = 0.35, .clumps = 52, .clump_size = 1.2, .clump_depth = 0.65, .density = 1.35,
     .bark = rgb(0x574d42),
     .spring = leaves_between(0x819a48, 0x97a24e), .summer = leaves_between(0x4c6a38, 0x627a3e),
     .autumn = leaves_between(0x7f7c3a, 0x9c6a36)},
    {.name = "lime", .height = 13, .radius = 4, .belly = 0.28, .fullness = 1.75, .ragged = 0.18,
     .leader = 0.65, .clumps = 62, .clump_size = 0.9, .density = 1.45, .bark = rgb(0x554e46),
     .spring = leaves_between(0x82a24c, 0x98b058), .summer = leaves_between(0x5a7c3e, 0x748e48),
     .autumn = leaves_between(0x93993f, 0xc9a943)},
    {.name = "plane", .height = 14, .radius = 5, .belly = 0.42, .fullness = 2.4, .ragged = 0.3,
     .leader = 0.3, .clumps = 46, .clump_size = 1.12, .density = 1.25, .bark = rgb(0x8f8873),
     .spring = leaves_between(0x8aa257, 0x9cab62), .summer = leaves_between(0x627f46, 0x7c9052),
     .autumn = leaves_between(0x8a8d45, 0xb08946)},
    {.name = "maple", .height = 12, .radius = 4.3, .belly = 0.38, .fullness = 2.1, .ragged = 0.22,
     .leader = 0.45, .clumps = 58, .clump_size = 0.95, .clump_depth = 0.7, .density = 1.45,
     .bark = rgb(0x5e554b),
     .spring = leaves_between(0x7c9e46, 0xa0ad4e), .summer = leaves_between(0x4a6e3a, 0x68853f),
     .autumn = leaves_between(0xd09a38, 0xb0452e)},
    {.name = "birch", .height = 13, .radius = 3.2, .belly = 0.35, .fullness = 1.6, .ragged = 0.36,
     .leader = 0.85, .clumps = 48, .clump_size = 0.62, .clump_depth = 1.6, .density = 0.95,
     .bark = rgb(0xc9c5ba),
     .spring = leaves_between(0x92b058, 0xa6ba64), .summer = leaves_between(0x6a884a, 0x829858),
     .autumn = leaves_between(0xaca844, 0xd8b240)},
    {.name = "poplar", .height = 19, .radius = 2.5, .belly = 0.3, .fullness = 1.9, .ragged = 0.2,
     .leader = 0.85, .clumps = 60, .clump_size = 0.68, .clump_depth = 1.9, .density = 1.4,
     .bark = rgb(0x6c665a),
     .spring = leaves_between(0x8aa050, 0x9ea656), .summer = leaves_between(0x557544, 0x6c8652),
     .autumn = leaves_between(0x9c9e44, 0xcdb048)},
    {.name = "cherry", .height = 7, .radius = 3.1, .belly = 0.45, .fullness = 2.6, .ragged = 0.32,
     .leader = 0.15, .clumps = 42, .clump_size = 0.7, .density = 1.2, .bark = rgb(0x54403a),
     .spring = leaves_between(0xf0c2d0, 0xf6efe8), .summer = leaves_between(0x55733e, 0x6f7c42),
     .autumn = leaves_between(0xc48038, 0xa84834)},
    {.name = "spruce", .kind = TreeKind::conifer, .height = 14, .radius = 3.2, .belly = 0.05,
     .fullness = 1.03, .ragged = 0.22, .leader = 0.98, .clumps = 105, .clump_size = 0.52,
     .clump_depth = 0.55, .density = 2.1, .whorled = true, .bark = rgb(0x4e4036),
     .spring = leaves_between(0x44623e, 0x54704c), .summer = leaves_between(0x3a583c, 0x4c6856),
     .autumn = leaves_between(0x3a563c, 0x4a6452)},
    {.name = "pine", .kind = TreeKind::conifer, .height = 15, .radius = 3.8, .belly = 0.55,
     .fullness = 1.9, .ragged = 0.42, .leader = 0.85, .clumps = 36, .clump_size = 1,
     .clump_depth = 0.45, .density = 1.05, .bark = rgb(0x7c5a42),
     .spring = leaves_between(0x506c44, 0x62784c), .summer = leaves_between(0x486444, 0x5c724c),
     .autumn = leaves_between(0x4a6242, 0x62704a)},
}};
// clang-format on

}  // namespace

const std::array<TreeHabit, tree_species_names.size()>& tree_habits() {
  return tree_habit_table;
}

const TreeHabit& habit_of(const Tree& tree) {
  using enum TreeSpecies;
  const bool conifer = tree.kind == TreeKind::conifer;
  if (!conifer && tree.height < tallest_shrub) return habit_of(unnamed);
  if (tree.species != unnamed && habit_of(tree.species).kind == tree.kind) {
    return habit_of(tree.species);
  }
  Random random(tree.id, "tree species");
  if (conifer) return habit_of(random.chance(0.6) ? spruce : pine);
  if (tree.radius < 0.18 * tree.height) return habit_of(poplar);
  return habit_of(random.pick(std::array{oak, lime, plane, maple, birch}));
}

Color leaf_color_of(const Tree& tree, Season season) {
  const TreeHabit& habit = habit_of(tree);
  Random random(tree.id, "leaf colour");
  const double hue = random.uniform();
  const double light = random.uniform(0.88, 1.08);
  const auto between = [&](const std::array<Color, 2>& ends) {
    return shaded(mixed(ends[0], ends[1], hue), light);
  };
  if (season == Season::spring) return between(habit.spring);
  if (season == Season::summer) return between(habit.summer);
  // Some trees turn late.
  return mixed(between(habit.summer), between(habit.autumn), random.uniform(0.25, 1.9));
}

}  // namespace spokecity
