#include "formats/dataset/detection_formats.h"

#include <fmt/format.h>

#include "formats/dataset/json_values.h"
#include "formats/files/file_io.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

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

std::ptrdiff_t yolo_class_of(const DatasetSpec& spec, const BoxedObject& object) {
  return std::ranges::find(spec.boxed_classes, object.mask.label.semantic) -
         spec.boxed_classes.begin();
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

void record_coco(const SensorFrame& frame, std::span<const BoxedObject> objects,
                 FrameRecord& record) {
  for (const auto& [mask, sighting, track, oriented_box] : objects) {
    std::string members = fmt::format(
        R"("image_id":{},"category_id":{},"instance":{},"bbox":{},"area":{},"iscrowd":0,)"
        R"("segmentation":{{"size":[{},{}],"counts":"{}"}})",
        frame.index, static_cast<int>(mask.label.semantic), mask.label.instance, box_json(mask.box),
        mask.area, frame.view.color.height, frame.view.color.width,
        with_backslashes_escaped(coco_counts(mask.runs)));
    if (sighting != nullptr) {
      members += fmt::format(R"(,"track_id":{},"full_box":{},"visible_fraction":{:.6f})", track,
                             box_json(sighting->full_box), sighting->visible_fraction);
    }
    if (!oriented_box.empty()) {
      members += fmt::format(R"(,"oriented_box":[{:.3f}])",
                             fmt::join(std::span(oriented_box[0].data(), 8), ","));
    }
    record.add(JournalTopic::coco, members);
  }
}

void write_coco(const std::filesystem::path& folder, const DatasetSpec& spec,
                const Journal& journal) {
  StagedFile file(index_path(folder, "coco.json"));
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

std::string yolo_label_text(const DatasetSpec& spec, std::span<const BoxedObject> objects) {
  const double width = spec.intrinsics.width;
  const double height = spec.intrinsics.height;
  std::string text;
  for (const BoxedObject& object : objects) {
    const PixelBox& box = object.mask.box;
    fmt::format_to(std::back_inserter(text), "{} {:.6f} {:.6f} {:.6f} {:.6f}\n",
                   yolo_class_of(spec, object), (box.left + box.width / 2.0) / width,
                   (box.top + box.height / 2.0) / height, box.width / width, box.height / height);
  }
  return text;
}

std::string oriented_label_text(const DatasetSpec& spec, std::span<const BoxedObject> objects) {
  const Vec2 size(spec.intrinsics.width, spec.intrinsics.height);
  std::string text;
  for (const BoxedObject& object : objects) {
    text += std::to_string(yolo_class_of(spec, object));
    for (const Vec2& corner : object.oriented_box) {
      // Ultralytics drops a whole picture for one corner outside it.
      const Vec2 share = corner.cwiseQuotient(size).cwiseMax(0).cwiseMin(1);
      text += fmt::format(" {:.6f} {:.6f}", share.x() + 0.0, share.y() + 0.0);
    }
    text += '\n';
  }
  return text;
}

void write_yolo(const std::filesystem::path& folder, const DatasetSpec& spec,
                std::string_view subfolder) {
  const auto path_of = [&](std::string_view name) {
    return index_path(folder, fmt::format("{}/{}", subfolder, name));
  };
  std::string data = "train: train.txt\nval: val.txt\nnames:\n";
  for (std::size_t i = 0; i < spec.boxed_classes.size(); ++i) {
    data += fmt::format("  {}: {}\n", i, name_of(spec.boxed_classes[i], semantic_class_names));
  }
  write_file(path_of("data.yaml"), data);

  // Neighbouring frames are nearly alike, so validation takes one run of them, not a scattering.
  const std::size_t split = spec.frames - std::max<std::size_t>(1, spec.frames / 10);
  write_yolo_list(path_of("train.txt"), spec, 0, std::max<std::size_t>(1, split));
  write_yolo_list(path_of("val.txt"), spec, split, spec.frames);
}

}  // namespace spokecity
