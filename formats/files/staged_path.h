#pragma once

#include <filesystem>
#include <mutex>
#include <string_view>

// The temporary names that files and folders have while they are written.
namespace spokecity {

/// The name of a file or a folder that is still being written starts with this.
inline constexpr std::string_view staged_prefix = ".staged-";

/// A new name in a folder. Whatever has that name is removed when this ends. The name tells which
/// process chose it, so that a later one can remove what a killed one left.
class StagedPath {
 public:
  explicit StagedPath(const std::filesystem::path& folder, std::string_view ending = "");
  ~StagedPath();
  StagedPath(StagedPath&& other) noexcept;
  StagedPath& operator=(StagedPath&&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// Whether the path leads through a folder with a staged name.
bool is_in_staged_folder(const std::filesystem::path& path);

/// Removes this user's staged files and folders whose process has ended. Where that cannot be told,
/// as it ran on another machine, they go once they are a day old. A process looks in a folder once.
void remove_abandoned_files(const std::filesystem::path& folder);

/// `remove_own_staged_files` waits for as long as this is held. Its holder must neither make nor
/// destroy a StagedPath.
std::unique_lock<std::mutex> hold_staged_files();

/// For a program that is about to end on a signal. From then on, any thread that stages or commits
/// a file waits for ever.
void remove_own_staged_files();

}  // namespace spokecity
