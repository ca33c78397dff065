#pragma once

#include "formats/dataset/layout.h"

// The dataset's folder itself. Failures are InputErrors.
namespace spokecity {

/// What to do with a folder that already holds a dataset.
enum class ExistingDataset { refuse, resume, overwrite };

/// Throws unless the folder is absent, is empty, or holds a dataset that `existing` allows for.
/// Changes nothing.
void check_dataset_folder(const std::filesystem::path& folder, ExistingDataset existing);

/// Creates the folder if need be, and keeps other runs out of it for as long as it lives.
class FolderClaim {
 public:
  explicit FolderClaim(const std::filesystem::path& folder);
  ~FolderClaim();
  FolderClaim(const FolderClaim&) = delete;
  FolderClaim& operator=(const FolderClaim&) = delete;

 private:
  int descriptor_ = -1;
};

void create_dataset_folders(const std::filesystem::path& folder, const DatasetSpec& spec);

/// Removes the half-written files that a killed run left.
void remove_staged_files(const std::filesystem::path& folder);

void remove_unfinished_work(const std::filesystem::path& folder);

/// Removes the files that any dataset of ours may have, but for its description. Others stay.
void remove_dataset_files(const std::filesystem::path& folder);

/// With its parents.
void create_dataset_folder(const std::filesystem::path& path);

/// A hard link takes no space and, unlike a symbolic one, survives any way of copying the folder.
/// Where there can be none it is a copy.
void link_or_copy(const std::filesystem::path& original, const std::filesystem::path& path);

}  // namespace spokecity
