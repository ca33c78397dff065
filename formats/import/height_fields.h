#pragma once

#include "formats/import/map_schemas.h"

namespace spokecity {

/// What the fields' names tell. A name in `given` stands, and must be spelt as the layer does.
HeightFields find_height_fields(const std::vector<std::string>& fields, MapSchema schema,
                                const MapDataOptions& given);

/// Sets the tags "height", in metres, and "building:levels".
void apply_height_fields(const HeightFields& fields, MapFeature& feature);

/// "m", "ft" or "cm", for the metres in one.
std::string height_unit_name(double unit);

}  // namespace spokecity
