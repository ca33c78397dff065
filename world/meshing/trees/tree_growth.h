#pragma once

#include <vector>

#include "world/base/random.h"
#include "world/meshing/trees/species.h"

// Grows one tree of a species, standing at the origin: its wood, and the leaves or twigs on it.
namespace spokecity {

/// A joint in the wood. A limb runs to it from its parent, which comes earlier.
struct TreeJoint {
  Vec3 position{0, 0, 0};
  std::size_t parent = 0;
  double radius = 0;
  bool on_trunk = false;
};

/// A spray of leaves, or a twig, as one triangle.
struct Spray {
  Vec3 center{0, 0, 0};
  Vec3 along{1, 0, 0};   ///< From the middle of its base to its tip.
  Vec3 across{0, 1, 0};  ///< Its base.
  Vec3 normal{0, 0, 1};  ///< What it is shaded by: out from its clump and from the crown.
  Vec3 shade{1, 1, 1};   ///< Red, green and blue, from 0 to 1.
};

enum class LeafCover { full, thin, bare };

struct GrownTree {
  std::vector<TreeJoint> joints;  ///< The first is the foot, and its own parent.
  std::vector<Spray> sprays;
};

/// The heights and the radius of the upright cylinder that a crown stays in.
struct CrownRoom {
  double bottom = 0;
  double top = 0;
  double radius = 0;

  /// The nearest point that is inside.
  Vec3 holding(const Vec3& point) const;
};

/// Equal streams give the same wood under every cover.
GrownTree grow_tree(const TreeHabit& habit, const CrownRoom& room, double trunk_radius,
                    LeafCover cover, int sprays, Random random);

}  // namespace spokecity
