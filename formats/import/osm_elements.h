#pragma once

#include <cstdint>
#include <functional>
#include <istream>
#include <limits>
#include <string>
#include <vector>

#include "formats/import/map_feature.h"

// OpenStreetMap's three encodings, an element at a time and in the file's order.
namespace spokecity {

/// A node, or a way's reference to one, which Overpass may give with its place and without its id.
struct OsmNode {
  static constexpr std::int32_t nowhere = std::numeric_limits<std::int32_t>::min();
  static constexpr double steps_per_degree = 1e7;

  std::int64_t id = 0;
  std::int32_t longitude = nowhere;
  std::int32_t latitude = nowhere;

  bool is_placed() const { return longitude != nowhere; }
  Vec2 place() const { return Vec2(longitude, latitude) / steps_per_degree; }
};

/// Not placed unless both angles are given, in degrees, and lie on the Earth.
inline OsmNode osm_node_at(std::int64_t id, std::optional<double> longitude,
                           std::optional<double> latitude) {
  if (!longitude || !latitude || !(std::abs(*longitude) <= 180 && std::abs(*latitude) <= 90)) {
    return {id};
  }
  return {id, static_cast<std::int32_t>(std::lround(*longitude * OsmNode::steps_per_degree)),
          static_cast<std::int32_t>(std::lround(*latitude * OsmNode::steps_per_degree))};
}

/// A way in a relation.
struct OsmMember {
  std::int64_t way = 0;
  std::string role;
  std::vector<OsmNode> nodes;  ///< Only from Overpass's `out geom`.
};

struct OsmElement {
  std::int64_t id = 0;
  bool is_deleted = false;
  FeatureTags tags;
  OsmNode node;                    ///< Of a node.
  std::vector<OsmNode> nodes;      ///< Of a way.
  std::vector<OsmMember> members;  ///< Of a relation.
};

/// Each may take what it wants from the element. Those that are null are not called.
struct OsmHandlers {
  using Handler = std::function<void(OsmElement&)>;
  Handler node;
  Handler way;
  Handler relation;
};

/// Each throws InputError for a file that is cut short or damaged. `file` is its name for messages.
void parse_osm_xml(std::istream& in, const std::string& file, const OsmHandlers& handlers);
void parse_osm_json(std::istream& in, const std::string& file, const OsmHandlers& handlers);
void parse_osm_pbf(std::istream& in, const std::string& file, const OsmHandlers& handlers);

}  // namespace spokecity
