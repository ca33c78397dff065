#include "planner/fixed_wing/pose_graph.h"

#include <algorithm>
#include <queue>

namespace spokecity {
namespace {

struct PoseEdge {
  double promise = 0;  ///< No way to the targets by this edge is shorter.
  int from = 0;
  int to = 0;
  bool measured = false;  ///< As a curve, and not as a straight line.

  bool operator<(const PoseEdge& other) const {
    return std::tie(other.promise, other.from, other.to) < std::tie(promise, from, to);
  }
};

}  // namespace

std::vector<Link> join_poses(const PoseGraph& graph, const Motions& motions, Joining joining) {
  Route poses = graph.sources;
  const int first_between = static_cast<int>(poses.size());
  poses.insert(poses.end(), graph.between.begin(), graph.between.end());
  const int first_target = static_cast<int>(poses.size());
  poses.insert(poses.end(), graph.targets.begin(), graph.targets.end());
  const int count = static_cast<int>(poses.size());
  const auto distance = [&](int from, int to) {
    return (poses[to].position - poses[from].position).norm();
  };

  std::vector<double> lengths = graph.source_lengths;
  lengths.resize(count, std::numeric_limits<double>::infinity());
  std::vector<int> previous(count, -1);
  std::priority_queue<PoseEdge> edges;
  const auto leave = [&](int from) {
    for (int to = first_between; to < count; ++to) {
      if (previous[to] >= 0 || (to < first_target && distance(from, to) == 0)) continue;
      edges.push({lengths[from] + distance(from, to) + distance(to, count - 1), from, to});
    }
  };
  for (int source = 0; source < first_between; ++source) {
    if (std::isfinite(lengths[source])) leave(source);
  }

  std::vector<Link> links(graph.targets.size());
  std::size_t wanted = joining == Joining::nearest_target ? 1 : links.size();
  while (wanted > 0 && !edges.empty()) {
    const auto [promise, from, to, measured] = edges.top();
    edges.pop();
    if (previous[to] >= 0) continue;
    const double left = distance(to, count - 1);
    if (!measured) {
      edges.push({lengths[from] + motions.length(poses[from], poses[to]) + left, from, to, true});
      continue;
    }
    if (joining != Joining::without_obstacles && !motions.is_clear(poses[from], poses[to]))
      continue;
    lengths[to] = promise - left;
    previous[to] = from;
    if (to < first_target) {
      leave(to);
      continue;
    }
    Link& link = links[to - first_target];
    link.length = lengths[to];
    for (int pose = to; pose >= 0; pose = previous[pose]) {
      link.route.push_back(poses[pose]);
      link.source = pose;
    }
    std::ranges::reverse(link.route);
    --wanted;
  }
  return links;
}

const Link& shortest_of(const std::vector<Link>& links) {
  return *std::ranges::min_element(links, {}, &Link::length);
}

Route fan_at(const Waypoint& stop, int count) {
  Route fan{stop};
  for (int i = 0; i < count && std::isnan(stop.rotation); ++i) {
    fan.push_back({stop.position, wrap_angle(2 * pi * i / count)});
  }
  return fan;
}

}  // namespace spokecity
