#pragma once

#include "formats/dataset/layout.h"
#include "formats/dataset/object_masks.h"

namespace spokecity {

/// One object that the detection formats list.
struct BoxedObject {
  ObjectMask mask;
  const TargetSighting* sighting = nullptr;  ///< Of a target or a parked vehicle.
  std::size_t track = 0;
  Ring oriented_box;  ///< The least rectangle round its pixels' edges; only with `spec.obb`.
};

/// Those of the spec's classes that pass its filters, in order of id. They point into the frame.
std::vector<BoxedObject> boxed_objects(const DatasetSpec& spec, const SensorFrame& frame);

/// A target's track is its id. Those of parked vehicles follow, by their ids in the city.
inline std::size_t parked_track_of(const SensorFrame& frame, Id id) {
  return frame.targets.size() + id;
}

/// Of the whole object, as if nothing hid it and the image had no edge.
inline double seen_share_of(const TargetSighting& sighting) {
  return sighting.visible_fraction * (1 - sighting.truncation);
}

}  // namespace spokecity
