#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "citygen/detail/add_detail.h"
#include "citygen/detail/planting_ground.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/meshing/trees/species.h"

namespace spokecity {
namespace {

/// A crown starts at three tenths of the height, so a bus passes under a tree of this height.
constexpr double lowest_street_tree = 12;

/// One species for each stand of some 60 m, with strays of the others.
TreeSpecies stand_species(const Vec2& place, TreeKind kind, std::uint64_t seed, Random& random) {
  using enum TreeSpecies;
  constexpr std::array broadleaves{oak,   oak,   oak,   lime,   lime,   maple, maple,
                                   maple, birch, birch, cherry, cherry, plane, poplar};
  constexpr std::array conifers{spruce, spruce, spruce, pine, pine};
  const Vec2 cell = (place + 15 * rotation_vector(random.uniform(0, 2 * pi))) / 60;
  const auto key =
      static_cast<std::uint64_t>(std::llround(cell.x()) * 100003 + std::llround(cell.y()));
  Random stand(seed, "tree stand", key);
  Random& chooser = random.chance(0.6) ? stand : random;
  return kind == TreeKind::conifer ? chooser.pick(conifers) : chooser.pick(broadleaves);
}

/// Sizes a tree as its species grows, at a share of its full height.
void size_as_species(Tree& tree, double growth, double max_height, Random& random) {
  const TreeHabit& habit = habit_of(tree.species);
  const double height = std::min(habit.height * growth, max_height);
  tree.height = std::floor(height * 10) / 10;
  tree.radius = std::floor(height * habit.radius / habit.height * random.uniform(9.2, 11.6)) / 10;
}

/// Of its street's species, moved along the kerb; nothing where the row has a gap.
std::optional<Tree> varied_street_tree(const Tree& planted, const PlantingGround::Kerbside& kerb,
                                       const PlantingGround& ground, const DetailRequest& request) {
  using enum TreeSpecies;
  Random street(request.seed, "street trees", kerb.road);
  Random random(request.seed, "street tree", planted.id);
  Tree tree = planted;
  tree.species = street.pick(std::array{lime, lime, plane, plane, maple, maple, oak});
  if (random.chance(street.uniform(0.04, 0.22))) return std::nullopt;
  const double age = street.uniform();
  if (random.chance(0.1)) tree.species = random.pick(std::array{lime, maple, birch});
  const Vec2 moved = to_millimetre(Vec2(tree.position + random.uniform(-2.6, 2.6) * kerb.along));
  const double growth = std::clamp(age + random.uniform(-0.45, 0.35), 0.0, 1.0);
  const double height = std::min(lowest_street_tree + 4.5 * growth, request.max_height);
  const double radius = (2.9 + 3 * growth) * std::min(habit_of(tree.species).radius / 4.5, 1.0);
  for (const double share : {1.0, 0.8, 0.62}) {
    Tree grown = tree;
    grown.position = moved;
    grown.height = std::floor(std::lerp(lowest_street_tree, height, share * share) * 10) / 10;
    grown.radius = std::floor(radius * share * 10) / 10;
    if (ground.has_room_at_kerb(grown)) return grown;
  }
  return ground.has_room_at_kerb(tree) ? std::optional(tree) : std::nullopt;
}

std::optional<Tree> varied_tree(const Tree& planted, const PlantingGround& ground,
                                const DetailRequest& request) {
  const bool surveyed = request.source == CitySource::imported;
  const auto kerb = ground.kerb_beside(planted.position);
  if (!surveyed && kerb && planted.height >= lowest_street_tree) {
    return varied_street_tree(planted, *kerb, ground, request);
  }
  Random random(request.seed, "tree variety", planted.id);
  Tree tree = planted;
  if (tree.species != TreeSpecies::unnamed) return tree;
  tree.species = stand_species(tree.position, tree.kind, request.seed, random);
  if (!surveyed) {
    Tree resized = tree;
    size_as_species(resized, random.uniform(0.6, 1.35), request.max_height, random);
    if (ground.has_room_for(resized)) return resized;
    if (ground.is_under_deck(tree)) return std::nullopt;
  }
  // It keeps its size, so its species must be one that grows to about that shape.
  const TreeHabit& habit = habit_of(tree.species);
  const double stretch = tree.radius / tree.height * habit.height / habit.radius;
  if (stretch > 1.5 || tree.height > 1.6 * habit.height) {
    tree.species = tree.kind == TreeKind::conifer ? TreeSpecies::pine : TreeSpecies::oak;
  }
  return tree;
}

/// Clumps of trees and shrubs over a park or a garden, among the trees that `standing` holds.
std::vector<Tree> clumps_on(const FlatBuilding& flat, const PlantingGround& ground,
                            const KeepOuts& standing, const DetailRequest& request) {
  const bool park = texture_of(flat) == "park";
  if (!park && texture_of(flat) != "garden") return {};
  const Polygon outline = outline_of(flat.footprint);
  const Box2 box = bounds_of(outline);
  Random random(request.seed, "tree clumps", flat.id);
  std::vector<Tree> trees;
  KeepOuts added;
  const auto clumps = static_cast<int>(std::min(box.volume() / (park ? 240 : 330), 2e4));
  for (int clump = 0; clump < clumps; ++clump) {
    const double east = random.uniform(box.min().x(), box.max().x());
    const Vec2 middle(east, random.uniform(box.min().y(), box.max().y()));
    const double lushness = gradient_noise(request.seed + 5, middle.x() / 70, middle.y() / 70);
    if (!random.chance(park ? 0.9 + 0.6 * lushness : 0.7 + 1.2 * lushness)) continue;
    const bool shrubs = random.chance(park ? 0.3 : 0.5);
    const TreeKind kind = !shrubs && random.chance(0.2) ? TreeKind::conifer : TreeKind::broadleaf;
    Vec2 place = middle;
    for (int left = random.integer(1, shrubs ? 4 : 3); left > 0; --left) {
      Tree tree{.neighborhood = flat.neighborhood, .position = to_millimetre(place), .kind = kind};
      if (!shrubs) tree.species = stand_species(middle, kind, request.seed, random);
      size_as_species(tree, random.uniform(0.5, park || shrubs ? 1.35 : 1), request.max_height,
                      random);
      place += 1.3 * tree.radius * rotation_vector(random.uniform(0, 2 * pi));
      const double core = 0.5 * tree.radius;
      if (tree.radius < 0.5 || !contains(outline, tree.position) ||
          !added.is_clear(tree.position, core) || !standing.is_clear(tree.position, core) ||
          !ground.has_room_for(tree) || !ground.is_uppermost(flat, tree.position)) {
        continue;
      }
      added.add_point(tree.position, core);
      trees.push_back(tree);
    }
  }
  return trees;
}

}  // namespace

void vary_trees(World& world, const DetailRequest& request) {
  City& city = world.city;
  const PlantingGround ground(city);
  std::vector<std::optional<Tree>> varied(city.trees.size());
  tbb::parallel_for(std::size_t{0}, varied.size(), [&](std::size_t i) {
    varied[i] = varied_tree(city.trees[i], ground, request);
  });
  city.trees.clear();
  KeepOuts standing;
  for (const std::optional<Tree>& tree : varied) {
    if (!tree) continue;
    city.trees.push_back(*tree);
    standing.add_point(tree->position, 0.5 * tree->radius);
  }

  std::vector<std::vector<Tree>> clumps(city.flat_buildings.size());
  tbb::parallel_for(std::size_t{0}, clumps.size(), [&](std::size_t i) {
    clumps[i] = clumps_on(city.flat_buildings[i], ground, standing, request);
  });
  for (const auto& trees : clumps) city.trees.insert(city.trees.end(), trees.begin(), trees.end());
}

}  // namespace spokecity
