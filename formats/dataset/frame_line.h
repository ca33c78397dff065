#pragma once

#include <string>

#include "world/intrinsics.h"
#include "world/sensor_frame.h"

namespace spokecity {

/// A frame's line of `frames.jsonl`, without its line break.
std::string frame_line(const SensorFrame& frame, const Intrinsics& intrinsics);

}  // namespace spokecity
