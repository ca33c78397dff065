#pragma once

#include "formats/text/xml_writer.h"
#include "world/city.h"

namespace spokecity {

/// Writes the children of a <world> that are not objects: physics, the systems that PX4 needs, the
/// place on Earth, the sun, and a window whose camera looks at `focus`.
void write_sdf_settings(XmlWriter& xml, const LatLon& origin, const Vec3& focus);

}  // namespace spokecity
