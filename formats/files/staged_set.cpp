#include "formats/files/staged_set.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <set>
#include <utility>

#include "formats/files/file_io.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

thread_local StagedSet* open_staged_set = nullptr;

fs::file_type type_of_entry(const fs::path& path) {
  std::error_code absent;
  return fs::symlink_status(path, absent).type();
}

/// This and the next two return 0 or an `errno`.
int rename_entry(const fs::path& from, const fs::path& to) {
  return rename(from.c_str(), to.c_str()) == 0 ? 0 : errno;
}

/// Exchanges what the two names hold, of which one may be nothing. Doing it again undoes it.
int swap_entries(const fs::path& staged, const fs::path& place) {
  if (type_of_entry(place) == fs::file_type::not_found) return rename_entry(staged, place);
  if (type_of_entry(staged) == fs::file_type::not_found) return rename_entry(place, staged);
  if (renameat2(AT_FDCWD, staged.c_str(), AT_FDCWD, place.c_str(), RENAME_EXCHANGE) == 0) return 0;
  // NFS has no exchange. The spare name is not a staged one, so a kill here loses nothing.
  const fs::path spare = place.string() + ".replaced-" + std::to_string(getpid());
  if (const int error = rename_entry(place, spare)) return error;
  const int error = rename_entry(staged, place);
  rename_entry(spare, error == 0 ? staged : place);
  return error;
}

/// All but the last of a set keep what they replace, so that they can be undone.
int move_in(const Replacement& replacement, bool last) {
  const auto& [staged, source, destination] = replacement;
  const bool is_folder = type_of_entry(source) == fs::file_type::directory;
  if (type_of_entry(source) == fs::file_type::not_found) return ENOENT;
  if (!is_folder && type_of_entry(destination) == fs::file_type::directory) return EISDIR;
  return last && !is_folder ? rename_entry(source, destination) : swap_entries(source, destination);
}

void replace_all(const std::vector<Replacement>& all) {
  {
    const auto no_interrupt = hold_staged_files();
    for (std::size_t i = 0; i < all.size(); ++i) {
      const int error = move_in(all[i], i + 1 == all.size());
      if (error == 0) continue;
      for (std::size_t j = i; j-- > 0;) swap_entries(all[j].source, all[j].destination);
      fail_to_write(all[i].destination, error);
    }
  }
  std::set<fs::path> folders;
  for (const Replacement& each : all) folders.insert(each.staged.path().parent_path());
  // The files are whole and in place, so a folder that cannot be synced fails nothing.
  for (const fs::path& folder : folders) sync_to_disk(folder);
}

}  // namespace

void put_in_place(Replacement replacement) {
  std::vector<Replacement> alone;
  (open_staged_set != nullptr ? open_staged_set->waiting_ : alone)
      .push_back(std::move(replacement));
  if (!alone.empty()) replace_all(alone);
}

StagedSet::StagedSet() : outer_(std::exchange(open_staged_set, this)) {}

StagedSet::~StagedSet() {
  open_staged_set = outer_;
}

void StagedSet::commit() {
  open_staged_set = outer_;
  std::vector<Replacement> all = std::exchange(waiting_, {});
  if (outer_ == nullptr) return replace_all(all);
  for (Replacement& each : all) put_in_place(std::move(each));
}

int sync_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  return error == EINVAL || error == ENOTSUP || error == ENOSYS ? 0 : error;
}

}  // namespace spokecity
