#pragma once

#include "formats/dataset/journal.h"
#include "formats/dataset/layout.h"
#include "world/sensor_frame.h"

// The left camera's path, as the TUM and KITTI benchmarks give one.
namespace spokecity {

void record_camera_pose(const SensorFrame& frame, FrameRecord& record);

/// In the world frame. Its clock is EuRoC's where the dataset has that layout too.
void write_tum(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal);

/// In the first camera's axes, with the seconds since the first frame in a file of their own.
void write_kitti(const std::filesystem::path& folder, const Journal& journal);

}  // namespace spokecity
