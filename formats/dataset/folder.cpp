#include "formats/dataset/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "formats/dataset/description.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// Those that hold only index files or other folders, the deepest first.
constexpr Names<5> outer_dataset_folders{"mot/gt", "mot", "yolo", "colmap", "right"};

bool is_staged_file(const fs::path& path) {
  return path.filename().string().starts_with(staged_prefix);
}

bool is_numbered_file(const fs::path& path) {
  constexpr Names<5> extensions{".png", ".jpg", ".npy", ".ply", ".txt"};
  const std::string stem = path.stem().string();
  return stem.size() == 6 && stem.find_first_not_of("0123456789") == std::string::npos &&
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

void create_dataset_folder(const fs::path& path) {
  require_plain_path(path);
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail_to_write(path, error.value());
}

}  // namespace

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
  for (const FrameFile file : files_of_frame(spec, 0)) {
    create_dataset_folder(folder / name_of(file, frame_folders));
  }
  if (spec.mot) create_dataset_folder(folder / "mot/gt");
  if (spec.colmap) create_dataset_folder(folder / "colmap");
}

void remove_staged_files(const fs::path& folder) {
  remove_files_in(folder, is_staged_file);
  for (const std::string_view name : frame_folders) remove_files_in(folder / name, is_staged_file);
  for (const std::string_view name : outer_dataset_folders) {
    remove_files_in(folder / name, is_staged_file);
  }
}

void remove_unfinished_work(const fs::path& folder) {
  std::error_code error;
  fs::remove_all(folder / unfinished_folder, error);
  if (error) fail_to_write(folder / unfinished_folder, error.value());
}

void remove_dataset_files(const fs::path& folder) {
  for (const std::string_view name : index_paths) remove_dataset_file(folder / name);
  // A folder that still holds something stays.
  for (const std::string_view name : frame_folders) {
    remove_files_in(folder / name, is_numbered_file);
    rmdir((folder / name).c_str());
  }
  for (const std::string_view name : outer_dataset_folders) rmdir((folder / name).c_str());
}

}  // namespace spokecity
