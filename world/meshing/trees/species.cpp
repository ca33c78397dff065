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
     .spring = leaves_between(0x6c834f, 0x999b5e), .summer = leaves_between(0x455a3e, 0x6c784f),
     .autumn = leaves_between(0x535f41, 0x7f5b42)},
    {.name = "oak", .height = 14, .radius = 5.6, .belly = 0.33, .fullness = 2.3, .ragged = 0.34,
     .leader = 0.35, .clumps = 52, .clump_size = 1.2, .clump_depth = 0.65, .density = 1.35,
     .bark = rgb(0x574d42),
     .spring = leaves_between(0x7b8c55, 0x8b925a), .summer = leaves_between(0x4c603e, 0x5d6d45),
     .autumn = leaves_between(0x757346, 0x856441)},
    {.name = "lime", .height = 13, .radius = 4, .belly = 0.28, .fullness = 1.75, .ragged = 0.18,
     .leader = 0.65, .clumps = 62, .clump_size = 0.9, .density = 1.45, .bark = rgb(0x554e46),
     .spring = leaves_between(0x7e9359, 0x8e9e63), .summer = leaves_between(0x597046, 0x6d7f50),
     .autumn = leaves_between(0x898d50, 0xb09b57)},
    {.name = "plane", .height = 14, .radius = 5, .belly = 0.42, .fullness = 2.4, .ragged = 0.3,
     .leader = 0.3, .clumps = 46, .clump_size = 1.12, .density = 1.25, .bark = rgb(0x8f8873),
     .spring = leaves_between(0x849461, 0x909a6a), .summer = leaves_between(0x60734d, 0x748158),
     .autumn = leaves_between(0x808251, 0x997f53)},
    {.name = "maple", .height = 12, .radius = 4.3, .belly = 0.38, .fullness = 2.1, .ragged = 0.22,
     .leader = 0.45, .clumps = 58, .clump_size = 0.95, .clump_depth = 0.7, .density = 1.45,
     .bark = rgb(0x5e554b),
     .spring = leaves_between(0x788f54, 0x939b5d), .summer = leaves_between(0x4b6340, 0x637648),
     .autumn = leaves_between(0xb79250, 0x8e4738)},
    {.name = "birch", .height = 13, .radius = 3.2, .belly = 0.35, .fullness = 1.6, .ragged = 0.36,
     .leader = 0.85, .clumps = 48, .clump_size = 0.62, .clump_depth = 1.6, .density = 0.95,
     .bark = rgb(0xb8b5ac),
     .spring = leaves_between(0x8ca165, 0x9aa76e), .summer = leaves_between(0x677c52, 0x7a885e),
     .autumn = leaves_between(0x9e9b58, 0xbda358)},
    {.name = "poplar", .height = 19, .radius = 2.5, .belly = 0.3, .fullness = 1.9, .ragged = 0.2,
     .leader = 0.85, .clumps = 60, .clump_size = 0.68, .clump_depth = 1.9, .density = 1.4,
     .bark = rgb(0x6c665a),
     .spring = leaves_between(0x83925c, 0x919661), .summer = leaves_between(0x546a49, 0x677855),
     .autumn = leaves_between(0x909255, 0xb4a15c)},
    {.name = "cherry", .height = 7, .radius = 3.1, .belly = 0.45, .fullness = 2.6, .ragged = 0.32,
     .leader = 0.15, .clumps = 42, .clump_size = 0.7, .density = 1.2, .bark = rgb(0x54403a),
     .spring = leaves_between(0xf0c2d0, 0xf6efe8), .summer = leaves_between(0x546844, 0x676f49),
     .autumn = leaves_between(0xaa7c4b, 0x89493c)},
    {.name = "spruce", .kind = TreeKind::conifer, .height = 14, .radius = 3.2, .belly = 0.05,
     .fullness = 1.03, .ragged = 0.22, .leader = 0.98, .clumps = 105, .clump_size = 0.52,
     .clump_depth = 0.55, .density = 2.1, .whorled = true, .bark = rgb(0x4e4036),
     .spring = leaves_between(0x445940, 0x51644c), .summer = leaves_between(0x3b503d, 0x4a5d51),
     .autumn = leaves_between(0x3b4e3c, 0x48594e)},
    {.name = "pine", .kind = TreeKind::conifer, .height = 15, .radius = 3.8, .belly = 0.55,
     .fullness = 1.9, .ragged = 0.42, .leader = 0.85, .clumps = 36, .clump_size = 1,
     .clump_depth = 0.45, .density = 1.05, .bark = rgb(0x6c5646),
     .spring = leaves_between(0x4f6247, 0x5d6b4e), .summer = leaves_between(0x485b45, 0x58664d),
     .autumn = leaves_between(0x495944, 0x5c654c)},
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
  return mixed(between(habit.summer), between(habit.autumn), random.uniform(-0.1, 1.9));
}

}  // namespace spokecity
