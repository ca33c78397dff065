#include "tests/planner/shortest_path_judges.h"

#include <queue>
#include <unordered_map>

#include "planner/routes/tightening.h"

namespace spokecity {
namespace {

/// The corners of polygons drawn round the clearance of all that reaches up to a level.
struct VisibilityCorner {
  Vec2 place{0, 0};
  Vec2 before{0, 0};  ///< To its neighbours.
  Vec2 after{0, 0};
};

std::vector<VisibilityCorner> visibility_corners(const Airspace& airspace, double up) {
  const double clearance = airspace.rules().clearance;
  std::vector<VisibilityCorner> corners;
  const auto add_ring = [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const double in = rotation_of(ring[i] - ring[(i + ring.size() - 1) % ring.size()]);
      const double turn = wrap_angle(rotation_of(ring[(i + 1) % ring.size()] - ring[i]) - in);
      const int count = static_cast<int>(std::ceil(turn / radians(15.1)));
      for (int k = 0; k < count; ++k) {
        const double step = turn / count;
        const Vec2 place = ring[i] + (clearance + 1e-4) / std::cos(step / 2) *
                                         rotation_vector(in + (k + 0.5) * step - pi / 2);
        if (!airspace.is_clear(at_height(place, up), at_height(place, up))) continue;
        corners.push_back(
            {place, -rotation_vector(in + k * step), rotation_vector(in + (k + 1) * step)});
      }
    }
  };
  for (const Solid& solid : airspace.obstacles().solids()) {
    if (solid.highest() <= up - clearance) continue;
    const TopPlane& top = solid.top;
    if (top.gradient.isZero()) {
      add_ring(solid.footprint.outer);
      for (const Ring& hole : solid.footprint.holes) add_ring(hole);
    } else {
      const double rise = (up - clearance - top.height) / top.gradient.squaredNorm();
      add_ring(clip_left_of(solid.footprint.outer, top.anchor + rise * top.gradient,
                            -left_of(top.gradient)));
    }
  }
  return corners;
}

class LatticeJudge {
 public:
  LatticeJudge(const Airspace& airspace, double spacing) : motions_(airspace), spacing_(spacing) {}

  double length(const Vec3& start, const Vec3& goal, double longest) {
    nodes_.clear();
    queue_ = {};
    goal_ = goal;
    longest_ = longest;
    Node first{.place = start, .reached = 0, .done = true};
    const double depth = motions_.airspace().band_at(plan_of(start)).high - start.z();
    first.cell = (at_height(plan_of(start), depth) / spacing_).array().round().cast<int>();
    for_each_neighbour(first, [&](Node& next) {
      if (sees(first, next.place)) offer(next, first);
    });
    while (!queue_.empty()) {
      Node& node = *queue_.top().second;
      queue_.pop();
      if (node.done || !settle(node)) continue;
      if ((node.place - goal).norm() < 3 * spacing_ && sees(node, goal)) return tightened(node);
      for_each_neighbour(node, [&](Node& next) { offer(next, *node.parent); });
    }
    return HUGE_VAL;
  }

 private:
  struct Node {
    Eigen::Array3i cell{0, 0, 0};
    Vec3 place{0, 0, 0};
    double reached = HUGE_VAL;
    const Node* parent = nullptr;
    bool clear = true;
    bool done = false;
  };

  bool sees(const Node& node, const Vec3& place) const {
    return motions_.airspace().is_clear(node.place, place);
  }

  template <typename Visit>
  void for_each_neighbour(const Node& node, Visit visit) {
    for (int i = 0; i < 27; ++i) {
      const Eigen::Array3i cell = node.cell + Eigen::Array3i(i % 3, i / 3 % 3, i / 9) - 1;
      const auto [entry, added] =
          nodes_.try_emplace((cell.x() * (1LL << 21) + cell.y()) * (1LL << 21) + cell.z());
      Node& next = entry->second;
      if (added) {
        const Vec2 place = cell.head<2>().cast<double>() * spacing_;
        const double ceiling = motions_.airspace().band_at(place).high;
        next = {cell, at_height(place, ceiling - (cell.z() + 0.1) * spacing_)};
        next.clear = sees(next, next.place);
      }
      if (next.clear) visit(next);
    }
  }

  void offer(Node& node, const Node& parent) {
    const double reached = parent.reached + (node.place - parent.place).norm();
    const double promise = reached + (goal_ - node.place).norm();
    if (node.done || reached >= node.reached - 1e-9 || promise > longest_) return;
    node.reached = reached;
    node.parent = &parent;
    queue_.emplace(-promise, &node);
  }

  /// Falls back on the best neighbour if the node cannot see the parent that it was offered.
  bool settle(Node& node) {
    if (node.parent == nullptr) return false;
    if (!sees(*node.parent, node.place)) {
      node.reached = HUGE_VAL;
      node.parent = nullptr;
      for_each_neighbour(node, [&](const Node& other) {
        const double reached = other.reached + (other.place - node.place).norm();
        if (!other.done || reached >= node.reached || !sees(other, node.place)) return;
        node.reached = reached;
        node.parent = &other;
      });
    }
    node.done = node.parent != nullptr;
    return node.done;
  }

  double tightened(const Node& last) const {
    Route route{{goal_}};
    for (const Node* node = &last; node != nullptr; node = node->parent) {
      route.push_back({node->place});
    }
    Random random(1, "lattice");
    tighten(route, motions_, random, 1000);
    return motions_.length(route);
  }

  Motions motions_;
  double spacing_;
  Vec3 goal_{0, 0, 0};
  double longest_ = 0;
  std::unordered_map<std::int64_t, Node> nodes_;
  std::priority_queue<std::pair<double, Node*>, std::vector<std::pair<double, Node*>>,
                      decltype([](const auto& a, const auto& b) { return a.first < b.first; })>
      queue_;
};

}  // namespace

double level_optimum(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                     double longest) {
  std::vector<VisibilityCorner> corners = visibility_corners(airspace, start.z());
  const auto left = [&](const VisibilityCorner& at) { return (at.place - plan_of(goal)).norm(); };
  std::erase_if(corners, [&](const VisibilityCorner& at) {
    return (at.place - plan_of(start)).norm() + left(at) > longest;
  });
  corners.insert(corners.begin(), {{plan_of(start)}, {plan_of(goal)}});
  std::vector<double> reached(corners.size(), HUGE_VAL);
  std::priority_queue<std::pair<double, std::size_t>> queue;
  reached[0] = 0;
  for (queue.emplace(-left(corners[0]), 0); !queue.empty() && queue.top().second != 1;) {
    const auto [promise, from] = queue.top();
    queue.pop();
    if (-promise > reached[from] + left(corners[from])) continue;
    for (std::size_t to = 1; to < corners.size(); ++to) {
      const Vec2 way = corners[to].place - corners[from].place;
      const auto cuts = [&](const VisibilityCorner& at) {
        return cross(way, at.before) * cross(way, at.after) < -1e-6;
      };
      if (cuts(corners[from]) || cuts(corners[to])) continue;
      const double length = reached[from] + way.norm();
      if (length >= reached[to] - 1e-9 || length + left(corners[to]) > longest ||
          !airspace.is_clear(at_height(corners[from].place, start.z()),
                             at_height(corners[to].place, start.z()))) {
        continue;
      }
      reached[to] = length;
      queue.emplace(-(length + left(corners[to])), to);
    }
  }
  return reached[1];
}

double lattice_length(const Airspace& airspace, const Vec3& start, const Vec3& goal, double spacing,
                      double longest) {
  return LatticeJudge(airspace, spacing).length(start, goal, longest);
}

}  // namespace spokecity
