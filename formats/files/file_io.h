#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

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

/// The name of a file or a folder that is still being written starts with this.
inline constexpr std::string_view staged_prefix = ".staged-";

/// An atomic write: to a temporary file in the destination's folder, which `commit` renames, so
/// that a failure never damages the old one. Without a commit nothing is left behind.
class StagedFile {
 public:
  explicit StagedFile(std::filesystem::path destination);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Buffered, so small pieces are cheap.
  void write(std::string_view bytes);

  /// Instead of `write`, a library may create the file here. It has the destination's extension.
  const std::filesystem::path& staging_path() const { return staging_; }

  /// Writes out the rest and closes the file. Where files belong together, finish them all before
  /// committing any.
  void finish();
  void commit();

 private:
  std::filesystem::path destination_;
  std::filesystem::path staging_;
  std::string buffer_;
  int descriptor_ = -1;

  void flush();
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace spokecity
