#pragma once

#include "formats/import/map_feature.h"

// The publishers whose fields are known.
namespace spokecity {

enum class MapSchema { unknown, osm, geofabrik, overture, microsoft, google, new_york, dutch_bag };

/// A name's letters and digits in lower case, so that "Height (m)" is "heightm".
std::string squashed_name(std::string_view name);

/// The first of the squashed names that is among the fields, as it is spelt there; or empty.
std::string field_like(const std::vector<std::string>& fields,
                       std::initializer_list<std::string_view> names);

MapSchema schema_of_layer(std::string_view layer, const std::vector<std::string>& fields);

/// Adds OpenStreetMap's tags for a publisher's own attributes.
void translate_tags(MapSchema schema, std::string_view layer, FeatureTags& tags);

}  // namespace spokecity
