#pragma once

#include "pipeline/view/view_settings.h"
#include "viewer/edit/playback.h"
#include "world/base/progress.h"

namespace spokecity {

/// Settings with their files read.
struct ViewRequest {
  ViewSettings settings;
  World world;
  std::vector<Target> targets;
  Path path;
  std::optional<FlightReplay> flight;
  std::optional<std::size_t> followed;  ///< As Playback's.
};

/// Throws InputError for a bad file, or if the camera's target is not in its file.
ViewRequest read_view_request(const ViewSettings& settings, Warnings& warnings);

/// Its two halves.
ViewRequest read_all_but_world(const ViewSettings& settings);
World read_view_world(const ViewSettings& settings, Warnings& warnings);

/// Flat ground with nothing on it.
World empty_world();

/// The camera that the settings ask for, in this world.
ViewerRig rig_for(const ViewSettings& settings, const World& world);

}  // namespace spokecity
