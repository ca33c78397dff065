#pragma once

#include <optional>
#include <unordered_map>

#include "planner/airspace/airspace.h"
#include "planner/under/rim.h"

namespace spokecity {

/// A point to fly to on the way past an obstacle. It need not be clear: trying it finds out what
/// else is in the way.
struct Detour {
  enum class Kind { end, beside, onto, off, into, out_of, over_rim, under_rim, ground, ceiling };

  Vec3 point;
  Kind kind = Kind::end;
  std::size_t solid = 0;
  std::size_t vertex = 0;  ///< Of the solid's rim, for `beside`.
  bool pinned = true;      ///< Whether something sets its height.
};

/// The first solid in the way of a segment.
struct SolidInTheWay {
  std::size_t number = 0;
  Stretch inside;  ///< Of the segment, within the solid's rim.
};

/// Proposes ways past whatever blocks a straight line: beside it, over it and under it.
class Detours {
 public:
  /// `airspace` must outlive it.
  Detours(const Airspace& airspace, Vec3 goal);

  /// For a segment that is not clear: the first solid, unless the ground or the ceiling comes
  /// sooner. In that case it adds the detours for those.
  std::optional<SolidInTheWay> trace(const Vec3& from, const Detour& to,
                                     std::vector<Detour>& detours) const;

  /// Over and under the solid, without leaving the segment's vertical plane.
  void add_in_plane(const Vec3& from, const Detour& to, const SolidInTheWay& blocker,
                    std::vector<Detour>& detours) const;

  /// Past each corner at which a line from `from` touches the solid's rim.
  void add_beside(const Vec3& from, std::size_t solid, std::vector<Detour>& detours);

  /// Places on the rim to get from above the solid to below it, or back, however narrow the shaft.
  void add_round_rim(const Vec3& from, std::size_t solid, std::vector<Detour>& detours);

  /// The other end of the climb that starts at one of those.
  Detour across_rim(const Detour& detour) const;

  /// Whether the segment has one end under the solid and the other higher, or the reverse, so that
  /// the way may lie round any part of its rim.
  bool parts_levels(const Vec3& from, const Vec3& to, const SolidInTheWay& blocker);

 private:
  /// The ends of a straight piece of a rim, with nothing else in the way of a climb past the solid.
  using Shaft = std::pair<Vec2, Vec2>;

  /// What has been worked out about a solid.
  struct Known {
    std::vector<RimVertex> vertices;
    bool off_the_ground = false;
    std::optional<std::vector<Shaft>> shafts;
  };

  Known& known(std::size_t solid);
  std::vector<Shaft> shafts_of(const Solid& solid) const;
  double height_under(const Solid& solid) const;
  double height_over(const Solid& solid, const Vec2& a, const Vec2& b) const;
  HeightRange heights_over_ground(const Vec2& place) const;
  bool add_past_ground(const Vec3& from, const Detour& to, const Stretch& part,
                       std::vector<Detour>& detours) const;

  const Airspace& airspace_;
  const std::vector<Solid>& solids_;
  double clearance_;
  ClearanceVolume volume_;
  Vec3 goal_;
  std::unordered_map<std::size_t, Known> known_;
};

}  // namespace spokecity
