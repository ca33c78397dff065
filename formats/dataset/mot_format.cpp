#include "formats/dataset/mot_format.h"

#include <fmt/format.h>

#include "formats/dataset/boxed_objects.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

/// By TargetKind. Pedestrians and cars have MOT17's numbers. 2, 7 and 8 are skipped because its
/// scoring forgives matches with those classes.
constexpr std::array<int, target_kind_names.size()> mot_classes{5, 4, 3, 1, 9, 10, 11, 6};
constexpr std::string_view mot_class_names = "pedestrian\nunused\ncar\nbus\nsphere\n";
constexpr std::string_view later_mot_class_names =
    "bicycle\nunused\nunused\nvan\ntruck\nmotorcycle\n";

/// The scoring programs count class 1 alone, so each kind's own table calls it that.
void write_mot_kind(const std::filesystem::path& folder, TargetKind kind, const Journal& journal) {
  constexpr std::size_t class_column = 7;
  const std::string wanted = std::to_string(mot_classes[static_cast<std::size_t>(kind)]);
  std::optional<StagedFile> file;
  journal.for_each_line(JournalTopic::mot, [&](std::string_view row) {
    std::vector<std::string_view> cells = split(row, ',');
    if (cells.at(class_column) != wanted) return;
    cells[class_column] = "1";
    if (!file) file.emplace(folder / mot_truth_of(kind));
    file->write(fmt::format("{}\n", fmt::join(cells, ",")));
  });
  if (file) file->commit();
}

}  // namespace

void record_mot(const SensorFrame& frame, FrameRecord& record) {
  const auto add_row = [&](std::size_t track, const TargetSighting& target) {
    if (!target.visible_box) return;
    const PixelBox& box = *target.full_box;
    record.add(
        JournalTopic::mot,
        fmt::format("{},{},{},{},{},{},1,{},{:.5f}", frame.index + 1, track, box.left + 1,
                    box.top + 1, box.width, box.height,
                    mot_classes[static_cast<std::size_t>(target.kind)], seen_share_of(target)));
  };
  for (std::size_t i = 0; i < frame.targets.size(); ++i) add_row(i + 1, frame.targets[i]);
  for (const auto& [id, sighting] : frame.parked) add_row(parked_track_of(frame, id), sighting);
}

void write_mot(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal) {
  journal.write_table(JournalTopic::mot, index_path(folder, "mot/gt/gt.txt"));
  for (std::size_t kind = 0; kind < target_kind_names.size(); ++kind)
    write_mot_kind(folder, static_cast<TargetKind>(kind), journal);
  write_file(index_path(folder, "mot/gt/labels.txt"),
             fmt::format("{}{}", mot_class_names,
                         spec.class_count > dataset_class_count ? later_mot_class_names : ""));

  // Readers take the rate for a whole number.
  write_file(index_path(folder, "mot/seqinfo.ini"),
             fmt::format("[Sequence]\nname=mot\nimDir=img1\nframeRate={}\nseqLength={}\n"
                         "imWidth={}\nimHeight={}\nimExt=.{}\n",
                         std::max(1L, std::lround(spec.rate)), spec.frames, spec.intrinsics.width,
                         spec.intrinsics.height, name_of(spec.color_format, color_format_names)));
}

}  // namespace spokecity
