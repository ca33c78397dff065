#pragma once

#include "viewer/window/workbench.h"

namespace spokecity {

/// Asks for a format, its options and a file, and exports the city with its targets. `typed` is as
/// for `ask_options`.
void ask_and_export(Workbench& bench, Settings& typed);

}  // namespace spokecity
