#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

// The files that list a whole dataset cannot grow a frame at a time. So each frame's lines for them
// go into a journal on disk, from which they are put together at the end.
namespace spokecity {

enum class JournalTopic : char {
  coco = 'c',
  mot = 'm',
  colmap_image = 'i',
  colmap_point = 'p',
  nerf = 'n',
  pose = 't'
};

/// All that one frame adds to `frames.jsonl` and to the journal.
struct FrameRecord {
  std::string frame_line;
  std::string journal_lines;

  /// `line` has no line break.
  void add(JournalTopic topic, std::string_view line);
};

/// A frame is finished once both files hold its record. Failures are InputErrors.
class Journal {
 public:
  explicit Journal(const std::filesystem::path& folder);

  /// Cuts both files back to the frames, from the first, that they hold whole and that are
  /// `intact`. Returns how many those are.
  std::size_t recover(const std::function<bool(std::size_t index)>& intact) const;

  /// After a failure neither file ends in half a record.
  void append(const FrameRecord& record) const;

  void for_each_line(JournalTopic topic, const std::function<void(std::string_view)>& visit) const;

  /// Writes a file of the heading and then the topic's lines.
  void write_table(JournalTopic topic, const std::filesystem::path& path,
                   std::string_view heading = "") const;

 private:
  std::filesystem::path frames_;
  std::filesystem::path journal_;
};

}  // namespace spokecity
