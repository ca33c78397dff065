#pragma once

#include "app/tasks/options.h"

namespace spokecity {

/// All of render's options but the city and the folder. One with an empty `form` is a switch, whose
/// value is "on" or "off".
const OptionSpecs& render_options();

}  // namespace spokecity
