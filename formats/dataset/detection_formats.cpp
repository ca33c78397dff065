#include "formats/dataset/detection_formats.h"

#include <fmt/format.h>

#include "formats/dataset/json_values.h"
#include "formats/files/file_io.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

/// By TargetKind. Pedestrians and cars have MOT17's numbers. 2, 7 and 8 are skipped because its
/// scoring forgives matches with those classes.
constexpr std::array<int, target_kind_names.size()> mot_classes{5, 4, 3, 1, 9, 10, 11, 6};
constexpr std::string_view mot_class_names = "pedestrian\nunused\ncar\nbus\nsphere\n";
constexpr std::string_view later_mot_class_names =
    "bicycle\nunused\nunused\nvan\ntruck\nmotorcycle\n";

/// A target's track is its id. Those of parked vehicles follow, by their ids in the city.
std::size_t parked_track_of(const SensorFrame& frame, Id id) {
  return frame.targets.size() + id;
}

bool is_target_class(SemanticClass semantic) {
  return semantic >= SemanticClass::sphere && semantic <= SemanticClass::bicycle;
}

/// COCO's compressed form of a mask's runs.
std::string coco_counts(std::span<const int> runs) {
  // From the fourth on, a run is given as its change from the run two before. Each number is
  // signed, five bits to a character from the low end, with 32 added while more follow.
  std::string text;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    int value = i < 3 ? runs[i] : runs[i] - runs[i - 2];
    for (; value < -16 || value > 15; value >>= 5)
      text += static_cast<char>('0' + 32 + (value & 31));
    text += static_cast<char>('0' + (value & 31));
  }
  return text;
}

/// Of COCO's characters, only the backslash means something in JSON.
std::string with_backslashes_escaped(std::string_view counts) {
  std::string text;
  for (const char letter : counts) text.append(letter == '\\' ? 2 : 1, letter);
  return text;
}

void write_yolo_list(const std::filesystem::path& path, const DatasetSpec& spec, std::size_t first,
                     std::size_t end) {
  StagedFile list(path);
  for (std::size_t index = first; index < end; ++index) {
    const std::filesystem::path image = frame_path(spec, FrameFile::yolo_image, index);
    list.write(fmt::format("./images/{}\n", image.filename().string()));
  }
  list.commit();
}

}  // namespace

void record_coco(const SensorFrame& frame, std::span<const ObjectMask> masks, FrameRecord& record) {
  for (const ObjectMask& mask : masks) {
    std::string members = fmt::format(
        R"("image_id":{},"category_id":{},"instance":{},"bbox":{},"area":{},"iscrowd":0,)"
        R"("segmentation":{{"size":[{},{}],"counts":"{}"}})",
        frame.index, static_cast<int>(mask.label.semantic), mask.label.instance, box_json(mask.box),
        mask.area, frame.view.color.height, frame.view.color.width,
        with_backslashes_escaped(coco_counts(mask.runs)));
    const auto add_track = [&](std::size_t track, const TargetSighting& target) {
      members += fmt::format(R"(,"track_id":{},"full_box":{},"visible_fraction":{:.6f})", track,
                             box_json(target.full_box), target.visible_fraction);
    };
    const Id id = mask.label.instance;
    const auto parked = std::ranges::lower_bound(frame.parked, id, {}, &ParkedSighting::id);
    if (const auto index = target_index_of(id)) add_track(*index + 1, frame.targets.at(*index));
    if (parked != frame.parked.end() && parked->id == id)
      add_track(parked_track_of(frame, id), parked->sighting);
    record.add(JournalTopic::coco, members);
  }
}

void write_coco(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal) {
  StagedFile file(index_path(folder, IndexFile::coco));
  file.write(fmt::format(
      R"({{"info":{{"description":"Rendered by Spokecity","version":"{}"}},"licenses":[],)",
      version()));
  std::size_t count = 0;
  const auto write_item = [&](const std::string& item) {
    file.write(count++ == 0 ? "\n" : ",\n");
    file.write(item);
  };
  file.write("\n\"categories\":[");
  for (const SemanticClass semantic : spec.boxed_classes) {
    write_item(fmt::format(R"({{"id":{},"name":"{}","supercategory":"{}"}})",
                           static_cast<int>(semantic), name_of(semantic, semantic_class_names),
                           is_target_class(semantic) ? "target" : "city"));
  }
  file.write("],\n\"images\":[");
  for (count = 0; count < spec.frames;) {
    write_item(fmt::format(R"({{"id":{},"file_name":"{}","width":{},"height":{}}})", count,
                           frame_path(spec, FrameFile::color, count), spec.intrinsics.width,
                           spec.intrinsics.height));
  }
  file.write("],\n\"annotations\":[");
  count = 0;
  // COCO's scoring takes an annotation with id 0 for unmatched.
  journal.for_each_line(JournalTopic::coco, [&](std::string_view members) {
    write_item(fmt::format(R"({{"id":{},{}}})", count + 1, members));
  });
  file.write("]}\n");
  file.commit();
}

std::string yolo_label_text(const DatasetSpec& spec, std::span<const ObjectMask> masks) {
  const double width = spec.intrinsics.width;
  const double height = spec.intrinsics.height;
  std::string text;
  for (const ObjectMask& mask : masks) {
    const PixelBox& box = mask.box;
    const auto place = std::ranges::find(spec.boxed_classes, mask.label.semantic);
    fmt::format_to(std::back_inserter(text), "{} {:.6f} {:.6f} {:.6f} {:.6f}\n",
                   place - spec.boxed_classes.begin(), (box.left + box.width / 2.0) / width,
                   (box.top + box.height / 2.0) / height, box.width / width, box.height / height);
  }
  return text;
}

void write_yolo(const std::filesystem::path& folder, const DatasetSpec& spec) {
  std::string data = "train: train.txt\nval: val.txt\nnames:\n";
  for (std::size_t i = 0; i < spec.boxed_classes.size(); ++i) {
    data += fmt::format("  {}: {}\n", i, name_of(spec.boxed_classes[i], semantic_class_names));
  }
  write_file(index_path(folder, IndexFile::yolo_data), data);

  // Neighbouring frames are nearly alike, so validation takes one run of them, not a scattering.
  const std::size_t split = spec.frames - std::max<std::size_t>(1, spec.frames / 10);
  write_yolo_list(index_path(folder, IndexFile::yolo_train), spec, 0,
                  std::max<std::size_t>(1, split));
  write_yolo_list(index_path(folder, IndexFile::yolo_val), spec, split, spec.frames);
}

void record_mot(const SensorFrame& frame, FrameRecord& record) {
  const auto add_row = [&](std::size_t track, const TargetSighting& target) {
    if (!target.visible_box) return;
    const PixelBox& box = *target.full_box;
    record.add(JournalTopic::mot,
               fmt::format("{},{},{},{},{},{},1,{},{:.5f}", frame.index + 1, track, box.left + 1,
                           box.top + 1, box.width, box.height,
                           mot_classes[static_cast<std::size_t>(target.kind)],
                           target.visible_fraction * (1 - target.truncation)));
  };
  for (std::size_t i = 0; i < frame.targets.size(); ++i) add_row(i + 1, frame.targets[i]);
  for (const auto& [id, sighting] : frame.parked) add_row(parked_track_of(frame, id), sighting);
}

void write_mot(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal) {
  journal.write_table(JournalTopic::mot, index_path(folder, IndexFile::mot_truth));
  write_file(index_path(folder, IndexFile::mot_labels),
             fmt::format("{}{}", mot_class_names,
                         spec.class_count > dataset_class_count ? later_mot_class_names : ""));

  // Readers take the rate for a whole number.
  write_file(index_path(folder, IndexFile::mot_info),
             fmt::format("[Sequence]\nname=mot\nimDir=img1\nframeRate={}\nseqLength={}\n"
                         "imWidth={}\nimHeight={}\nimExt=.{}\n",
                         std::max(1L, std::lround(spec.rate)), spec.frames, spec.intrinsics.width,
                         spec.intrinsics.height, name_of(spec.color_format, color_format_names)));
}

}  // namespace spokecity
