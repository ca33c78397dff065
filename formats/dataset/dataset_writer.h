#pragma once

#include "formats/dataset/folder.h"
#include "formats/dataset/reconstruction_formats.h"

namespace spokecity {

/// The picture that sums a dataset up: a row for each of a few frames.
struct ContactSheet {
  std::vector<std::size_t> frames;  ///< Ascending.
  Image blank_row;
  std::function<Image(const SensorFrame&)> draw_row;
};

/// Writes a dataset a frame at a time, holding none in memory. However a run ends, the frames that
/// `frames.jsonl` lists are whole, and resuming gives the bytes of an unbroken run. Failures are
/// InputErrors.
class DatasetWriter {
 public:
  DatasetWriter(std::filesystem::path folder, DatasetSpec spec, ContactSheet sheet,
                ExistingDataset existing);

  /// The index of the next frame to add.
  std::size_t frames_done() const { return frames_done_; }

  /// Writes the frame's own files. Any number of threads may do so at once.
  FrameRecord write_frame(const SensorFrame& frame, const PixelRay& ray) const;

  /// Takes the written frames in order.
  void add(const FrameRecord& record);

  /// Writes the files that list every frame.
  void finish();

 private:
  bool has_files_of(std::size_t index) const;
  std::filesystem::path contact_row_path(std::size_t index) const;
  void write_contact_sheet() const;

  std::filesystem::path folder_;
  DatasetSpec spec_;
  FolderClaim claim_;
  Journal journal_;
  ContactSheet sheet_;
  std::size_t frames_done_ = 0;
  bool complete_ = false;
};

}  // namespace spokecity
