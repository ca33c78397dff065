#pragma once

#include "pipeline/render/render_plan.h"

namespace spokecity {

/// Sets what a plan's dataset holds, once its camera is known. Also fills in the options that were
/// left out. Throws InputError for a format that cannot describe the camera.
void choose_contents(RenderPlan& plan, const City& city, RenderOptions& options,
                     Warnings& warnings);

/// Throws InputError for what needs more frames.
void check_sensors(const SensorOptions& sensors, std::size_t frames);

}  // namespace spokecity
