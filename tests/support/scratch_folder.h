#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace spokecity {

/// A new empty folder, removed with all it holds at the end of its scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Returns the new file's path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;

  /// Empty if there is no such file.
  std::string read(const std::filesystem::path& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace spokecity
