#pragma once

#include <string>

#include "formats/export/export_frame.h"

namespace spokecity {

/// The CSV `id,class,model,east,north,up,height`, with a row for each point of each prop. `up` is
/// that of its foot.
std::string prop_table(const World& world, const ExportFrame& frame);

}  // namespace spokecity
