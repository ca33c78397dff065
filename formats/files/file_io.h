#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "formats/files/staged_path.h"

// Bytes in and out. Every failure is an InputError that names the file and the cause.
namespace spokecity {

/// In lower case, with its dot; empty where there is none.
std::string ending_of(const std::filesystem::path& path);

/// Whether two paths lead to one place, whether or not a file is there yet.
bool is_same_place(const std::filesystem::path& one, const std::filesystem::path& other);

/// Throws if the path holds a null character, at which the system would cut it short.
void require_plain_path(const std::filesystem::path& path);

/// Throws unless the path is an ordinary file that can be read.
void require_readable(const std::filesystem::path& path);

/// Refuses a file of more than `most_bytes` without reading it.
std::string read_file(const std::filesystem::path& path, std::uintmax_t most_bytes);

/// Throws unless a file could be written there. Long jobs call it before they start.
void require_writable(const std::filesystem::path& path);

/// Throws the InputError for a write that failed with this `errno`.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error);

/// Writes all the bytes to an open file. Returns 0, or the `errno` of a failure.
int write_all(int descriptor, std::string_view bytes);

/// Whether a file is on the disk before it takes its name.
enum class Sync {
  yes,
  /// For thousands of files that a journal accounts for, where a wait for each would be most of the
  /// work. They take their names at once, in a StagedSet too.
  no
};

/// An atomic write: to a temporary file in the destination's folder, which `commit` syncs and
/// renames, so that neither a failure nor a power cut damages the old one. Without a commit nothing
/// is left behind. Files that belong together are committed in a StagedSet.
class StagedFile {
 public:
  explicit StagedFile(std::filesystem::path destination, Sync sync = Sync::yes);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const std::filesystem::path& destination() const { return destination_; }

  /// Buffered, so small pieces are cheap.
  void write(std::string_view bytes);

  /// Instead of `write`, a library may create the file here. It has the destination's extension.
  const std::filesystem::path& staging_path() const { return staging_.path(); }

  /// Calls `create` with that path made absolute. Libraries seldom say that the disk is full, so if
  /// it throws InputError and the file cannot grow, that is reported instead.
  void write_with(const std::function<void(const std::filesystem::path&)>& create);

  /// Writes out the rest, and closes and syncs the file.
  void finish();
  void commit();

 private:
  std::filesystem::path destination_;
  Sync sync_;
  StagedPath staging_;
  std::string buffer_;
  int descriptor_ = -1;
  bool finished_ = false;

  void flush();
};

void write_file(const std::filesystem::path& path, std::string_view bytes, Sync sync = Sync::yes);

}  // namespace spokecity
