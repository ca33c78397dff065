#pragma once

#include "formats/import/osm_elements.h"

// The shapes of ways and multipolygons, of which an extract may hold only some nodes and members.
namespace spokecity {

bool is_closed_way(const std::vector<OsmNode>& nodes);

/// Gives the feature its lines, broken where nodes are missing, or else the polygon of those that
/// are there.
void shape_osm_way(const std::vector<OsmNode>& nodes, bool as_area, MapFeature& feature);

/// Gives the feature the polygons of the members' rings. A building's outer ring that is not whole
/// is closed by straight lines; that would flood a city from a lake, so any other is left out.
void shape_osm_multipolygon(const std::vector<OsmMember>& members, MapFeature& feature);

}  // namespace spokecity
