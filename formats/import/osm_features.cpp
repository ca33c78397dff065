#include "formats/import/osm_features.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "formats/import/osm_rings.h"

namespace spokecity {
namespace {

constexpr std::size_t most_osm_nodes = 50'000'000;

/// How far round the window a way's nearest node may lie, in degrees of latitude: some 5 km.
constexpr double osm_window_margin = 0.045;

bool is_osm_area(const OsmElement& way) {
  const FeatureTags& tags = way.tags;
  if (!is_closed_way(way.nodes) || tags.is_any("area", {"no"})) return false;
  constexpr std::array keys{"building", "building:part", "amenity", "landuse",
                            "leisure",  "natural",       "place"};
  return tags.has("area") || is_solid_structure(tags, true) ||
         std::ranges::any_of(keys, [&](const char* key) { return tags.has(key); }) ||
         tags.is_any("waterway", {"riverbank", "dock"}) || tags.is_any("man_made", {"pier"});
}

FeatureKind kind_of_osm_tags(const FeatureTags& tags, FeatureShape shape) {
  const FeatureKind kind = kind_from_tags(tags, shape);
  return kind != FeatureKind::none ? kind : detail_kind_from_tags(tags, shape);
}

class OsmAssembler {
 public:
  OsmAssembler(const std::string& file, const std::optional<Box2>& window,
               const std::function<void(MapFeature)>& take)
      : file_(file), window_(window), take_(take) {
    if (!window) return;
    const double latitude = std::min(std::abs(window->center().y()), 89.0);
    reach_ = window->sizes() / 2 + osm_window_margin * Vec2(1 / std::cos(radians(latitude)), 1);
  }

  void run(const std::function<void(const OsmHandlers&)>& parse) {
    parse({.node = [&](OsmElement& node) { add_node(node); },
           .relation = [&](OsmElement& relation) { add_relation(relation); }});
    std::ranges::stable_sort(nodes_, {}, &OsmNode::id);
    parse({.way = [&](OsmElement& way) { add_way(way); }});
    if (const auto missing = far_nodes(); !missing.empty()) {
      parse({.node = [&](OsmElement& node) {
        if (!node.is_deleted && missing.contains(node.id)) keep_node(node.node);
      }});
      std::ranges::stable_sort(nodes_, {}, &OsmNode::id);
    }
    for (OsmElement& relation : relations_) finish_relation(relation);
    for (Way& way : ways_) finish_way(way);
  }

 private:
  struct Way {
    OsmElement element;
    bool is_near = false;
    bool is_absorbed = false;  ///< Its tags are those of a multipolygon that has none.
    bool is_repeated = false;  ///< A multipolygon is the same thing, with its holes.
  };

  static FeatureShape shape_of(const OsmElement& way) {
    return is_osm_area(way) ? FeatureShape::area : FeatureShape::line;
  }

  bool is_near(const OsmNode& node) const {
    if (!window_) return true;
    const Vec2 away = node.place() - window_->center();
    return node.is_placed() && std::abs(away.y()) <= reach_.y() &&
           std::abs(std::remainder(away.x(), 360)) <= reach_.x();
  }

  /// Places the nodes that can be, and returns whether any is near.
  bool locate(std::vector<OsmNode>& nodes) const {
    for (OsmNode& node : nodes) {
      if (node.is_placed() || node.id == 0) continue;
      const auto found = std::ranges::lower_bound(nodes_, node.id, {}, &OsmNode::id);
      if (found != nodes_.end() && found->id == node.id) node = *found;
    }
    return !window_ || std::ranges::any_of(nodes, [&](const auto& node) { return is_near(node); });
  }

  Way* way_with(std::int64_t id) {
    const auto found = way_numbers_.find(id);
    return found == way_numbers_.end() ? nullptr : &ways_[found->second];
  }

  void skip(FeatureKind kind, const Message& reason) const {
    if (kind != FeatureKind::none) take_({.kind = kind, .fault = reason});
  }

  Message reason_for_absence(bool is_near) const {
    if (!has_places_) return "the file has no coordinates; end an Overpass query with out geom";
    return is_near ? Message("cut off by the edge of the extract") : Message("outside the city");
  }

  void keep_node(const OsmNode& node) {
    if (node.is_placed()) nodes_.push_back(node);
    if (nodes_.size() <= most_osm_nodes) return;
    throw InputError(
        "{}: it has more than {} nodes, which is the limit; take a part of it with @origin and "
        "@size",
        file_, most_osm_nodes);
  }

  void add_node(OsmElement& node) {
    has_places_ |= node.node.is_placed();
    const bool near = is_near(node.node);
    if (near && !node.is_deleted) keep_node(node.node);
    if (node.tags.empty()) return;
    const FeatureKind kind = kind_of_osm_tags(node.tags, FeatureShape::point);
    if (kind == FeatureKind::none || (near && !tagged_nodes_.insert(node.id).second)) return;
    if (node.is_deleted) return skip(kind, "marked as deleted");
    if (!near || !node.node.is_placed()) return skip(kind, reason_for_absence(near));
    take_({.kind = kind, .tags = std::move(node.tags), .points = {node.node.place()}});
  }

  void add_relation(OsmElement& relation) {
    const FeatureTags& tags = relation.tags;
    const FeatureKind kind = kind_of_osm_tags(tags, FeatureShape::area);
    const bool is_area = tags.is_any("type", {"multipolygon", "boundary"});
    const bool is_bare = tags.is_any("type", {"multipolygon"}) && !names_a_thing(tags);
    const bool wanted =
        is_area ? kind != FeatureKind::none || is_bare || is_raised_site(tags) : is_built(kind);
    if (!wanted || !relation_ids_.insert(relation.id).second) return;
    if (relation.is_deleted) return skip(kind, "marked as deleted");
    if (!is_area && !tags.text("type").empty()) {
      std::erase_if(relation.members, [](const OsmMember& member) {
        return member.role != "outline" && member.role != "outer" && member.role != "inner";
      });
      if (relation.members.empty()) return skip(kind, "a relation that only groups other features");
    }
    std::unordered_set<std::int64_t> listed;
    std::erase_if(relation.members, [&](const OsmMember& member) {
      return member.way != 0 && !listed.insert(member.way).second;
    });
    member_ids_.merge(listed);
    for (const OsmMember& member : relation.members) note_places(member.nodes);
    relations_.push_back(std::move(relation));
  }

  void note_places(const std::vector<OsmNode>& nodes) {
    has_places_ = has_places_ || std::ranges::any_of(nodes, &OsmNode::is_placed);
  }

  void add_way(OsmElement& way) {
    note_places(way.nodes);
    const FeatureKind kind = kind_of_osm_tags(way.tags, shape_of(way));
    if (way.is_deleted) return skip(kind, "marked as deleted");
    const bool is_member = member_ids_.contains(way.id);
    if (kind == FeatureKind::none && !is_member && !is_raised_site(way.tags)) return;
    const bool near = locate(way.nodes);
    if (Way* first = way_with(way.id)) {
      // Overpass prints a way again as a relation's member, with less or with more.
      if (first->element.tags.empty()) first->element.tags = std::move(way.tags);
      if (std::ranges::any_of(way.nodes, &OsmNode::is_placed)) {
        first->element.nodes = std::move(way.nodes);
      }
      first->is_near |= near;
    } else if (near || is_member) {
      way_numbers_[way.id] = ways_.size();
      ways_.push_back({std::move(way), near});
    } else {
      skip(kind, reason_for_absence(false));
    }
  }

  bool is_near(OsmElement& relation) {
    return !window_ || std::ranges::any_of(relation.members, [&](OsmMember& member) {
      const Way* way = way_with(member.way);
      return (way != nullptr && way->is_near) || locate(member.nodes);
    });
  }

  /// Those beyond the window that the ways and relations near it need.
  std::unordered_set<std::int64_t> far_nodes() {
    std::unordered_set<std::int64_t> ids;
    if (!window_) return ids;
    const auto want = [&](const Way& way) {
      for (const OsmNode& node : way.element.nodes) {
        if (!node.is_placed()) ids.insert(node.id);
      }
    };
    for (const Way& way : ways_) {
      if (way.is_near) want(way);
    }
    for (OsmElement& relation : relations_) {
      if (!is_near(relation)) continue;
      for (const OsmMember& member : relation.members) {
        if (const Way* way = way_with(member.way)) want(*way);
      }
    }
    return ids;
  }

  /// Old multipolygons have their tags on the outer ways, and some have them in both places.
  void adopt_outer_tags(OsmElement& relation) {
    std::vector<Way*> outers;
    for (const OsmMember& member : relation.members) {
      Way* way = way_with(member.way);
      const bool may_be_a_hole =
          member.role != "outer" && way != nullptr && way->element.tags.empty();
      if (member.role != "inner" && !may_be_a_hole) outers.push_back(way);
    }
    const bool is_bare = !names_a_thing(relation.tags);
    for (Way* way : outers) {
      if (way == nullptr) continue;
      const OsmElement& outer = way->element;
      const FeatureKind kind = kind_of_osm_tags(outer.tags, shape_of(outer));
      const bool is_outline =
          is_closed_way(outer.nodes) ? outers.size() == 1 && is_osm_area(outer) : is_built(kind);
      if (!is_outline || kind == FeatureKind::none) continue;
      const FeatureKind own = kind_of_osm_tags(relation.tags, FeatureShape::area);
      if (!is_bare && (own != kind || !is_built(kind))) continue;
      relation.tags.add_missing(outer.tags);
      (is_bare ? way->is_absorbed : way->is_repeated) = true;
    }
  }

  void finish(MapFeature feature) const {
    if (!feature.polygons.empty() || !feature.lines.empty()) return take_(std::move(feature));
    skip(feature.kind, feature.is_cut_off ? reason_for_absence(true) : Message("no shape"));
  }

  void finish_relation(OsmElement& relation) {
    adopt_outer_tags(relation);
    const FeatureKind kind = kind_of_osm_tags(relation.tags, FeatureShape::area);
    if (kind == FeatureKind::none && !is_raised_site(relation.tags)) return;
    if (!is_near(relation)) return skip(kind, reason_for_absence(false));
    std::vector<OsmMember> members = std::move(relation.members);
    for (OsmMember& member : members) {
      const Way* way = way_with(member.way);
      if (way != nullptr && member.nodes.empty()) member.nodes = way->element.nodes;
      locate(member.nodes);
    }
    MapFeature feature{.kind = kind, .tags = std::move(relation.tags)};
    shape_osm_multipolygon(members, feature);
    finish(std::move(feature));
  }

  void finish_way(Way& way) {
    OsmElement& element = way.element;
    const FeatureShape shape = shape_of(element);
    const FeatureKind kind = kind_of_osm_tags(element.tags, shape);
    if (way.is_absorbed || (kind == FeatureKind::none && !is_raised_site(element.tags))) return;
    if (way.is_repeated) return skip(kind, "mapped twice, as a way and as a relation");
    if (!way.is_near) return skip(kind, reason_for_absence(false));
    locate(element.nodes);
    MapFeature feature{.kind = kind, .tags = std::move(element.tags)};
    shape_osm_way(element.nodes, shape == FeatureShape::area, feature);
    finish(std::move(feature));
  }

  const std::string& file_;
  std::optional<Box2> window_;
  Vec2 reach_{0, 0};
  const std::function<void(MapFeature)>& take_;
  bool has_places_ = false;
  std::vector<OsmNode> nodes_;
  std::vector<Way> ways_;
  std::vector<OsmElement> relations_;
  std::unordered_map<std::int64_t, std::size_t> way_numbers_;
  std::unordered_set<std::int64_t> tagged_nodes_;
  std::unordered_set<std::int64_t> relation_ids_;
  std::unordered_set<std::int64_t> member_ids_;
};

}  // namespace

void read_osm_features(const std::function<void(const OsmHandlers&)>& parse,
                       const std::string& file, const std::optional<Box2>& window,
                       const std::function<void(MapFeature)>& take) {
  OsmAssembler(file, window, take).run(parse);
}

}  // namespace spokecity
