#include "planner/under/detour_search.h"

namespace spokecity {
namespace {

/// Detours of one kind past one solid count as the same within a cube of this side, in metres, if
/// they see each other.
constexpr double same_detour_within = 4;

/// The metres that a second way to a detour must save.
constexpr double worth_another_visit = 0.2;

/// Keys stand for what they are made from: two of 64 bits are all but never the same.
std::uint64_t search_key(std::initializer_list<std::uint64_t> parts) {
  std::uint64_t key = 0;
  for (const std::uint64_t part : parts) {
    key = (key ^ part) * 0x9e3779b97f4a7c15 + 1;
    key ^= key >> 29;
  }
  return key;
}

std::uint64_t cube_key(const Vec3& point, double side) {
  const auto index = [&](int axis) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::floor(point[axis] / side)));
  };
  return search_key({index(0), index(1), index(2)});
}

std::uint64_t detour_key(const Detour& detour) {
  return search_key({static_cast<std::uint64_t>(detour.kind), detour.solid, detour.vertex,
                     cube_key(detour.point, same_detour_within)});
}

}  // namespace

DetourSearch::DetourSearch(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                           double longest, double greed)
    : airspace_(airspace),
      detours_(airspace, goal),
      goal_(goal),
      longest_(longest),
      greed_(greed),
      nodes_{{start}} {
  propose(0, {goal});
}

bool DetourSearch::advance(std::uint64_t lines) {
  for (; lines > 0 && route_.empty() && !lines_.empty(); --lines) {
    const Line line = lines_.top();
    lines_.pop();
    ++lines_tried_;
    if (airspace_.is_clear(nodes_[line.from].point, line.to.point)) {
      arrive(line.from, line.to);
    } else {
      go_round(line.from, line.to);
    }
  }
  return route_.empty() && !lines_.empty();
}

/// From the start, were the change of height spread evenly since the last anchor.
double DetourSearch::length_if_even(int from, const Vec3& to) const {
  const Node& last = nodes_[from];
  const Node& anchor = nodes_[last.anchor];
  return anchor.length +
         Vec2(last.run + plan_of(to - last.point).norm(), to.z() - anchor.point.z()).norm();
}

/// To be the next in `nodes_`.
DetourSearch::Node DetourSearch::node_after(int parent, const Vec3& point, bool pinned) const {
  const Node& last = nodes_[parent];
  const double length = last.length + (point - last.point).norm();
  if (pinned) return {point, parent, length, static_cast<int>(nodes_.size())};
  return {point, parent, length, last.anchor, last.run + plan_of(point - last.point).norm()};
}

/// Corners get their heights before it is known that a dive or a climb lies ahead. This copies
/// those since the anchor onto one slope to `to`, if that is clear, and gives the last.
int DetourSearch::with_even_slope(int last, const Vec3& to) {
  if (node_after(last, to, true).length - length_if_even(last, to) < worth_another_visit / 2) {
    return last;
  }
  const int anchor = nodes_[last].anchor;
  const double run = nodes_[last].run + plan_of(to - nodes_[last].point).norm();
  Path back{to};
  for (int at = last;; at = nodes_[at].parent) {
    const double share = at == anchor ? 0 : nodes_[at].run / run;
    const Vec3 point =
        at_height(plan_of(nodes_[at].point), std::lerp(nodes_[anchor].point.z(), to.z(), share));
    if (!airspace_.is_clear(point, back.back())) return last;
    if (at == anchor) break;
    back.push_back(point);
  }
  int copy = anchor;
  for (std::size_t i = back.size() - 1; i > 0; --i) {
    nodes_.push_back(node_after(copy, back[i], false));
    copy = static_cast<int>(nodes_.size()) - 1;
  }
  return copy;
}

bool DetourSearch::is_outdone(int from, const Detour& to, double length) const {
  const double whole = length + (goal_ - to.point).norm();
  const auto [first, end] = reached_.equal_range(detour_key(to));
  return std::any_of(first, end, [&](const auto& entry) {
    const Node& other = nodes_[entry.second];
    return entry.second != from &&
           (greed_ > 1 ||
            other.length + (goal_ - other.point).norm() < whole + worth_another_visit) &&
           (other.point == to.point || airspace_.is_clear(other.point, to.point));
  });
}

void DetourSearch::propose(int from, const Detour& to) {
  const double length = length_if_even(from, to.point);
  const double left = (goal_ - to.point).norm();
  if (!(length + left < longest_)) return;
  if (left > 0 && (to.point - nodes_[from].point).norm() < rim_margin / 10) return;
  const std::uint64_t key =
      search_key({static_cast<std::uint64_t>(from), cube_key(to.point, rim_margin / 10)});
  if (left == 0 || proposed_.insert(key).second) lines_.push({length + greed_ * left, from, to});
}

void DetourSearch::arrive(int from, const Detour& to) {
  const bool is_goal = to.point == goal_;
  if (!is_goal && is_outdone(from, to, length_if_even(from, to.point))) return;
  int parent = from;
  while (parent != 0 && airspace_.is_clear(nodes_[nodes_[parent].parent].point, to.point)) {
    parent = nodes_[parent].parent;
  }
  parent = with_even_slope(parent, to.point);
  const Node node = node_after(parent, to.point, to.pinned);
  if (is_goal) {
    route_ = {{goal_}};
    for (int at = parent; at >= 0; at = nodes_[at].parent) route_.push_back({nodes_[at].point});
    std::ranges::reverse(route_);
    return;
  }
  if (is_outdone(from, to, node.length)) return;
  const int number = static_cast<int>(nodes_.size());
  nodes_.push_back(node);
  reached_.emplace(detour_key(to), number);
  propose(number, {goal_});
  if (to.kind == Detour::Kind::under_rim || to.kind == Detour::Kind::over_rim) {
    propose(number, detours_.across_rim(to));
  }
}

void DetourSearch::go_round(int from, const Detour& to) {
  const Vec3 point = nodes_[from].point;
  found_.clear();
  if (const auto blocker = detours_.trace(point, to, found_)) {
    const auto is_first = [&](std::uint64_t way) {
      return proposed_.insert(search_key({way, static_cast<std::uint64_t>(from), blocker->number}))
          .second;
    };
    detours_.add_in_plane(point, to, *blocker, found_);
    if (is_first(1)) detours_.add_beside(point, blocker->number, found_);
    if (detours_.parts_levels(point, to.point, *blocker) && is_first(2)) {
      detours_.add_round_rim(point, blocker->number, found_);
    }
  }
  for (const Detour& detour : found_) propose(from, detour);
}

}  // namespace spokecity
