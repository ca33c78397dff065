#pragma once

#include "formats/dataset/journal.h"
#include "formats/dataset/layout.h"
#include "formats/dataset/object_masks.h"

// COCO, YOLO and MOTChallenge. In all three a box runs from pixel edge to pixel edge.
namespace spokecity {

void record_coco(const SensorFrame& frame, std::span<const ObjectMask> masks, FrameRecord& record);
void write_coco(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal);

/// The text of one image's label file.
std::string yolo_label_text(const DatasetSpec& spec, std::span<const ObjectMask> masks);
void write_yolo(const std::filesystem::path& folder, const DatasetSpec& spec);

void record_mot(const SensorFrame& frame, FrameRecord& record);
void write_mot(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal);

}  // namespace spokecity
