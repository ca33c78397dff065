#include "formats/dataset/dataset_writer.h"

#include <fmt/format.h>

#include <cassert>

#include "formats/dataset/array_files.h"
#include "formats/dataset/description.h"
#include "formats/dataset/detection_formats.h"
#include "formats/dataset/euroc_format.h"
#include "formats/dataset/frame_line.h"
#include "formats/dataset/mot_format.h"
#include "formats/dataset/trajectory_formats.h"
#include "formats/files/file_io.h"
#include "formats/pictures/image_encoding.h"

namespace spokecity {
namespace {

/// The journal and `has_files_of` tell which frames are whole.
void write_frame_file(const std::filesystem::path& path, std::string_view bytes) {
  write_file(path, bytes, Sync::no);
}

}  // namespace

DatasetWriter::DatasetWriter(std::filesystem::path folder, DatasetSpec spec, ContactSheet sheet,
                             ExistingDataset existing)
    : folder_(std::move(folder)),
      spec_(std::move(spec)),
      claim_(folder_),
      journal_(folder_),
      sheet_(std::move(sheet)) {
  check_dataset_folder(folder_, existing);
  if (existing == ExistingDataset::resume && holds_dataset(folder_)) {
    complete_ = require_same_dataset(folder_, spec_);
    frames_done_ = complete_ ? spec_.frames
                             : journal_.recover([this](std::size_t i) { return has_files_of(i); });
  }
  remove_staged_files(folder_);
  if (frames_done_ == 0) {
    // In this order, a kill leaves no old frame that could be taken for a new one.
    remove_unfinished_work(folder_);
    write_description(folder_, spec_, false);
    remove_dataset_files(folder_);
  }
  if (!complete_) create_dataset_folders(folder_, spec_);
}

bool DatasetWriter::has_files_of(std::size_t index) const {
  const auto present = [](const std::filesystem::path& path, bool may_be_empty) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    return !error && (size > 0 || may_be_empty);
  };
  if (index >= spec_.frames) return false;
  if (std::ranges::count(sheet_.frames, index) > 0 && !present(contact_row_path(index), false)) {
    return false;
  }
  return std::ranges::all_of(files_of_frame(spec_, index), [&](FrameFile file) {
    return present(folder_ / frame_path(spec_, file, index),
                   file == FrameFile::yolo_labels || file == FrameFile::obb_labels);
  });
}

std::filesystem::path DatasetWriter::contact_row_path(std::size_t index) const {
  return folder_ / unfinished_folder / fmt::format("contact-row-{}", index);
}

FrameRecord DatasetWriter::write_frame(const SensorFrame& frame, const PixelRay& ray) const {
  using enum FrameFile;
  const auto path_of = [&](FrameFile file) {
    return folder_ / frame_path(spec_, file, frame.index);
  };
  const auto write_array = [&](FrameFile file, const std::vector<float>& values, int channels) {
    write_frame_file(path_of(file),
                     encode_npy(values, spec_.intrinsics.height, spec_.intrinsics.width, channels));
  };
  const auto write_view = [&](const CameraView& view, const std::array<FrameFile, 4>& files) {
    const std::string picture = spec_.color_format == ColorFormat::png
                                    ? encode_png(view.color, PngEffort::fast)
                                    : encode_jpeg(view.color, spec_.jpeg_quality);
    write_frame_file(path_of(files[0]), picture);
    write_array(files[1], view.depth, 1);
    write_frame_file(path_of(files[2]),
                     encode_png(view.semantic, std::span(semantic_palette).first(spec_.class_count),
                                PngEffort::fast));
    write_frame_file(path_of(files[3]), encode_png(instance_image(view), PngEffort::fast));
  };

  write_view(frame.view, {color, depth, semantic, instance});
  if (frame.right_view) {
    write_view(*frame.right_view, {right_color, right_depth, right_semantic, right_instance});
  }
  if (!frame.view.normals.empty()) write_array(normals, frame.view.normals, 3);
  const auto write_flow = [&](const FlowField& field, FrameFile vectors, FrameFile mask) {
    if (!field.flow.empty()) write_array(vectors, field.flow, 2);
    if (!field.occlusion.bytes.empty())
      write_frame_file(path_of(mask), encode_png(field.occlusion, PngEffort::fast));
  };
  write_flow(frame.forward, flow, occlusion);
  write_flow(frame.backward, backward_flow, backward_occlusion);
  for (const FrameFile file : files_of_frame(spec_, frame.index)) {
    if (file == yolo_image || file == obb_image || file == mot_image || file == splat_image)
      link_or_copy(path_of(color), path_of(file));
    if (file == right_splat_image) link_or_copy(path_of(right_color), path_of(file));
    if (file == euroc_image) write_frame_file(path_of(file), euroc_picture(frame.view));
    if (file == right_euroc_image)
      write_frame_file(path_of(file), euroc_picture(*frame.right_view));
  }
  if (frame.lidar) write_frame_file(path_of(lidar), encode_ply(*frame.lidar));
  if (std::ranges::count(sheet_.frames, frame.index) > 0) {
    const Image row = sheet_.draw_row(frame);
    write_frame_file(contact_row_path(frame.index),
                     {reinterpret_cast<const char*>(row.bytes.data()), row.bytes.size()});
  }

  FrameRecord record{frame_line(frame, spec_.intrinsics)};
  const std::vector<BoxedObject> objects = boxed_objects(spec_, frame);
  record_coco(frame, objects, record);
  if (spec_.yolo) write_frame_file(path_of(yolo_labels), yolo_label_text(spec_, objects));
  if (spec_.obb) write_frame_file(path_of(obb_labels), oriented_label_text(spec_, objects));
  if (spec_.mot) record_mot(frame, record);
  if (spec_.colmap || spec_.nerf) record_colmap(spec_, frame, ray, record);
  if (spec_.tum || spec_.kitti) record_camera_pose(frame, record);
  if (spec_.nerf) record_nerf(spec_, frame, record);
  return record;
}

void DatasetWriter::add(const FrameRecord& record) {
  journal_.append(record);
  ++frames_done_;
}

void DatasetWriter::write_contact_sheet() const {
  const Image& row = sheet_.blank_row;
  Image sheet(row.width, row.height * static_cast<int>(sheet_.frames.size()), row.channels);
  for (std::size_t i = 0; i < sheet_.frames.size(); ++i) {
    std::ranges::copy(read_file(contact_row_path(sheet_.frames[i]), row.bytes.size()),
                      &sheet.bytes[i * row.bytes.size()]);
  }
  write_file(index_path(folder_, "contact_sheet.jpg"), encode_jpeg(sheet));
}

void DatasetWriter::finish() {
  assert(frames_done_ == spec_.frames);
  if (!complete_) {
    write_coco(folder_, spec_, journal_);
    if (spec_.yolo) write_yolo(folder_, spec_, "yolo");
    if (spec_.obb) write_yolo(folder_, spec_, "obb");
    if (spec_.mot) write_mot(folder_, spec_, journal_);
    if (spec_.colmap) write_colmap(folder_, spec_, journal_);
    if (spec_.nerf) write_nerf(folder_, spec_, journal_);
    if (spec_.colmap || spec_.nerf) write_seed_points(folder_, journal_);
    if (spec_.tum) write_tum(folder_, spec_, journal_);
    if (spec_.kitti) write_kitti(folder_, journal_);
    if (spec_.flight) write_euroc(folder_, spec_);
    write_contact_sheet();
    write_description(folder_, spec_, true);
    complete_ = true;
  }
  remove_unfinished_work(folder_);
}

}  // namespace spokecity
