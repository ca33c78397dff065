#include "formats/dataset/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <set>

#include "formats/dataset/description.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// Every folder that a dataset may have within its own, the deepest first.
std::vector<fs::path> inner_dataset_folders() {
  std::set<fs::path, std::greater<>> folders;
  const auto add = [&folders](fs::path path) {
    for (; !path.empty(); path = path.parent_path()) folders.insert(path);
  };
  std::ranges::for_each(frame_folders, add);
  for (const fs::path file : index_paths) add(file.parent_path());
  return {folders.begin(), folders.end()};
}

bool is_staged_file(const fs::path& path) {
  return path.filename().string().starts_with(staged_prefix);
}

bool is_numbered_file(const fs::path& path) {
  constexpr Names<5> extensions{".png", ".jpg", ".npy", ".ply", ".txt"};
  std::string stem = path.stem().string();
  if (stem.starts_with("right_")) stem.erase(0, stem.find('_') + 1);
  return (stem.size() == 6 || stem.size() == 19) &&
         stem.find_first_not_of("0123456789") == std::string::npos &&
         std::ranges::count(extensions, path.extension().string()) > 0;
}

void remove_dataset_file(const fs::path& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != ENOTDIR) fail_to_write(path, errno);
}

void remove_files_in(const fs::path& folder, bool (*unwanted)(const fs::path&)) {
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    if (unwanted(entry.path())) remove_dataset_file(entry.path());
  }
}

}  // namespace

void create_dataset_folder(const fs::path& path) {
  require_plain_path(path);
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail_to_write(path, error.value());
}

void link_or_copy(const fs::path& original, const fs::path& path) {
  std::error_code error;
  fs::remove(path, error);
  fs::create_hard_link(original, path, error);
  if (error) write_file(path, read_file(original, UINTMAX_MAX), Sync::no);
}

void check_dataset_folder(const fs::path& folder, ExistingDataset existing) {
  require_plain_path(folder);
  std::error_code error;
  if (!fs::exists(folder, error)) return;
  if (!fs::is_directory(folder, error)) {
    throw InputError("{}: this is a file; give a new or empty folder", folder.string());
  }
  if (holds_dataset(folder)) {
    if (existing != ExistingDataset::refuse) return;
    throw InputError(
        "{}: it already holds a dataset; add @resume to finish it or @overwrite to replace it",
        folder.string());
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    // The root of a freshly formatted disk counts as empty.
    if (is_staged_file(entry.path()) || entry.path().filename() == "lost+found") continue;
    throw InputError("{}: it holds {} and is not a dataset; give a new or empty folder",
                     folder.string(), entry.path().filename().string());
  }
  if (error) fail_to_write(folder, error.value());
}

FolderClaim::FolderClaim(const fs::path& folder) {
  create_dataset_folder(folder);
  descriptor_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor_ < 0) fail_to_write(folder, errno);
  // Some network file systems have no locks. The run goes ahead there.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw InputError("{}: another run is writing there; wait for it or give another folder",
                     folder.string());
  }
}

FolderClaim::~FolderClaim() {
  close(descriptor_);
}

void create_dataset_folders(const fs::path& folder, const DatasetSpec& spec) {
  create_dataset_folder(folder / unfinished_folder);
  for (const std::size_t index : {std::size_t{0}, spec.frames - 1}) {
    for (const FrameFile file : files_of_frame(spec, index))
      create_dataset_folder(folder / name_of(file, frame_folders));
  }
}

void remove_staged_files(const fs::path& folder) {
  remove_files_in(folder, is_staged_file);
  for (const fs::path& inner : inner_dataset_folders())
    remove_files_in(folder / inner, is_staged_file);
}

void remove_unfinished_work(const fs::path& folder) {
  std::error_code error;
  fs::remove_all(folder / unfinished_folder, error);
  if (error) fail_to_write(folder / unfinished_folder, error.value());
}

void remove_dataset_files(const fs::path& folder) {
  for (const std::string_view name : index_paths) remove_dataset_file(folder / name);
  for (std::size_t kind = 0; kind < target_kind_names.size(); ++kind) {
    remove_dataset_file(folder / mot_truth_of(static_cast<TargetKind>(kind)));
  }
  for (const std::string_view name : frame_folders)
    remove_files_in(folder / name, is_numbered_file);
  // A folder that still holds something stays.
  for (const fs::path& inner : inner_dataset_folders()) rmdir((folder / inner).c_str());
}

}  // namespace spokecity
