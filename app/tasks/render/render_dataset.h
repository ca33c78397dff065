#pragma once

#include "formats/dataset/folder.h"
#include "world/base/progress.h"
#include "world/city.h"

namespace spokecity {

struct RenderSummary {
  std::size_t frames = 0;
  std::size_t frames_kept = 0;  ///< From an earlier run, when resuming.
  int width = 0;
  int height = 0;
  std::size_t triangles = 0;
  std::size_t targets = 0;
  double setup_seconds = 0;   ///< Meshes, textures and Embree's tree.
  double render_seconds = 0;  ///< From the first frame's rays to the last file.
};

/// `given` is as on the command line: `{{"camera", "orbit"}, {"frames", "8"}, {"flow", "on"}}`.
/// Throws InputError for a bad option or folder before it changes anything. `source` says
/// where the world came from, and is only listed with the options.
RenderSummary render_dataset(const World& world, const Settings& given,
                             const std::filesystem::path& folder, ExistingDataset existing,
                             Warnings& warnings, const Progress& progress, const Settings& source);

}  // namespace spokecity
