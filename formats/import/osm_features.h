#pragma once

#include "formats/import/osm_elements.h"

namespace spokecity {

/// Calls `take` once for each element that a city has a use for, with its kind and its shape in
/// degrees, or with a fault. `parse` goes through the whole file, up to three times, so the order
/// of the elements does not matter. With a `window`, only what has a node near it is held in
/// memory.
void read_osm_features(const std::function<void(const OsmHandlers&)>& parse,
                       const std::string& file, const std::optional<Box2>& window,
                       const std::function<void(MapFeature)>& take);

}  // namespace spokecity
