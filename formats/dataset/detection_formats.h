#pragma once

#include "formats/dataset/boxed_objects.h"
#include "formats/dataset/journal.h"
#include "formats/dataset/layout.h"

// COCO and YOLO. In both a box runs from pixel edge to pixel edge.
namespace spokecity {

void record_coco(const SensorFrame& frame, std::span<const BoxedObject> objects,
                 FrameRecord& record);
void write_coco(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal);

/// The text of one image's label file.
std::string yolo_label_text(const DatasetSpec& spec, std::span<const BoxedObject> objects);
std::string oriented_label_text(const DatasetSpec& spec, std::span<const BoxedObject> objects);

/// `subfolder` is "yolo" or "obb".
void write_yolo(const std::filesystem::path& folder, const DatasetSpec& spec,
                std::string_view subfolder);

}  // namespace spokecity
