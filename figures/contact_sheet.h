#pragma once

#include "world/intrinsics.h"
#include "world/sensor_frame.h"

// A few frames side by side with their labels, to judge a dataset at a glance.
namespace spokecity {

/// The frames that it shows, ascending: the first, the last and evenly between.
std::vector<std::size_t> contact_sheet_frames(std::size_t frames);

/// A blank row of the sheet, in RGB.
Image blank_contact_row(const Intrinsics& intrinsics);

/// One row: colour with the boxes of targets and parked vehicles, then depth, classes and
/// instances.
Image contact_row(const SensorFrame& frame, const Intrinsics& intrinsics);

}  // namespace spokecity
