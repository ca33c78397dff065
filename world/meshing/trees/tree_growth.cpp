#include "world/meshing/trees/tree_growth.h"

#include <algorithm>
#include <limits>

#include "world/base/noise.h"

namespace spokecity {
namespace {

/// An ellipsoid of leaves at the end of a branch.
struct LeafClump {
  Vec3 center;
  Eigen::Matrix3d axes;
  double share = 1;  ///< Of the tree's leaves, against the other clumps'.
  std::size_t joint = 0;
};

Vec3 any_direction(Random& random) {
  const double up = random.uniform(-1, 1);
  return at_height(std::sqrt(1 - up * up) * rotation_vector(random.uniform(0, 2 * pi)), up);
}

/// The crown's radius over its greatest, at a share of its height.
double crown_profile(const TreeHabit& habit, double level) {
  if (level < habit.belly) return 0.62 + 0.38 * std::sin(pi / 2 * level / habit.belly);
  const double above = std::min((level - habit.belly) / (1 - habit.belly), 1.0);
  return std::pow(1 - std::pow(above, habit.fullness), 1 / habit.fullness);
}

/// A golden spiral spreads clumps evenly over the crown, and noise dents it.
std::vector<LeafClump> spread_clumps(const TreeHabit& habit, const CrownRoom& room,
                                     Random& random) {
  const std::uint64_t dents = random.next();
  std::vector<LeafClump> clumps;
  clumps.reserve(habit.clumps);
  for (int i = 0; i < habit.clumps; ++i) {
    const double rank = (i + random.uniform()) / habit.clumps;
    const double level = habit.whorled ? 1 - std::pow(1 - rank, 0.68) : std::pow(rank, 0.85);
    const Vec2 outward = rotation_vector(2.4 * i + random.uniform(-0.45, 0.45));
    const double dent = gradient_noise(dents, outward.x() + 3 * level, outward.y() - 2 * level);
    const double shortfall = std::clamp(random.uniform(-0.2, 0.9) + 1.6 * dent, 0.0, 1.5);
    const double reach = room.radius * crown_profile(habit, level) * (1 - habit.ragged * shortfall);
    double size = habit.clump_size * random.uniform(0.68, 1.25);
    if (habit.whorled) size *= 1.15 - 0.8 * level;
    const double length = habit.whorled ? std::max(0.48 * reach, size) : size;
    const double depth = size * habit.clump_depth;
    const bool inner = !habit.whorled && i % 7 == 3;
    const double out = std::max(reach - 0.8 * length, 0.0) * (inner ? 0.4 : 1);
    const double up = std::lerp(room.bottom + depth + (habit.whorled ? 0.3 * length : 0),
                                room.top - 0.7 * depth, level);
    Eigen::Matrix3d axes;
    axes << length * at_height(outward, habit.whorled ? 0.6 * level - 0.4 : -0.15),
        size * at_height(left_of(outward), 0), Vec3(0, 0, depth);
    clumps.push_back({at_height(out * outward, up), axes, size * length});
  }
  return clumps;
}

/// Straight up to the crown, and wandering a little within it.
std::vector<TreeJoint> grow_trunk(const TreeHabit& habit, const CrownRoom& room, Random& random) {
  std::vector<TreeJoint> joints{{{0, 0, -0.012 * room.top}, 0, 0, true},
                                {{0, 0, room.bottom + 0.004 * room.top}, 0, 0, true}};
  const int steps = 1 + static_cast<int>(habit.leader * 8);
  const double rise = habit.leader * (room.top - room.bottom) / steps;
  joints.reserve(2 + steps + 2 * static_cast<std::size_t>(habit.clumps));
  for (int step = 0; step < steps; ++step) {
    const Vec2 sway = plan_of(any_direction(random)) * (habit.whorled ? 0.02 : 0.16);
    joints.push_back(
        {joints.back().position + rise * at_height(sway, 1), joints.size() - 1, 0, true});
  }
  return joints;
}

/// Joins a clump to the wood that is near it and below it, by a branch with one bend.
void grow_branch(const TreeHabit& habit, LeafClump& clump, std::vector<TreeJoint>& joints,
                 Random& random) {
  std::size_t parent = 1;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 1; i < joints.size() && (joints[i].on_trunk || !habit.whorled); ++i) {
    const Vec3 step = clump.center - joints[i].position;
    const double sinking = habit.whorled ? 0 : std::max(0.6 * plan_of(step).norm() - step.z(), 0.0);
    const double cost = step.norm() + 1.2 * sinking + 0.25 * plan_of(joints[i].position).norm();
    if (cost >= least) continue;
    least = cost;
    parent = i;
  }
  const Vec3 from = joints[parent].position;
  if (!habit.whorled) {
    const Vec3 step = clump.center - from;
    const Vec3 bend = step.norm() * (0.1 * any_direction(random) - Vec3(0, 0, 0.07));
    joints.push_back({from + step / 2 + bend, parent});
    parent = joints.size() - 1;
  }
  joints.push_back({clump.center, parent});
  clump.joint = joints.size() - 1;
}

/// The pipe model: a limb's cross-section is about the sum of those that it carries.
void thicken_wood(std::vector<TreeJoint>& joints, double trunk_radius) {
  std::vector<double> tips(joints.size());
  for (std::size_t i = joints.size() - 1; i > 0; --i) {
    tips[i] = std::max(tips[i], 1.0);
    tips[joints[i].parent] += tips[i];
  }
  for (std::size_t i = 0; i < joints.size(); ++i) {
    joints[i].radius = trunk_radius * (i == 0 ? 1 : 0.82) * std::pow(tips[i] / tips[0], 0.48);
  }
}

void add_clump_leaves(const TreeHabit& habit, const CrownRoom& room, const LeafClump& clump,
                      int count, double area, double patchiness, Random& random,
                      std::vector<Spray>& sprays) {
  const Vec3 heart(0, 0, std::lerp(room.bottom, room.top, 0.3));
  const double warmth = patchiness * random.uniform(-1, 1);
  const Vec3 cast = Vec3(1 + warmth, 1, 1 - 0.6 * std::abs(warmth)) * random.uniform(0.88, 1.02);
  const double slender = habit.kind == TreeKind::conifer ? 1.5 : 1.1;
  for (int i = 0; i < count; ++i) {
    // Leaves seek the light: most are on the top and the outside of their clump.
    const Vec3 outward = (clump.center - heart).normalized();
    const Vec3 side = (any_direction(random) + 0.3 * outward + Vec3(0, 0, 0.25)).normalized();
    const double stray = random.chance(0.08) ? 1.35 : 1;
    const double depth = stray * std::sqrt(random.uniform(0.15, 1.1));
    const Vec3 center = clump.center + clump.axes * (depth * side);
    const Vec3 lean = (0.6 * side + 0.6 * outward + Vec3(0, 0, 0.5)).normalized();
    const Vec3 facing = (lean + 0.95 * any_direction(random)).normalized();
    const Vec3 pointing = any_direction(random) + (habit.whorled ? 1.5 : 0) * clump.axes.col(0);
    const Vec3 across = facing.cross(pointing).normalized();
    const double size = std::sqrt(2 * area) * random.uniform(0.7, 1.27);
    const double level = std::clamp((center.z() - room.bottom) / (room.top - room.bottom), 0., 1.);
    const double out = plan_of(center).norm() / (room.radius * crown_profile(habit, level) + 0.1);
    const double exposure = std::min(std::max(out, level * level), 1.0);
    const double light =
        (0.58 + 0.32 * exposure + 0.13 * side.z() * depth) * random.uniform(0.92, 1.08);
    sprays.push_back({center, across.cross(facing) * (size * slender), across * (size / slender),
                      (lean + 0.45 * facing).normalized(), cast * light});
  }
}

/// Each twig sprouts from the branch or from an earlier twig.
void add_clump_twigs(const LeafClump& clump, const Vec3& branch_start, int count, Random& random,
                     std::vector<Spray>& sprays) {
  const std::size_t first = sprays.size();
  const double size = clump.axes.colwise().norm().mean();
  const Vec3 growth = (clump.center - branch_start).normalized();
  for (int i = 0; i < count; ++i) {
    Vec3 root = branch_start + random.uniform(0.2, 1) * (clump.center - branch_start);
    Vec3 course = 0.6 * growth;
    const bool shoot = i < count / 6 + 1;
    if (!shoot) {
      const Spray& stem = sprays[first + random.integer(0, count / 6)];
      root = stem.center + random.uniform(-0.2, 0.45) * stem.along;
      course = stem.along.normalized();
    }
    course = (course + any_direction(random) + Vec3(0, 0, 0.3)).normalized();
    const Vec3 along = course * (size * (shoot ? 1.3 : 0.7) * random.uniform(0.7, 1.2));
    const Vec3 across = course.cross(any_direction(random)).normalized();
    const Vec3 normal = (root - Vec3(0, 0, branch_start.z() - size)).normalized();
    sprays.push_back({root + along / 3, along, across * (size * (shoot ? 0.045 : 0.028)), normal,
                      Vec3::Constant(random.uniform(0.8, 1))});
  }
}

}  // namespace

Vec3 CrownRoom::holding(const Vec3& point) const {
  const Vec2 plan = plan_of(point);
  return at_height(plan * (radius / std::max(plan.norm(), radius)),
                   std::clamp(point.z(), bottom, top));
}

GrownTree grow_tree(const TreeHabit& habit, const CrownRoom& room, double trunk_radius,
                    LeafCover cover, int sprays, Random random) {
  GrownTree tree{grow_trunk(habit, room, random)};
  std::vector<LeafClump> clumps = spread_clumps(habit, room, random);
  std::ranges::stable_sort(clumps, {}, [&](const LeafClump& clump) {
    return plan_of(clump.center).norm() + 0.5 * clump.center.z();
  });
  double shares = 0;
  for (LeafClump& clump : clumps) {
    grow_branch(habit, clump, tree.joints, random);
    shares += clump.share;
  }
  thicken_wood(tree.joints, trunk_radius);

  const double depth = room.top - room.bottom;
  const double surface = pi * room.radius * (habit.whorled ? depth : 1.35 * depth + room.radius);
  const bool thin = cover == LeafCover::thin;
  const double area = habit.density * surface * (thin ? 0.72 : 1) / sprays;
  tree.sprays.reserve(sprays);
  for (const LeafClump& clump : clumps) {
    const int count = static_cast<int>(sprays * clump.share / shares);
    if (cover == LeafCover::bare) {
      const Vec3& start = tree.joints[tree.joints[clump.joint].parent].position;
      add_clump_twigs(clump, start, count, random, tree.sprays);
    } else {
      add_clump_leaves(habit, room, clump, count, area, thin ? 0.1 : 0.05, random, tree.sprays);
    }
  }
  return tree;
}

}  // namespace spokecity
