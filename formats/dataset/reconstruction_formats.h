#pragma once

#include <functional>

#include "formats/dataset/journal.h"
#include "formats/dataset/layout.h"
#include "world/sensor_frame.h"

// COLMAP's text model and NeRF's transforms.json. Both put the first pixel's centre at (0.5, 0.5).
namespace spokecity {

/// What a pixel's centre shows at a depth of 1.
using PixelRay = std::function<Vec3(int x, int y)>;

/// The frame's images, and for each a scattering of the city's points that it shows.
void record_colmap(const DatasetSpec& spec, const SensorFrame& frame, const PixelRay& ray,
                   FrameRecord& record);

/// Also writes the model where Inria's Gaussian splatting and nerfstudio look for one.
void write_colmap(const std::filesystem::path& folder, const DatasetSpec& spec,
                  const Journal& journal);

/// The points of `record_colmap`, as the PLY file that both of those start from.
void write_seed_points(const std::filesystem::path& folder, const Journal& journal);

void record_nerf(const DatasetSpec& spec, const SensorFrame& frame, FrameRecord& record);
void write_nerf(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal);

}  // namespace spokecity
