#include "formats/import/osm_rings.h"

#include <algorithm>
#include <map>

namespace spokecity {
namespace {

using OsmChain = std::vector<OsmNode>;

/// Equal for two references to one node.
std::array<std::int64_t, 2> osm_joint_of(const OsmNode& node) {
  if (node.is_placed()) return {node.longitude, node.latitude};
  return {OsmNode::nowhere, node.id};
}

Polyline placed_points_of(const OsmChain& chain) {
  Polyline points;
  for (const OsmNode& node : chain) {
    if (node.is_placed()) points.push_back(node.place());
  }
  return points;
}

/// Ways joined end to end for as long as they meet.
std::vector<OsmChain> joined_osm_ways(const std::vector<const OsmChain*>& ways) {
  std::multimap<std::array<std::int64_t, 2>, std::size_t> ends;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    if (is_closed_way(*ways[i])) continue;
    ends.emplace(osm_joint_of(ways[i]->front()), i);
    ends.emplace(osm_joint_of(ways[i]->back()), i);
  }
  std::vector<bool> used(ways.size());
  const auto extend = [&](OsmChain& chain) {
    while (!is_closed_way(chain)) {
      const auto found = ends.find(osm_joint_of(chain.back()));
      if (found == ends.end()) return;
      const auto [joint, next] = *found;
      ends.erase(found);
      if (used[next]) continue;
      used[next] = true;
      const OsmChain& way = *ways[next];
      if (osm_joint_of(way.front()) == joint) {
        chain.insert(chain.end(), way.begin() + 1, way.end());
      } else {
        chain.insert(chain.end(), way.rbegin() + 1, way.rend());
      }
    }
  };
  std::vector<OsmChain> chains;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    if (used[i]) continue;
    used[i] = true;
    OsmChain& chain = chains.emplace_back(*ways[i]);
    extend(chain);
    if (is_closed_way(chain)) continue;
    std::ranges::reverse(chain);
    extend(chain);
  }
  return chains;
}

/// Each line goes on to the nearest loose end, until that is its own start.
std::vector<Ring> rings_across_gaps(std::vector<Polyline> lines) {
  std::vector<Ring> rings;
  while (!lines.empty()) {
    Ring& ring = rings.emplace_back(std::move(lines.back()));
    lines.pop_back();
    const auto gap = [&](const Vec2& point) { return (point - ring.back()).norm(); };
    const auto gap_to = [&](const Polyline& line) {
      return std::min(gap(line.front()), gap(line.back()));
    };
    while (!lines.empty()) {
      const auto next = std::ranges::min_element(lines, {}, gap_to);
      if (ring.size() > 2 && gap(ring.front()) < gap_to(*next)) break;
      if (gap(next->back()) < gap(next->front())) std::ranges::reverse(*next);
      ring.insert(ring.end(), next->begin(), next->end());
      lines.erase(next);
    }
  }
  return rings;
}

/// By a vote of a few corners, as rings may touch.
bool is_ring_within(const Ring& inner, const Ring& outer) {
  const std::size_t step = inner.size() / 8 + 1;
  int votes = 0;
  for (std::size_t i = 0; i < inner.size(); i += step) votes += contains(outer, inner[i]) ? 1 : -1;
  return votes >= 0;
}

struct OsmRing {
  Ring points;
  std::string_view role;
  double area = std::abs(signed_area(points));
};

/// Roles are often missing or wrong, so where a ring lies counts for more.
void nest_osm_rings(std::vector<OsmRing> rings, MapFeature& feature) {
  std::ranges::stable_sort(rings, std::greater{}, &OsmRing::area);
  std::vector<Box2> boxes;
  for (OsmRing& ring : rings) {
    const Box2 box = bounds_of(ring.points);
    const auto holds = [&](const Ring& outer) { return is_ring_within(ring.points, outer); };
    Polygon* owner = nullptr;
    for (std::size_t i = boxes.size(); i-- > 0 && owner == nullptr;) {
      Polygon& polygon = feature.polygons[i];
      if (boxes[i].intersects(box) && holds(polygon.outer)) owner = &polygon;
    }
    if (owner != nullptr && (ring.role == "inner" ||
                             (ring.role.empty() && std::ranges::none_of(owner->holes, holds)))) {
      owner->holes.push_back(std::move(ring.points));
    } else if (ring.role != "inner" || !feature.is_cut_off) {
      boxes.push_back(box);
      feature.polygons.push_back({std::move(ring.points)});
    }
  }
}

}  // namespace

bool is_closed_way(const std::vector<OsmNode>& nodes) {
  if (nodes.size() < 3 || (!nodes[0].is_placed() && nodes[0].id == 0)) return false;
  return osm_joint_of(nodes.front()) == osm_joint_of(nodes.back());
}

void shape_osm_way(const std::vector<OsmNode>& nodes, bool as_area, MapFeature& feature) {
  feature.is_cut_off = nodes.empty() || !std::ranges::all_of(nodes, &OsmNode::is_placed);
  if (as_area) {
    Ring ring = placed_points_of(nodes);
    if (ring.size() >= 3) feature.polygons.push_back({std::move(ring)});
    return;
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!nodes[i].is_placed()) continue;
    if (i == 0 || !nodes[i - 1].is_placed()) feature.lines.emplace_back();
    feature.lines.back().push_back(nodes[i].place());
  }
  std::erase_if(feature.lines, [](const Polyline& line) { return line.size() < 2; });
}

void shape_osm_multipolygon(const std::vector<OsmMember>& members, MapFeature& feature) {
  std::vector<OsmRing> rings;
  std::vector<Polyline> loose;
  feature.is_cut_off = members.empty();
  for (const bool inner : {false, true}) {
    std::vector<const OsmChain*> ways;
    std::string_view role = inner ? "inner" : "outer";
    for (const OsmMember& member : members) {
      if ((member.role == "inner") != inner) continue;
      if (member.role.empty()) role = "";
      if (member.nodes.size() >= 2) ways.push_back(&member.nodes);
      feature.is_cut_off |=
          member.nodes.empty() || !std::ranges::all_of(member.nodes, &OsmNode::is_placed);
    }
    for (const OsmChain& chain : joined_osm_ways(ways)) {
      Polyline points = placed_points_of(chain);
      if (!is_closed_way(chain)) {
        feature.is_cut_off = true;
        if (!inner && !points.empty()) loose.push_back(std::move(points));
      } else if (points.size() >= 3) {
        rings.push_back({std::move(points), role});
      }
    }
  }
  if (is_built(feature.kind)) {
    for (Ring& ring : rings_across_gaps(std::move(loose))) {
      if (ring.size() >= 3) rings.push_back({std::move(ring), "outer"});
    }
  }
  nest_osm_rings(std::move(rings), feature);
}

}  // namespace spokecity
