#pragma once

#include "app/tasks/render/render_plan.h"
#include "formats/dataset/dataset_writer.h"
#include "world/base/progress.h"

namespace spokecity {

ContactSheet contact_sheet_for(const DatasetSpec& spec);

/// Renders and writes the frames that the writer lacks, then finishes the dataset. A few frames are
/// under way at once, so that encoding one overlaps rendering the next.
void write_frames(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                  DatasetWriter& writer, const Progress& progress = {});

}  // namespace spokecity
