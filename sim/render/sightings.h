#pragma once

#include "sim/render/lens.h"
#include "sim/render/posed_scene.h"
#include "world/sensor_frame.h"

namespace spokecity {

/// For each of the scene's targets, what a view of that scene shows of it and what it would show
/// with nothing in the way. Both are counted with the rays through the pixels' centres.
std::vector<TargetSighting> sight_targets(const PosedScene& posed, const Lens& lens,
                                          const CameraView& view);

/// The same for the parked vehicles that the view shows.
std::vector<ParkedSighting> sight_parked(const PosedScene& posed, const Lens& lens,
                                         const CameraView& view);

}  // namespace spokecity
