#pragma once

#include <optional>

#include "sim/contact/touched.h"
#include "world/prism_view.h"

namespace spokecity {

struct RayHit {
  double distance = 0;
  Touched object;
  const Solid* solid = nullptr;  ///< If it is one.
};

/// The ground and the solids, indexed for what a simulation asks many times a second: short rays,
/// and what is near a body. It never changes, and answers are exact.
class Surroundings {
 public:
  Surroundings(Terrain terrain, std::vector<Solid> solids);

  const Terrain& terrain() const { return terrain_; }
  const std::vector<Solid>& solids() const { return solids_; }

  /// The ground's greatest rise for each metre.
  double steepest() const { return whole_ground_.steepest; }

  /// `direction` is of unit length, and `range` is finite.
  std::optional<RayHit> cast(const Vec3& origin, const Vec3& direction, double range) const;

  /// Never more than the distance to the ground.
  double free_of_ground(const Vec3& point) const;

  /// Never more than the distance to anything. It looks for solids only within `reach`.
  double free_distance(const Vec3& point, double reach) const;

  /// The numbers of the solids whose boxes meet the box, ascending.
  void find_solids(const Box3& box, std::vector<std::uint32_t>& numbers) const;

  /// The corners of the ground's triangles under a box.
  void find_ground(const Box2& box, std::vector<std::array<Vec2, 3>>& triangles) const;

 private:
  /// A point is on the inner side of an edge where `outward . point <= offset`.
  struct Side {
    Vec2 outward;
    double offset = 0;
  };

  /// A solid as rays meet it. One that is not convex has no sides.
  struct Shape {
    TopPlane top;
    double bottom = 0;
    Touched object;
    std::uint32_t first_side = 0;
    std::uint32_t side_count = 0;
  };

  /// A solid of a cell, with a cylinder round it, measured from the grid's corner. Rays wait mostly
  /// on memory, so most are turned away by this alone.
  struct Member {
    std::uint32_t number = 0;
    float east = 0;
    float north = 0;
    float radius = 0;
    float bottom = 0;
    float top = 0;
  };

  struct GroundLimits {
    double steepest = 0;
    double highest = 0;
  };

  struct Cell {
    std::uint32_t first = 0;  ///< Among the members. The next cell's is the end.
    float top = -INFINITY;
  };

  template <typename Visit>
  void for_each_cell_under(const Box2& box, Visit visit) const;
  std::optional<double> cast_at_ground(const Vec3& origin, const Vec3& direction,
                                       double range) const;
  std::span<const Member> members_of(std::size_t cell) const {
    return {members_.data() + cells_[cell].first, members_.data() + cells_[cell + 1].first};
  }
  void add_shape(const Solid& solid);
  Member member_for(std::uint32_t number) const;
  std::optional<double> entry_into(std::uint32_t number, const Vec3& origin, const Vec3& direction,
                                   double range) const;
  void cast_in_cell(std::size_t cell, const Vec3& origin, const Vec3& direction, double& range,
                    std::optional<RayHit>& hit) const;

  Terrain terrain_;
  std::vector<Solid> solids_;
  std::vector<Box3> boxes_;
  std::vector<Shape> shapes_;
  std::vector<Side> sides_;
  /// Far mountains would slow every ray in the city, so the terrain's bounds have their own limits.
  Box2 near_bounds_;
  GroundLimits near_ground_;
  GroundLimits whole_ground_;

  Box3 bounds_;  ///< Of the solids. The grid starts at its south-west corner.
  double spacing_ = 0;
  Eigen::Array2i counts_{0, 0};
  std::vector<Cell> cells_;
  std::vector<Member> members_;
};

}  // namespace spokecity
