#pragma once

#include "planner/trajectory/blended_path.h"
#include "planner/trajectory/curve_check.h"
#include "world/base/progress.h"
#include "world/base/random.h"

namespace spokecity {

/// Takes clear legs with a stop at every corner, and makes them quicker to fly by a local search:
/// it moves corners outwards to make room for blends, merges them, and changes their speeds.
/// A change is kept only if it is clear, with room for chords of `step` seconds.
void quicken(Bends& corners, const MotionLimits& limits, const CurveCheck& check, double step,
             Random& random, const Progress& progress = {});

}  // namespace spokecity
