#include "world/meshing/trees/tree_models.h"

#include <gmock/gmock.h>

#include <map>

#include "pipeline/cities/appearance.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/meshing/city_mesher.h"
#include "world/meshing/trees/species.h"
#include "world/solids.h"

namespace spokecity {
namespace {

Tree usual_tree(TreeSpecies species) {
  const TreeHabit& habit = habit_of(species);
  return {1, 0, {0, 0}, habit.height, habit.radius, habit.kind, species};
}

Model model_in(Season season, TreeSpecies species) {
  return build_model(tree_instance(usual_tree(species), Terrain(), season).model);
}

/// What parallel rays see of a mesh, from above or from the side.
struct CrownView {
  double area = 0;
  double brightness = 0;
  double gaps = 0;  ///< The share of rays that pass, between the first and last hit of each row.
};

CrownView view_of_crown(const Mesh& mesh, bool from_above) {
  constexpr double step = 0.2;
  std::map<int, std::map<int, std::pair<double, double>>> nearest;
  for (const auto& triangle : mesh.triangles) {
    Ring shadow;
    double depth = 0;
    for (const std::uint32_t corner : triangle) {
      const float* at = mesh.vertices[corner].position.data();
      shadow.emplace_back(at[0] / step, at[from_above ? 1 : 2] / step);
      depth += at[from_above ? 2 : 1];
    }
    const Box2 box = bounds_of(shadow);
    for (int y = static_cast<int>(std::ceil(box.min().y())); y <= box.max().y(); ++y) {
      for (int x = static_cast<int>(std::ceil(box.min().x())); x <= box.max().x(); ++x) {
        if (!contains(shadow, Vec2(x, y))) continue;
        const std::pair<double, double> hit(depth, mesh.vertices[triangle[0]].color.green);
        auto& kept = nearest[y].try_emplace(x, hit).first->second;
        kept = std::max(kept, hit);
      }
    }
  }
  double hits = 0;
  double spanned = 0;
  double light = 0;
  for (const auto& [y, row] : nearest) {
    hits += static_cast<double>(row.size());
    spanned += row.rbegin()->first - row.begin()->first + 1;
    for (const auto& [x, hit] : row) light += hit.second;
  }
  return {hits * step * step, light / hits, 1 - hits / spanned};
}

TEST(TreeModels, EveryLevelOfAnyTreeLiesWithinItsSolids) {
  const Terrain terrain = sloping_terrain({0.2, 0.1}, 100, 50);
  Random random(1, "trees");
  for (Id id = 1; id <= 30; ++id) {
    Tree tree{id, 0, {random.uniform(-50, 50), 7}, random.uniform(1, 35)};
    tree.radius = tree.height * (id % 5 == 0 ? random.uniform(0.02, 3) : random.uniform(0.2, 0.5));
    tree.species = static_cast<TreeSpecies>(id % 10);
    tree.kind = id > 20 ? TreeKind::conifer : habit_of(tree.species).kind;
    const Instance instance = tree_instance(tree, terrain, static_cast<Season>(id % 4));
    const std::vector<Solid> solids = solids_of(tree, terrain);
    double highest = 0;
    for (const ModelLevel& level : build_model(instance.model).levels) {
      // The wood comes first, and a sample of the leaves is enough.
      for (std::size_t i = 0; i < level.mesh.vertices.size(); i += i < 100 ? 1 : 23) {
        const Vec3 point =
            instance.world_from_model * level.mesh.vertices[i].position.cast<double>();
        const Solid& solid = solids[point.z() > solids[1].bottom - 1e-4 ? 1 : 0];
        ASSERT_LT(distance_to(solid.footprint, plan_of(point)), 1e-4) << id;
        ASSERT_GT(point.z(), solids[0].bottom) << id;
        highest = std::max(highest, point.z());
      }
    }
    EXPECT_LT(highest, solids[1].top.height + 1e-4) << id;
    EXPECT_GT(highest, solids[1].top.height - 0.12 * tree.height) << id;
  }
}

TEST(TreeModels, CrownsHaveGapsAndKeepTheirSizeAndBrightnessFromLevelToLevel) {
  constexpr std::array<std::size_t, 4> most_triangles{5400, 1300, 260, 40};
  for (std::size_t species = 0; species < tree_species_names.size(); ++species) {
    SCOPED_TRACE(tree_species_names[species]);
    const Model model = model_in(Season::summer, static_cast<TreeSpecies>(species));
    ASSERT_EQ(model.levels.size(), 4U);
    for (const bool from_above : {true, false}) {
      const CrownView finest = view_of_crown(model.levels[0].mesh, from_above);
      // From above, a ray runs the whole length of a poplar.
      EXPECT_GT(finest.gaps, from_above ? 0.015 : 0.03);
      EXPECT_LT(finest.gaps, 0.45);
      for (std::size_t level = 0; level < 4; ++level) {
        const CrownView view = view_of_crown(model.levels[level].mesh, from_above);
        EXPECT_LE(model.levels[level].mesh.triangles.size(), most_triangles[level]);
        EXPECT_NEAR(view.area / finest.area, 1, level < 3 ? 0.25 : 0.3) << level;
        EXPECT_NEAR(view.brightness / finest.brightness, 1, 0.08) << level;
      }
    }
  }
}

TEST(TreeModels, BroadleavesBlossomTurnAndFallWhileConifersStayGreen) {
  const auto cover = [](Season season, TreeSpecies species) {
    return view_of_crown(model_in(season, species).levels[0].mesh, false).area;
  };
  EXPECT_LT(cover(Season::winter, TreeSpecies::oak), 0.6 * cover(Season::summer, TreeSpecies::oak));
  EXPECT_EQ(cover(Season::winter, TreeSpecies::pine), cover(Season::summer, TreeSpecies::pine));
  const Model bare = model_in(Season::winter, TreeSpecies::lime);
  EXPECT_EQ(std::ranges::count(bare.levels[0].mesh.vertices, Finish::leaf, &Vertex::finish), 0);

  const auto share_of_red = [](Season season, TreeSpecies species) {
    Tree tree = usual_tree(species);
    double red = 0;
    for (tree.id = 1; tree.id <= 100; ++tree.id) {
      const Color tint = tree_instance(tree, Terrain(), season).tint;
      red += tint.red > tint.green ? 0.01 : 0;
    }
    return red;
  };
  EXPECT_EQ(share_of_red(Season::summer, TreeSpecies::maple), 0);
  EXPECT_EQ(share_of_red(Season::autumn, TreeSpecies::spruce), 0);
  EXPECT_NEAR(share_of_red(Season::autumn, TreeSpecies::maple), 0.8, 0.19);
  EXPECT_GT(share_of_red(Season::spring, TreeSpecies::cherry), 0.99);
}

TEST(TreeModels, FullDetailHasInstancesInPlaceOfMeshes) {
  World world = sampler_world();
  const TextureCatalogue catalogue = load_catalogue();
  for (const CityDetail detail : {CityDetail::plain, CityDetail::full}) {
    world.city.detail = detail;
    const CityMesher mesher(world, catalogue);
    std::size_t instances = 0;
    bool baked = false;
    for (const Tile& tile : mesher.tiles()) {
      instances += mesher.instances(tile).size();
      for (const Mesh& mesh : mesher.build(tile, Detail::reduced)) {
        baked = baked || mesh.labels[0].semantic == SemanticClass::tree;
      }
    }
    EXPECT_EQ(instances, detail == CityDetail::full ? world.city.trees.size() : 0);
    EXPECT_EQ(baked, detail == CityDetail::plain);
  }
}

}  // namespace
}  // namespace spokecity
