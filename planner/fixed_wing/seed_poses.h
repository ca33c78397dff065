#pragma once

#include "planner/routes/motions.h"

namespace spokecity {

/// Clear poses that a fixed-wing aircraft might fly through to follow a multirotor's route: beside
/// and above its corners. A long route's are thinned to about `most`.
Route poses_along(const Route& straight, const Motions& motions, std::size_t most);

}  // namespace spokecity
