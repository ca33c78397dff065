#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "planner/obstacles/column_tree.h"
#include "planner/obstacles/prism.h"
#include "world/far_ground.h"
#include "world/no_fly_zone.h"
#include "world/path.h"
#include "world/solids.h"

namespace spokecity {

/// `no_data` is where a surface model has none, or ends.
enum class ObstacleKind { building, tree, wall, ground, zone, no_data, deck, prop };
inline constexpr Names<8> obstacle_kind_names{"building", "tree",    "wall", "ground",
                                              "zone",     "no-data", "deck", "prop"};

struct Obstacle {
  ObstacleKind kind = ObstacleKind::ground;
  Id id = 0;  ///< An object's id, or a zone's number from 1; otherwise 0.

  bool operator==(const Obstacle&) const = default;
};

/// Where a path meets an obstacle, or comes nearest to one.
struct Encounter {
  Obstacle obstacle;
  Vec3 point{0, 0, 0};      ///< On the path.
  std::size_t segment = 0;  ///< From the path's point of this number to the next.
  double fraction = 0;      ///< Of that segment.
  double clearance = 0;
};

/// Clearances are reported to this many metres, and one that falls short by less is kept.
inline constexpr double clearance_tolerance = 1e-6;

/// All that can be hit, and exact tests against it: the solids and the terrain's triangles
/// themselves, with no grid and no sampling. Tests are thread-safe and do not allocate.
///
/// A path has clearance c if, from each of its points, all ground and solids within c horizontally
/// are c or more below. So under a tree's crown there is no clearance, but no collision either.
/// With `pass_under`, what is c or more above does not count.
class Obstacles {
 public:
  /// Keeps no reference to the world.
  explicit Obstacles(const World& world, const NoFlyZones& zones = {});

  /// A surface model: each cell is level, and one that is not a number is of any height.
  explicit Obstacles(Grid surface, const NoFlyZones& zones = {});

  /// A copy that lacks some of `solids()`, given by their numbers, ascending. None is a zone.
  Obstacles without(std::span<const std::size_t> numbers) const;

  /// Where the segment or path first is inside a solid or a zone, or under the ground.
  std::optional<Encounter> first_collision(const Vec3& a, const Vec3& b) const;
  std::optional<Encounter> first_collision(const Path& path) const;

  /// A segment that collides keeps none, not even 0.
  bool keeps_clearance(const Vec3& a, const Vec3& b, double clearance,
                       bool pass_under = false) const;

  /// Of a path with at least one point. It is 0 for one that collides.
  Encounter least_clearance(const Path& path, bool pass_under = false) const;

  /// Whether anything is too near any point of the segment.
  bool any_within(const Vec3& a, const Vec3& b, const ClearanceVolume& reach) const;

  /// Visits all that may be too near the segment. `visit` may shrink `reach` on the way. A view
  /// of the ground lasts only for the visit.
  void for_each_prism_near(
      const Vec3& a, const Vec3& b, const ClearanceVolume& reach,
      const std::function<void(const PrismView&, const Obstacle&)>& visit) const;

  /// The numbers among `solids()` of all that are too near the segment. It allocates.
  std::vector<std::size_t> solids_within(const Vec3& a, const Vec3& b,
                                         const ClearanceVolume& reach) const;

  /// The least `up` that has the clearance over everything at a place, and what sets it. It is
  /// above `sky_high` where no height will do.
  std::pair<double, Obstacle> lowest_clear(const Vec2& place, double clearance) const;

  /// Every range of `up` that has the clearance at a place if one may pass under, from the lowest.
  /// The last starts at `lowest_clear` and has no end. It allocates.
  std::vector<HeightRange> clear_heights(const Vec2& place, double clearance) const;

  /// The bare ground, or a surface model's top.
  double ground_at(const Vec2& place) const;

  /// The most that the segment is above the terrain. Unlike the tests above, it allocates.
  double greatest_height(const Vec3& a, const Vec3& b) const;

  /// For messages: `the ground`, `tree 40`, `building 12 "Town Hall"`.
  std::string describe(const Obstacle& obstacle) const;

  /// Level at 0 where there is a surface model instead.
  const Terrain& terrain() const { return terrain_; }
  const std::optional<Grid>& surface() const { return surface_; }

  /// The world's, then one for each zone.
  const std::vector<Solid>& solids() const { return solids_; }
  std::span<const Solid> zones() const { return std::span(solids_).subspan(first_zone_); }

  /// The city's extent without its outskirts, or the surface model's.
  const Box2& extent() const { return extent_; }

  /// Beyond this the ground's height is a guess. Level terrain has no such bounds.
  std::optional<Box2> known_ground() const;

 private:
  void add_zones_and_index(const NoFlyZones& zones);
  void index();
  std::vector<CellBlock> ground_blocks() const;
  Column ground_column(int level, int column, int row) const;

  template <typename Visit>
  bool any_ground_prism(int level, int column, int row, Visit&& visit) const;
  template <typename Visit>
  bool any_prism_near(const Vec3& a, const Vec3& b, const ClearanceVolume& reach,
                      Visit&& visit) const;

  Terrain terrain_;
  std::optional<Grid> surface_;
  std::vector<Solid> solids_;
  Box2 extent_;
  std::size_t first_zone_ = 0;  ///< Among the solids.
  std::vector<std::string> zone_names_;
  City named_;  ///< Only the ids and names of the buildings that have a name.
  using PropName = std::pair<Id, std::string_view>;
  std::vector<PropName> prop_models_;
  std::vector<CellBlock> ground_tiles_;
  ColumnTree tree_;  ///< Of the solids, then the tiles.
};

}  // namespace spokecity
