#pragma once

#include "formats/dataset/journal.h"
#include "formats/dataset/layout.h"
#include "world/sensor_frame.h"

// A MOTChallenge sequence.
namespace spokecity {

void record_mot(const SensorFrame& frame, FrameRecord& record);
void write_mot(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal);

}  // namespace spokecity
