#pragma once

#include <vector>

#include "formats/files/staged_path.h"

namespace spokecity {

/// A finished file or folder that is to take a place.
struct Replacement {
  StagedPath staged;
  std::filesystem::path source;  ///< `staged`, or something in it.
  std::filesystem::path destination;
};

/// Renames it and syncs the folder, or leaves that to this thread's StagedSet if there is one.
void put_in_place(Replacement replacement);

/// Makes files that belong together one transaction. While it lives, every StagedFile and
/// StagedFolder that its thread commits keeps its temporary name, until `commit` puts all of them
/// in place, or none. A set within another joins that. It is a local variable.
class StagedSet {
 public:
  StagedSet();
  ~StagedSet();
  StagedSet(const StagedSet&) = delete;
  StagedSet& operator=(const StagedSet&) = delete;

  void commit();

 private:
  friend void put_in_place(Replacement replacement);

  StagedSet* outer_;
  std::vector<Replacement> waiting_;
};

/// Waits until a file's bytes or a folder's names are on the disk. Returns 0, or the `errno` of a
/// failure; a file system that cannot sync is none.
int sync_to_disk(const std::filesystem::path& path);

}  // namespace spokecity
