#pragma once

#include "citygen/blocks/blocks.h"
#include "citygen/blocks/site.h"
#include "world/base/random.h"

namespace spokecity {

/// Plants one block's trees, each with its whole crown clear of buildings and walls.
class TreePlanter {
 public:
  /// `built` holds the block's buildings and paths, and receives the trees.
  TreePlanter(const Site& site, City& built);

  /// On the kerb side of the pavement, clear of junctions, with crowns that a bus passes under.
  void line_street(const BlockSide& side, Random& random);

  /// One tree off the streets, if there is room.
  void plant(const Vec2& place, Random& random);

  /// In clumps over a ring, at about one for each `area_each` square metres.
  void scatter(const Ring& ring, double area_each, Random& random);

 private:
  void add(const Tree& tree);

  const Site& site_;
  std::vector<Tree>& trees_;
  KeepOuts taken_;
};

}  // namespace spokecity
