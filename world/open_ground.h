#pragma once

#include <functional>
#include <optional>

#include "world/geometry/box_index.h"
#include "world/geometry/strip_index.h"
#include "world/solids.h"

namespace spokecity {

/// Finds places on the ground where an aircraft can take off or land.
class OpenGround {
 public:
  /// Keeps both references. `solids` are the world's.
  OpenGround(const World& world, const std::vector<Solid>& solids);

  /// What is within `radius` metres of the point, seen from above, as in "water" or "tree 12"; or
  /// nothing if the ground there is dry and open to the sky.
  std::optional<std::string> obstacle_near(const Vec2& point, double radius) const;

  /// The same question, without the cost of naming the obstacle.
  bool is_open(const Vec2& point, double radius) const;

  /// Whether vehicles may drive within `radius` metres of the point.
  bool near_traffic(const Vec2& point, double radius) const;

 private:
  const Solid* solid_near(const Vec2& point, double radius) const;
  bool near_water(const Vec2& point, double radius) const;

  const World* world_;
  const std::vector<Solid>* solids_;
  BoxIndex solid_index_;
  BoxIndex water_index_;
  StripIndex carriageways_;
};

/// Tries `center`, then points `step` apart on ever wider circles up to `reach` metres from it, and
/// returns the first that `accept` takes. All but `center` are whole centimetres.
std::optional<Vec2> nearest_accepted(const Vec2& center, double step, double reach,
                                     const std::function<bool(const Vec2&)>& accept);

}  // namespace spokecity
