#pragma once

#include "world/target.h"

namespace spokecity {

/// Its own colour, or else the usual one of its kind.
Color shown_color_of(const Target& target);

}  // namespace spokecity
