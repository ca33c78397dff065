#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "formats/files/staged_path.h"

namespace spokecity {

/// Throws InputError unless a StagedFolder could take this place: it is free, an empty folder, or a
/// folder that holds only what an earlier StagedFolder put there.
void require_replaceable_folder(const std::filesystem::path& path);

/// An atomic write of a folder: to a temporary sibling, which `commit` syncs and swaps in. Without
/// a commit nothing is left behind. It keeps a manifest of its files, which shows later that it is
/// safe to replace.
class StagedFolder {
 public:
  explicit StagedFolder(const std::filesystem::path& destination);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;

  /// Where to write a file, with its subfolders made. `name` is relative, and never a user's text.
  /// Both are thread-safe.
  std::filesystem::path place_for(const std::filesystem::path& name) const;
  void write(const std::filesystem::path& name, std::string_view bytes) const;

  /// Returns the size of its files, in bytes.
  std::uint64_t commit();

 private:
  std::filesystem::path given_;  ///< For messages.
  std::filesystem::path destination_;
  StagedPath workspace_;  ///< Holds the new folder, and for a moment the old one.
};

}  // namespace spokecity
