#pragma once

#include "formats/export/export_frame.h"
#include "formats/flight/mission_file.h"
#include "formats/text/xml_writer.h"

namespace spokecity {

/// Writes the children of a <world> that are not objects: physics, the systems that the autopilots
/// need, the place on Earth, the sun, and a window whose camera looks at `focus`.
void write_sdf_settings(XmlWriter& xml, const ExportFrame& frame, const Vec3& focus,
                        Autopilot autopilot);

}  // namespace spokecity
