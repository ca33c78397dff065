#include "world/meshing/trees/tree_models.h"

#include <algorithm>
#include <span>

#include "world/meshing/trees/tree_growth.h"
#include "world/solids.h"

namespace spokecity {
namespace {

constexpr std::uint32_t shapes_per_species = 3;
constexpr std::uint32_t leaf_covers = 3;

/// A model's trunk is this share of its solid's radius, which leaves room for the solid's flat
/// sides and for a crown that is a little wider than the model's.
constexpr double trunk_fill = 0.68;

struct TreeLevelPlan {
  std::size_t sprays;
  std::size_t limbs;  ///< The thickest ones are drawn.
  std::uint32_t trunk_sides;
  double error;  ///< For a crown of 4 m radius.
};

constexpr std::array<TreeLevelPlan, 4> tree_level_plans{
    {{4200, 130, 7, 0}, {1040, 24, 4, 0.08}, {220, 5, 3, 0.45}, {34, 1, 3, 1.4}}};

/// The room within a tree's solids, however it is turned, and the radius of its trunk's solid.
std::pair<CrownRoom, double> room_within(const Tree& tree, const Terrain& terrain) {
  const std::vector<Solid> solids = solids_of(tree, terrain);
  const double ground = solids[1].top.height - tree.height;
  return {{solids[1].bottom - ground, tree.height, tree.radius * std::cos(pi / 8)},
          (solids[0].footprint.outer[0] - tree.position).norm()};
}

std::pair<CrownRoom, double> room_within(const TreeHabit& habit) {
  static const Terrain level;
  return room_within({.height = habit.height, .radius = habit.radius, .kind = habit.kind}, level);
}

/// One spray that covers about as much as a group does, and is as bright. Leaves grow both ways
/// and twigs mostly wider.
Spray merged_spray(std::span<const Spray> group, bool twigs) {
  // It lies as one member does, picked whatever their order.
  Spray merged = std::ranges::min(
      group, {}, [](const Spray& spray) { return std::sin(1e4 * spray.center.z()); });
  const double own_area = merged.along.cross(merged.across).norm();
  Spray sum{Vec3::Zero(), {}, {}, Vec3::Zero(), Vec3::Zero()};
  double area = 0;
  for (const Spray& spray : group) {
    sum.center += spray.center;
    sum.normal += spray.normal;
    sum.shade += spray.shade;
    area += spray.along.cross(spray.across).norm();
  }
  const auto count = static_cast<double>(group.size());
  // The members of a larger group hide more of each other.
  const double growth = area / own_area * std::pow(count, twigs ? -0.03 : -0.05);
  const double longer = std::pow(growth, twigs ? 0.25 : 0.5);
  merged.along *= longer;
  merged.across *= growth / longer;
  merged.center = sum.center / count;
  merged.normal = (sum.normal / count + 0.2 * merged.normal).normalized();
  merged.shade = sum.shade / count;
  return merged;
}

/// Splits the sprays into `count` groups of neighbours, as a k-d tree does, and merges each.
void merge_sprays(std::span<Spray> sprays, std::size_t count, bool twigs,
                  std::vector<Spray>& merged) {
  if (count >= sprays.size()) {
    merged.insert(merged.end(), sprays.begin(), sprays.end());
    return;
  }
  if (count == 1) return merged.push_back(merged_spray(sprays, twigs));
  Box3 box;
  for (const Spray& spray : sprays) box.extend(spray.center);
  int axis = 0;
  box.sizes().maxCoeff(&axis);
  const std::size_t split = sprays.size() * (count / 2) / count;
  std::ranges::nth_element(sprays, sprays.begin() + static_cast<std::ptrdiff_t>(split), {},
                           [axis](const Spray& spray) { return spray.center[axis]; });
  merge_sprays(sprays.first(split), count / 2, twigs, merged);
  merge_sprays(sprays.subspan(split), count - count / 2, twigs, merged);
}

void add_tree_vertex(const Vec3& position, const Vec3& normal, Color color, Finish finish,
                     Mesh& mesh) {
  mesh.vertices.push_back({position.cast<float>(), normal.cast<float>(), {0, 0}, color, finish});
}

void add_spray(const Spray& spray, const CrownRoom& room, Color color, Finish finish, Mesh& mesh) {
  const Vec3 base = spray.center - spray.along / 3;
  std::array<Vec3, 3> corners{room.holding(base - spray.across / 2),
                              room.holding(base + spray.across / 2),
                              room.holding(base + spray.along)};
  const Vec3 facing = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  if (facing.squaredNorm() < 1e-12) return;
  if (facing.dot(spray.normal) < 0) std::swap(corners[0], corners[1]);
  const Color own{shaded(color, spray.shade.x()).red, shaded(color, spray.shade.y()).green,
                  shaded(color, spray.shade.z()).blue};
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  add_tree_vertex(corners[0], spray.normal, shaded(own, 0.86), finish, mesh);
  add_tree_vertex(corners[1], spray.normal, shaded(own, 0.96), finish, mesh);
  add_tree_vertex(corners[2], spray.normal, shaded(own, 1.06), finish, mesh);
  mesh.triangles.push_back({first, first + 1, first + 2});
}

/// An open tube from a joint's parent to the joint. All but the lowest are held within the crown.
void add_tree_limb(const GrownTree& tree, std::size_t joint, std::uint32_t sides,
                   const CrownRoom& room, Color bark, Mesh& mesh) {
  const TreeJoint& tip = tree.joints[joint];
  const TreeJoint& root = tree.joints[tip.parent];
  const Vec3 axis = tip.on_trunk ? Vec3(0, 0, 1) : (tip.position - root.position).normalized();
  const Vec3 one = axis.unitOrthogonal();
  const Vec3 other = axis.cross(one);
  const double root_radius = tip.on_trunk ? root.radius : std::min(root.radius, 1.3 * tip.radius);
  // Near at hand the bole is cut into rings, whose shades mottle its bark.
  const std::uint32_t rings = joint == 1 && sides > 4 ? 12 : 1;
  Random random(joint, "bark");
  for (std::uint32_t ring = 0; ring <= rings; ++ring) {
    const double share = static_cast<double>(ring) / rings;
    const Vec3 middle = root.position + share * (tip.position - root.position);
    const double radius = std::lerp(root_radius, tip.radius, std::sqrt(share));
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (std::uint32_t side = 0; side < sides; ++side) {
      const Vec2 turn = rotation_vector(2 * pi * side / sides);
      const Vec3 normal = turn.x() * one + turn.y() * other;
      const Vec3 point = middle + radius * normal;
      add_tree_vertex(joint == 1 ? point : room.holding(point), normal,
                      shaded(bark, 1.05 - 0.55 * std::pow(random.uniform(), 3)), Finish::matt,
                      mesh);
      if (ring == 0) continue;
      const std::uint32_t here = first + side;
      const std::uint32_t next = first + (side + 1) % sides;
      mesh.triangles.push_back({here - sides, next - sides, next});
      mesh.triangles.push_back({here - sides, next, here});
    }
  }
}

/// The variant counts shapes, then covers, then halvings of the trunk's radius.
Model build_tree_model(std::string_view name, std::uint32_t variant) {
  const TreeHabit& habit = *std::ranges::find(tree_habits(), name, &TreeHabit::name);
  const auto cover = static_cast<LeafCover>(variant / shapes_per_species % leaf_covers);
  const auto halvings = static_cast<int>(variant / shapes_per_species / leaf_covers);
  const auto [room, trunk_room] = room_within(habit);
  GrownTree tree = grow_tree(habit, room, std::ldexp(trunk_fill * trunk_room, -halvings), cover,
                             static_cast<int>(tree_level_plans[0].sprays),
                             Random(variant % shapes_per_species, name));
  std::vector<std::size_t> limbs(tree.joints.size() - 1);
  std::ranges::generate(limbs, [joint = std::size_t{0}]() mutable { return ++joint; });
  std::ranges::stable_sort(limbs, {}, [&](std::size_t i) { return -tree.joints[i].radius; });

  const bool bare = cover == LeafCover::bare;
  const Color twig = mixed(habit.bark, rgb(0x62584e), 0.75);
  Model model;
  model.levels.reserve(tree_level_plans.size());
  for (const TreeLevelPlan& plan : tree_level_plans) {
    // Without leaves the wood is most of what shows, so it takes some of their triangles.
    const std::size_t traded = bare && plan.error > 0 ? plan.sprays / 14 : 0;
    Mesh mesh;
    for (std::size_t i = 0; i < std::min(plan.limbs + traded, limbs.size()); ++i) {
      const std::uint32_t sides = tree.joints[limbs[i]].on_trunk ? plan.trunk_sides : 3;
      add_tree_limb(tree, limbs[i], sides, room, habit.bark, mesh);
    }
    std::vector<Spray> sprays;
    merge_sprays(tree.sprays, plan.sprays - 6 * traded, bare, sprays);
    for (const Spray& spray : sprays) {
      add_spray(spray, room, bare ? twig : Color{}, bare ? Finish::matt : Finish::leaf, mesh);
    }
    mesh.labels.assign(mesh.triangles.size(), {SemanticClass::tree, 0});
    model.levels.push_back({std::move(mesh), plan.error * std::min(habit.radius / 4, 1.0)});
  }
  return model;
}

LeafCover leaf_cover_in(Season season, TreeKind kind) {
  if (kind == TreeKind::conifer || season == Season::summer) return LeafCover::full;
  return season == Season::winter ? LeafCover::bare : LeafCover::thin;
}

}  // namespace

Instance tree_instance(const Tree& tree, const Terrain& terrain, Season season) {
  const TreeHabit& habit = habit_of(tree);
  const double wider = tree.radius / habit.radius;
  // Widening a crown widens its trunk, which must stay within the trunk's five-sided solid.
  const double excess = wider * trunk_fill * room_within(habit).second /
                        (room_within(tree, terrain).second * std::cos(pi / 5));
  const auto halvings = static_cast<std::uint32_t>(std::max(std::ceil(std::log2(excess)), 0.0));
  Random random(tree.id, "tree model");
  const auto shape = static_cast<std::uint32_t>(random.next() % shapes_per_species);
  const auto cover = static_cast<std::uint32_t>(leaf_cover_in(season, tree.kind));
  Instance instance{
      .model = {habit.name, shape + shapes_per_species * (cover + leaf_covers * halvings),
                build_tree_model},
      .label = {SemanticClass::tree, tree.id},
      .tint = leaf_color_of(tree, season)};
  instance.world_from_model.translate(terrain.point_at(tree.position))
      .rotate(Eigen::AngleAxisd(random.uniform(0, 2 * pi), Vec3::UnitZ()))
      .scale(Vec3(wider, wider, tree.height / habit.height));
  return instance;
}

}  // namespace spokecity
