#pragma once

#include <cstdint>
#include <filesystem>
#include <map>

namespace spokecity {

/// What files held when the editor last read or wrote them, by which it knows that another program
/// has changed one. It goes by their bytes, as a time stamp may be coarse, kept or merely touched.
struct FileStamps {
  /// By absolute path; 0 where there was no file.
  std::map<std::filesystem::path, std::uint64_t> hashes;

  /// Before reading, or after writing. An empty name does nothing.
  void note(const std::filesystem::path& file);
  void note_city(const std::filesystem::path& file);  ///< With the terrain file that Save writes.

  /// The other's stamps replace these.
  void take(const FileStamps& other);

  /// Whether writing it would destroy what was put there since. False for a file that was never
  /// noted, or is gone.
  bool changed(const std::filesystem::path& file) const;
};

}  // namespace spokecity
