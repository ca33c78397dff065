#pragma once

#include <cstdint>
#include <vector>

#include "planner/obstacles/clearance_volume.h"
#include "world/geometry/stretch.h"

namespace spokecity {

/// A box on the ground and everything below a height over it, rounded outward.
struct Column {
  float west = 0;
  float south = 0;
  float east = 0;
  float north = 0;
  float top = 0;

  static Column holding(const Box2& box, double top);
};

/// A segment made ready to be tried against many columns.
class ColumnProbe {
 public:
  ColumnProbe(const Vec3& a, const Vec3& b)
      : start_(a),
        climb_(b.z() - a.z()),
        per_east_(inverse_of(b.x() - a.x())),
        per_north_(inverse_of(b.y() - a.y())) {}

  /// False only if nothing in the column can be within reach.
  bool nears(const Column& column, const ClearanceVolume& reach) const {
    const double across = reach.across + 1e-6;
    const double west = (column.west - across - start_.x()) * per_east_;
    const double east = (column.east + across - start_.x()) * per_east_;
    const double south = (column.south - across - start_.y()) * per_north_;
    const double north = (column.north + across - start_.y()) * per_north_;
    const Stretch over{std::max(std::max(std::min(west, east), std::min(south, north)), 0.0),
                       std::min(std::min(std::max(west, east), std::max(south, north)), 1.0)};
    return !over.empty() && over.least(start_.z(), climb_) < column.top + reach.below;
  }

 private:
  static double inverse_of(double change) { return std::abs(change) < 1e-30 ? 1e30 : 1 / change; }

  Vec3 start_;
  double climb_;
  double per_east_;
  double per_north_;
};

/// A bounding-volume hierarchy of columns.
class ColumnTree {
 public:
  ColumnTree() = default;
  explicit ColumnTree(const std::vector<Column>& columns);

  /// Calls `visit(number)` for the columns that the probe nears until it returns true, and says
  /// whether it did. `visit` may shrink `reach` on the way.
  template <typename Visit>
  bool any_near(const ColumnProbe& probe, const ClearanceVolume& reach, Visit&& visit) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      if (!probe.nears(node.column, reach)) {
        at = node.after;
        continue;
      }
      if (node.after == ++at && visit(node.number)) return true;
    }
    return false;
  }

 private:
  /// Stored depth first, so that a search needs no stack.
  struct Node {
    Column column;
    std::uint32_t after = 0;   ///< The first node that is not beneath this one.
    std::uint32_t number = 0;  ///< Of a leaf's column.
  };
  struct Item;

  void build(Item* first, Item* last, std::uint32_t at, const std::vector<Column>& columns);

  std::vector<Node> nodes_;
};

}  // namespace spokecity
