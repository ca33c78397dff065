#include "formats/files/staged_path.h"

#include <fmt/format.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <fstream>
#include <random>
#include <set>
#include <utility>

#include "world/base/text_values.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// The same for all processes that can see each other's ids, and for no others.
std::uint32_t process_id_space() {
  std::string boot;
  std::error_code error;
  const fs::path pid_namespace = fs::read_symlink("/proc/self/ns/pid", error);
  std::ifstream file("/proc/sys/kernel/random/boot_id");
  if (error || !std::getline(file, boot)) return std::random_device()();
  return static_cast<std::uint32_t>(std::hash<std::string>()(boot + pid_namespace.string()));
}

struct StagedNames {
  const std::uint32_t id_space = process_id_space();
  std::mutex mutex;
  std::uint64_t next = std::random_device()();  ///< Process ids are used again.
  std::set<fs::path> in_use;
  std::set<fs::path> swept_folders;

  std::string own_prefix() const {
    return fmt::format("{}{}-{}-", staged_prefix, id_space, getpid());
  }
};

StagedNames& staged_names() {
  // Never destroyed, as a signal may come while the program exits.
  static StagedNames* const names = [] {
    const auto unlock = [] { staged_names().mutex.unlock(); };
    auto* made = new StagedNames;
    // A child must not inherit the lock of a thread that it does not have.
    pthread_atfork([] { staged_names().mutex.lock(); }, unlock, unlock);
    return made;
  }();
  return *names;
}

bool is_abandoned(const fs::path& path) {
  const std::string name = path.filename();
  if (!name.starts_with(staged_prefix)) return false;
  const std::string numbers = name.substr(0, name.find('.', 1)).substr(staged_prefix.size());
  const std::vector<std::string_view> parts = split(numbers, '-');
  const auto is_number = [](std::string_view part) { return parse_whole_number(part).has_value(); };
  if (parts.size() != 3 || !std::ranges::all_of(parts, is_number)) return false;
  struct stat status{};
  if (lstat(path.c_str(), &status) != 0 || status.st_uid != geteuid()) return false;
  const std::uint64_t process = *parse_whole_number(parts[1]);
  if (parse_whole_number(parts[0]) == staged_names().id_space && process < 1U << 30) {
    return kill(static_cast<pid_t>(process), 0) != 0 && errno == ESRCH;
  }
  constexpr std::time_t day = 86'400;
  return std::time(nullptr) - status.st_mtime > day;
}

template <typename Unwanted>
void remove_entries_of(const fs::path& folder, Unwanted unwanted) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    std::error_code ignored;
    if (unwanted(entry->path())) fs::remove_all(entry->path(), ignored);
  }
}

}  // namespace

StagedPath::StagedPath(const fs::path& folder, std::string_view ending) {
  StagedNames& names = staged_names();
  const std::scoped_lock lock(names.mutex);
  path_ = folder / fmt::format("{}{}{}", names.own_prefix(), names.next++, ending);
  names.in_use.insert(path_);
}

StagedPath::StagedPath(StagedPath&& other) noexcept : path_(std::exchange(other.path_, {})) {}

StagedPath::~StagedPath() {
  if (path_.empty()) return;
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  const auto lock = hold_staged_files();
  staged_names().in_use.erase(path_);
}

bool is_in_staged_folder(const fs::path& path) {
  return std::ranges::any_of(path.parent_path(), [](const fs::path& part) {
    return part.native().starts_with(staged_prefix);
  });
}

void remove_abandoned_files(const fs::path& folder) {
  {
    constexpr std::size_t most_remembered = 1000;
    std::error_code error;
    const auto lock = hold_staged_files();
    std::set<fs::path>& swept = staged_names().swept_folders;
    if (swept.size() > most_remembered) swept.clear();
    if (!swept.insert(fs::absolute(folder, error)).second) return;
  }
  remove_entries_of(folder, is_abandoned);
}

std::unique_lock<std::mutex> hold_staged_files() {
  return std::unique_lock(staged_names().mutex);
}

void remove_own_staged_files() {
  StagedNames& names = staged_names();
  names.mutex.lock();
  std::set<fs::path> folders;
  for (const fs::path& path : names.in_use) folders.insert(path.parent_path());
  // By prefix, as a library may keep a journal beside its file. Twice, as the other threads run on
  // and may still create the files that they have named.
  const std::string prefix = names.own_prefix();
  for (int pass = 0; pass < 2; ++pass) {
    for (const fs::path& folder : folders) {
      remove_entries_of(folder, [&](const fs::path& path) {
        return path.filename().native().starts_with(prefix);
      });
    }
  }
}

}  // namespace spokecity
