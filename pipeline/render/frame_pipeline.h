#pragma once

#include "formats/dataset/dataset_writer.h"
#include "pipeline/render/render_plan.h"
#include "world/base/progress.h"

namespace spokecity {

struct FrameOrder {
  std::size_t index = 0;
  Shot shot;
  std::optional<Shot> next;  ///< Where the frame has flow, each way.
  std::optional<Shot> previous;
  std::vector<Shot> exposure;  ///< Evenly over the shutter's span, if it has one.
  std::vector<Shot> sweep;     ///< The same for the lidar's turn.
  std::vector<std::pair<double, Eigen::Isometry3d>>
      earlier;  ///< The ages and poses of the views that an automatic exposure still remembers.
};

/// With the plan's light and sensors, but not its camera or its targets' motion.
SensorFrame render_order(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                         const FrameOrder& order);

/// One frame, in memory. Throws InputError if the plan has no such frame.
SensorFrame render_frame(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                         std::size_t index);

ContactSheet contact_sheet_for(const DatasetSpec& spec);

/// Renders and writes the frames that the writer lacks, then finishes the dataset. A few frames are
/// under way at once, so that encoding one overlaps rendering the next.
void write_frames(const RenderPlan& plan, const RenderScene& scene, const Lens& lens,
                  DatasetWriter& writer, const Progress& progress = {});

}  // namespace spokecity
