#include "formats/files/file_io.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <utility>

#include "formats/files/staged_set.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : fs::path(".");
}

fs::path writable_file(fs::path path) {
  require_writable(path);
  return path;
}

}  // namespace

void fail_to_write(const fs::path& path, int error) {
  const char* remedy = "choose another place";
  if (error == ENOSPC || error == EDQUOT) remedy = "free some space on the disk";
  if (error == EFBIG) remedy = "raise the limit on a file's size, or choose another disk";
  throw InputError("{}: cannot write it ({}); {}", path.string(),
                   std::generic_category().message(error), remedy);
}

std::string ending_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

bool is_same_place(const std::filesystem::path& one, const std::filesystem::path& other) {
  const auto resolved = [](const fs::path& path) {
    std::error_code error;
    const fs::path whole = fs::absolute(path, error);
    const fs::path followed = fs::weakly_canonical(whole, error);
    return error ? whole.lexically_normal() : followed;
  };
  return resolved(one) == resolved(other);
}

void require_plain_path(const fs::path& path) {
  const std::string& name = path.native();
  if (const std::size_t end = name.find('\0'); end != std::string::npos) {
    throw InputError("a path has a null character after \"{}\"; remove it", name.substr(0, end));
  }
}

void require_readable(const fs::path& path) {
  require_plain_path(path);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    throw InputError("{}: no such file; check the path", path.string());
  }
  if (access(path.c_str(), R_OK) != 0) {
    throw InputError("{}: cannot read it ({})", path.string(),
                     std::generic_category().message(errno));
  }
  if (!fs::is_regular_file(status)) {
    throw InputError("{}: this is {}; give a file", path.string(),
                     fs::is_directory(status) ? "a folder" : "a device or a pipe");
  }
}

std::string read_file(const fs::path& path, std::uintmax_t most_bytes) {
  require_readable(path);
  const std::uintmax_t size = fs::file_size(path);
  if (size > most_bytes) {
    throw InputError("{}: it has {} MiB and the limit for such a file is {} MiB", path.string(),
                     (size >> 20) + 1, most_bytes >> 20);
  }
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError("{}: cannot read it to its end", path.string());
  }
  return bytes;
}

void require_writable(const fs::path& path) {
  require_plain_path(path);
  std::error_code error;
  if (!path.has_filename() || fs::is_directory(path, error)) {
    throw InputError("\"{}\" is a folder or empty; give a file name", path.string());
  }
  // Renaming onto a device or a pipe would replace it.
  if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
    throw InputError("{}: this is a device or a pipe; give an ordinary file", path.string());
  }
  if (!fs::is_directory(folder_of(path), error)) {
    throw InputError("{}: there is no folder {}; create it first", path.string(),
                     folder_of(path).string());
  }
  if (access(folder_of(path).c_str(), W_OK) != 0) fail_to_write(path, errno);
}

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

StagedFile::StagedFile(fs::path destination, Sync sync)
    : destination_(writable_file(std::move(destination))),
      // A StagedFolder syncs its own files.
      sync_(is_in_staged_folder(destination_) ? Sync::no : sync),
      staging_(folder_of(destination_), destination_.extension().string()) {
  if (sync_ == Sync::yes) remove_abandoned_files(folder_of(destination_));
}

StagedFile::~StagedFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void StagedFile::write(std::string_view bytes) {
  finished_ = false;
  buffer_ += bytes;
  if (buffer_.size() >= 1 << 20) flush();
}

void StagedFile::write_with(const std::function<void(const fs::path&)>& create) {
  finished_ = false;
  try {
    create(fs::absolute(staging_path()));
  } catch (const InputError&) {
    buffer_.assign(1 << 20, ' ');
    flush();
    throw;
  }
}

void StagedFile::flush() {
  if (descriptor_ < 0) {
    descriptor_ = open(staging_path().c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail_to_write(destination_, errno);
  }
  if (const int error = write_all(descriptor_, buffer_)) fail_to_write(destination_, error);
  buffer_.clear();
}

void StagedFile::finish() {
  if (finished_) return;
  flush();
  if (close(std::exchange(descriptor_, -1)) != 0) fail_to_write(destination_, errno);
  if (sync_ == Sync::yes) {
    if (const int error = sync_to_disk(staging_path())) fail_to_write(destination_, error);
  }
  finished_ = true;
}

void StagedFile::commit() {
  finish();
  const fs::path source = staging_path();
  if (sync_ == Sync::yes) return put_in_place({std::move(staging_), source, destination_});
  if (rename(source.c_str(), destination_.c_str()) != 0) fail_to_write(destination_, errno);
}

void write_file(const fs::path& path, std::string_view bytes, Sync sync) {
  StagedFile file(path, sync);
  file.write(bytes);
  file.commit();
}

}  // namespace spokecity
