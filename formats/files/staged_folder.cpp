#include "formats/files/staged_folder.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <set>

#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view folder_list_name = ".spokecity-files";

void check_folder_step(const std::error_code& error, const fs::path& path) {
  if (!error) return;
  throw InputError("{}: cannot write this folder ({}); choose another place", path.string(),
                   error.message());
}

/// Absolute, with links followed and no separator at the end.
fs::path resolved_folder(const fs::path& path) {
  require_plain_path(path);
  if (path.empty()) throw InputError("the output's path is empty; give a folder's name");
  std::error_code error;
  const fs::path whole = fs::weakly_canonical(fs::absolute(path), error);
  check_folder_step(error, path);
  return whole.has_filename() ? whole : whole.parent_path();
}

/// The first thing in the folder that its list does not name; empty if there is none.
fs::path first_unlisted(const fs::path& folder, const fs::path& given) {
  std::set<std::string> listed{std::string(folder_list_name)};
  std::error_code error;
  if (fs::is_regular_file(folder / folder_list_name, error)) {
    std::ifstream list(folder / folder_list_name);
    for (std::string line; std::getline(list, line);) listed.insert(line);
  }
  fs::recursive_directory_iterator entry(folder, error);
  for (; !error && entry != fs::end(entry); entry.increment(error)) {
    fs::path name = entry->path().lexically_relative(folder);
    if (!listed.contains(name.string())) return name;
  }
  check_folder_step(error, given);
  return {};
}

}  // namespace

void require_replaceable_folder(const fs::path& path) {
  const fs::path folder = resolved_folder(path);
  std::error_code error;
  if (!fs::is_directory(folder.parent_path(), error)) {
    throw InputError("{}: there is no folder {}; create it first", path.string(),
                     folder.parent_path().string());
  }
  if (fs::exists(folder, error)) {
    if (!fs::is_directory(folder, error)) {
      throw InputError("{}: this is a file, and the output is a folder; give another name",
                       path.string());
    }
    if (fs::equivalent(folder, ".", error)) {
      throw InputError("{}: the working folder cannot be replaced; name a new folder inside it",
                       path.string());
    }
    if (const fs::path other = first_unlisted(folder, path); !other.empty()) {
      throw InputError(
          "{}: this folder holds {}, which no export wrote; move that away or name a new folder",
          path.string(), other.string());
    }
  }
  if (access(folder.parent_path().c_str(), W_OK) != 0) {
    check_folder_step({errno, std::generic_category()}, path);
  }
}

StagedFolder::StagedFolder(const fs::path& destination)
    : given_(destination),
      destination_(resolved_folder(destination)),
      workspace_(destination_.parent_path()) {
  require_replaceable_folder(given_);
  remove_abandoned_files(destination_.parent_path());
  if (mkdir(workspace_.path().c_str(), 0700) != 0) {
    check_folder_step({errno, std::generic_category()}, given_);
  }
}

fs::path StagedFolder::place_for(const fs::path& name) const {
  fs::path place = workspace_.path() / "new" / name;
  std::error_code error;
  fs::create_directories(place.parent_path(), error);
  check_folder_step(error, given_);
  return place;
}

void StagedFolder::write(const fs::path& name, std::string_view bytes) const {
  write_file(place_for(name), bytes);
}

std::uint64_t StagedFolder::commit() {
  const fs::path fresh = place_for(folder_list_name).parent_path();
  std::set<std::string> names;
  std::uint64_t bytes = 0;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(fresh)) {
    names.insert(entry.path().lexically_relative(fresh));
    if (entry.is_regular_file()) bytes += entry.file_size();
  }
  std::string list;
  for (const std::string& name : names) list += name + '\n';
  write(folder_list_name, list);
  names.insert({std::string(folder_list_name), "."});
  for (const std::string& name : names) {
    check_folder_step({sync_to_disk(fresh / name), std::generic_category()}, given_);
  }

  // Something may have been put there while the files were written.
  require_replaceable_folder(given_);
  put_in_place({std::move(workspace_), fresh, destination_});
  return bytes;
}

}  // namespace spokecity
