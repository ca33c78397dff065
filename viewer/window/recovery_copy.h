#pragma once

#include <QDateTime>
#include <QLockFile>

#include "viewer/edit/file_stamps.h"
#include "world/target.h"

// Unsaved work on disk. Each editor has a folder for it, and holds that folder's lock while it
// runs.
namespace spokecity {

/// A path is absolute, or else empty where there is no such file.
struct RecoveryCopy {
  std::filesystem::path folder;
  std::shared_ptr<QLockFile> lock;

  std::filesystem::path city_file;  ///< Where the two are saved.
  std::filesystem::path target_file;
  std::filesystem::path city_copy;  ///< In the folder. Only what is unsaved has a copy.
  std::filesystem::path targets_copy;

  /// The city's, which its copy does not name: a city file may not name every kind of imagery.
  std::filesystem::path textures;
  std::filesystem::path imagery;

  FileStamps stamps;
  QDateTime time;
};

/// In a new folder under `$XDG_STATE_HOME/spokecity/recovery`. Throws if that cannot be made.
RecoveryCopy new_recovery_copy();

/// Adds whichever of the two is given, and then replaces the folder's record atomically, so a kill
/// at any moment leaves a whole copy.
void write_recovery_copy(RecoveryCopy& copy, std::optional<World> world,
                         const std::optional<std::vector<Target>>& targets);

World read_recovered_world(const RecoveryCopy& copy);

void remove_recovery_copy(const RecoveryCopy& copy);

/// Those whose editors have ended, newest first. Each stays locked while it is held.
std::vector<RecoveryCopy> abandoned_copies();

}  // namespace spokecity
