#include "formats/dataset/journal.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "formats/dataset/layout.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::string_view end_of_frame_line = ".";

void append_whole(const std::filesystem::path& path, std::string_view bytes) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor < 0) fail_to_write(path, errno);
  const off_t size_before = lseek(descriptor, 0, SEEK_END);
  int error = write_all(descriptor, bytes);
  if (close(descriptor) != 0 && error == 0) error = errno;
  if (error == 0) return;
  std::error_code ignored;
  std::filesystem::resize_file(path, size_before, ignored);
  fail_to_write(path, error);
}

/// Reads a line that has its line break, and counts its bytes.
bool read_whole_line(std::istream& file, std::string& line, std::uintmax_t& position) {
  if (!std::getline(file, line) || file.eof()) return false;
  position += line.size() + 1;
  return true;
}

void cut_file_to(const std::filesystem::path& path, std::uintmax_t size) {
  if (truncate(path.c_str(), static_cast<off_t>(size)) != 0 && errno != ENOENT) {
    fail_to_write(path, errno);
  }
}

}  // namespace

void FrameRecord::add(JournalTopic topic, std::string_view line) {
  journal_lines.append(1, static_cast<char>(topic)).append(line).append(1, '\n');
}

Journal::Journal(const std::filesystem::path& folder)
    : frames_(folder / index_paths.front()), journal_(folder / unfinished_folder / "journal") {}

std::size_t Journal::recover(const std::function<bool(std::size_t index)>& intact) const {
  std::ifstream frames(frames_, std::ios::binary);
  std::ifstream journal(journal_, std::ios::binary);
  std::uintmax_t frames_end = 0;
  std::uintmax_t journal_end = 0;
  std::size_t count = 0;
  std::string line;
  for (std::uintmax_t position = 0; read_whole_line(journal, line, position);) {
    if (line != end_of_frame_line) continue;
    if (!intact(count) || !read_whole_line(frames, line, frames_end)) break;
    journal_end = position;
    ++count;
  }
  cut_file_to(frames_, frames_end);
  cut_file_to(journal_, journal_end);
  return count;
}

void Journal::append(const FrameRecord& record) const {
  append_whole(journal_, fmt::format("{}{}\n", record.journal_lines, end_of_frame_line));
  append_whole(frames_, record.frame_line + '\n');
}

void Journal::for_each_line(JournalTopic topic,
                            const std::function<void(std::string_view)>& visit) const {
  std::ifstream journal(journal_, std::ios::binary);
  for (std::string line; std::getline(journal, line);) {
    if (line.starts_with(static_cast<char>(topic))) visit(std::string_view(line).substr(1));
  }
  if (!journal.eof()) {
    throw InputError("{}: cannot read it to its end; render again with @resume", journal_.string());
  }
}

void Journal::write_table(JournalTopic topic, const std::filesystem::path& path,
                          std::string_view heading) const {
  StagedFile file(path);
  file.write(heading);
  for_each_line(topic, [&file](std::string_view line) {
    file.write(line);
    file.write("\n");
  });
  file.commit();
}

}  // namespace spokecity
