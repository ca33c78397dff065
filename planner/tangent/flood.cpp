#include "planner/tangent/flood.h"

#include <map>

#include "planner/tangent/profile.h"

namespace spokecity {
namespace {

/// A path with 10 cm to spare passes only cells of this size that can be proved passable.
constexpr double finest_flood_cell = 0.05;

double half_diagonal(const Box2& box) {
  return box.diagonal().norm() / 2;
}

}  // namespace

Flood::Flood(const Airspace& airspace, const Vec3& start, const Vec3& goal)
    : airspace_(&airspace),
      ends_{start, goal},
      cells_{{airspace.area()}},
      finest_(std::max(airspace.rules().clearance, 4.0)) {}

/// What is within the clearance of some point of the cell is within the clearance and half its
/// diagonal of its middle. What is within the clearance less that is within it of every point.
Flood::State Flood::state_of(const Box2& box) const {
  const double clearance = airspace_->rules().clearance;
  const double half = half_diagonal(box);
  const HeightRange ceiling = airspace_->ceiling_over(box);
  const auto is_held = [&](double up, double across, double below) {
    const Vec3 point = at_height(box.center(), up);
    return airspace_->obstacles().any_within(point, point, {across, below});
  };
  if (!is_held(ceiling.low, clearance + half, clearance - 1e-10)) return State::passable;
  const double least = clearance - clearance_tolerance;
  return half < least && is_held(ceiling.high, least - half, least) ? State::impassable
                                                                    : State::in_doubt;
}

void Flood::collect(int cell, const Box2& box, std::vector<int>& found) {
  const Box2 whole = cells_[cell].box;
  if (!whole.intersects(box)) return;
  if (cells_[cell].state == State::untested) cells_[cell].state = state_of(whole);
  int axis = 0;
  if (cells_[cell].state != State::in_doubt || whole.sizes().maxCoeff(&axis) <= finest_) {
    found.push_back(cell);
    return;
  }
  if (cells_[cell].children == 0) {
    cells_[cell].children = static_cast<int>(cells_.size());
    cells_.push_back({whole});
    cells_.back().box.max()[axis] = whole.center()[axis];
    cells_.push_back({whole});
    cells_.back().box.min()[axis] = whole.center()[axis];
  }
  collect(cells_[cell].children, box, found);
  collect(cells_[cell].children + 1, box, found);
}

std::vector<int> Flood::cells_touching(const Box2& box) {
  std::vector<int> found;
  collect(0, box, found);
  return found;
}

Polyline Flood::track_through(int from_start, int from_goal) const {
  std::vector<int> chain;
  for (int cell = from_start; cell >= 0; cell = cells_[cell].previous) chain.push_back(cell);
  std::ranges::reverse(chain);
  for (int cell = from_goal; cell >= 0; cell = cells_[cell].previous) chain.push_back(cell);
  Polyline track{plan_of(ends_[0])};
  for (std::size_t i = 1; i < chain.size(); ++i) {
    track.emplace_back(cells_[chain[i - 1]].box.intersection(cells_[chain[i]].box).center());
  }
  track.push_back(plan_of(ends_[1]));
  return track;
}

/// Floods from both ends in turn, so that the work is bounded by the smaller side. A hopeful flood
/// passes the cells in doubt.
Flood::Outcome Flood::spread(bool hopeful, std::size_t& cells) {
  std::array<Front, 2> fronts{{{fronts_ + 1}, {fronts_ + 2}}};
  fronts_ += 2;
  const auto can_pass = [&](const Cell& cell) {
    if (cell.state != State::in_doubt) return cell.state == State::passable;
    // An end may be right at the clearance.
    return hopeful || std::ranges::any_of(ends_, [&](const Vec3& end) {
             return cell.box.exteriorDistance(plan_of(end)) <= finest_;
           });
  };
  const auto reach = [&](int side, int from, const Box2& box) {
    Front& front = fronts[side];
    for (const int number : cells_touching(box)) {
      Cell& cell = cells_[number];
      if (cell.front == front.number) continue;
      if (!can_pass(cell)) {
        front.shore.push_back(number);
      } else if (cell.front == fronts[1 - side].number) {
        track_ = side == 0 ? track_through(from, number) : track_through(number, from);
        return true;
      } else {
        cell.previous = from;
        front.queue.emplace_back(-cell.box.exteriorDistance(plan_of(ends_[1 - side])), number);
        std::ranges::push_heap(front.queue);
      }
      cell.front = front.number;
    }
    return false;
  };
  if (reach(0, -1, Box2(plan_of(ends_[0]))) || reach(1, -1, Box2(plan_of(ends_[1])))) {
    return Outcome::joined;
  }
  for (int side = 0; cells > 0; side = 1 - side, --cells) {
    Front& front = fronts[side];
    if (front.queue.empty()) {
      name_barrier(front, plan_of(ends_[1 - side]));
      return Outcome::apart;
    }
    std::ranges::pop_heap(front.queue);
    const int cell = front.queue.back().second;
    front.queue.pop_back();
    if (reach(side, cell, Box2(cells_[cell].box))) return Outcome::joined;
  }
  return Outcome::unfinished;
}

/// The shore has islands too. The barrier is the stretch of it that comes nearest to the other end.
void Flood::name_barrier(const Front& front, const Vec2& beyond) {
  barrier_ = {};
  if (front.shore.empty()) return;
  const std::uint32_t unvisited = ++fronts_;
  for (const int cell : front.shore) cells_[cell].front = unvisited;
  std::vector<int> stretch{std::ranges::min(
      front.shore, {}, [&](int cell) { return cells_[cell].box.exteriorDistance(beyond); })};
  std::map<std::pair<ObstacleKind, Id>, int> shares;
  const Box2 inland = grown(airspace_->area(), -1e-6);
  const std::size_t stride = 1 + front.shore.size() / 5000;
  for (std::size_t i = 0; i < stretch.size(); ++i) {
    const Box2 box = cells_[stretch[i]].box;
    barrier_.reaches_edge |= !inland.contains(box);
    if (i % stride == 0) {
      const double margin = cells_[stretch[i]].state == State::in_doubt ? half_diagonal(box) : 0;
      const Obstacle obstacle =
          airspace_->obstacles()
              .lowest_clear(box.center(), airspace_->rules().clearance + margin)
              .second;
      ++shares[{obstacle.kind, obstacle.id}];
    }
    for (const int cell : cells_touching(box)) {
      if (cells_[cell].front != unvisited) continue;
      cells_[cell].front = 0;
      stretch.push_back(cell);
    }
  }
  for (const auto& [obstacle, share] : shares) {
    barrier_.obstacles.push_back({obstacle.first, obstacle.second});
  }
  std::ranges::stable_sort(barrier_.obstacles, std::greater{}, [&](const Obstacle& obstacle) {
    return shares[{obstacle.kind, obstacle.id}];
  });
}

bool Flood::decide(std::size_t cells) {
  while (true) {
    // Larger cells than the clearance cannot be proved impassable.
    if (finest_ <= airspace_->rules().clearance) {
      const Outcome hopeful = spread(true, cells);
      if (hopeful != Outcome::joined) return hopeful == Outcome::apart;
    }
    const Outcome careful = spread(false, cells);
    if (careful == Outcome::unfinished) return false;
    if (careful == Outcome::joined) {
      route_ = route_along(*airspace_, track_, ends_[0].z(), ends_[1].z());
      if (!route_.empty()) return true;
    }
    if (finest_ <= finest_flood_cell) {
      barrier_.tight = true;
      return true;
    }
    finest_ = std::max(finest_ / 2, finest_flood_cell);
  }
}

}  // namespace spokecity
