#pragma once

#include <array>

#include "planner/airspace/airspace.h"
#include "planner/routes/route.h"

namespace spokecity {

/// What separates two places.
struct Barrier {
  std::vector<Obstacle> obstacles;  ///< Those that make the most of it first.
  bool reaches_edge = false;        ///< Of the area.
  bool tight = false;               ///< It may have a gap, but none with 10 cm to spare.
};

/// Decides whether two places are joined in plan, by flooding a k-d tree whose cells are each
/// proved to be all passable or all impassable. Cells in doubt are split until the answer is the
/// same whichever they are, or until they are 5 cm across.
class Flood {
 public:
  Flood(const Airspace& airspace, const Vec3& start, const Vec3& goal);

  /// Works on up to about so many cells, and says whether it has decided. It keeps what it has
  /// learnt of them, so it can be called again with more.
  bool decide(std::size_t cells);

  /// Once decided: a clear but roundabout route, or else the barrier.
  const Route& route() const { return route_; }
  const Barrier& barrier() const { return barrier_; }

 private:
  enum class State : std::uint8_t { untested, passable, impassable, in_doubt };
  enum class Outcome { joined, apart, unfinished };

  struct Cell {
    Box2 box;
    int children = 0;  ///< The first of two; 0 before it is split.
    State state = State::untested;
    std::uint32_t front = 0;  ///< The last that reached it, or stopped at it.
    int previous = -1;
  };

  /// The flood from one end.
  struct Front {
    std::uint32_t number = 0;
    std::vector<std::pair<double, int>> queue;
    std::vector<int> shore;  ///< The cells that stopped it.
  };

  State state_of(const Box2& box) const;
  void collect(int cell, const Box2& box, std::vector<int>& found);
  std::vector<int> cells_touching(const Box2& box);
  Outcome spread(bool hopeful, std::size_t& cells);
  Polyline track_through(int from_start, int from_goal) const;
  void name_barrier(const Front& front, const Vec2& beyond);

  const Airspace* airspace_;
  std::array<Vec3, 2> ends_;
  std::vector<Cell> cells_;
  double finest_;  ///< Cells in doubt are split down to this size, for now.
  std::uint32_t fronts_ = 0;
  Polyline track_;
  Route route_;
  Barrier barrier_;
};

}  // namespace spokecity
