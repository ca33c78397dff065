#pragma once

#include "pipeline/render/render_plan.h"

namespace spokecity {

/// The options, and what to do with a dataset that is in the folder.
struct DatasetRequest {
  RenderOptions render;
  bool resume = false;
  bool overwrite = false;

  ExistingDataset existing() const {
    if (overwrite) return ExistingDataset::overwrite;
    return resume ? ExistingDataset::resume : ExistingDataset::refuse;
  }
};

OptionTable options_of(DatasetRequest& request);

/// Where a dataset goes, and what it lists besides the options.
struct DatasetPlace {
  std::filesystem::path folder;
  ExistingDataset existing = ExistingDataset::refuse;
  Settings source;  ///< Where the world came from.
  Settings typed;   ///< The options as their user typed them.
};

struct RenderSummary {
  std::size_t frames = 0;
  std::size_t frames_kept = 0;  ///< From an earlier run, when resuming.
  int width = 0;
  int height = 0;
  std::size_t triangles = 0;
  std::size_t targets = 0;
  double setup_seconds = 0;   ///< Meshes, textures and the tree for rays.
  double render_seconds = 0;  ///< From the first frame's rays to the last file.
};

/// Throws InputError for a bad option or folder before it changes anything. For frames in memory,
/// see `WorldRenderer`.
RenderSummary render_dataset(const World& world, const DatasetPlace& place,
                             const RenderOptions& options, Warnings& warnings,
                             const Progress& progress = {});

}  // namespace spokecity
