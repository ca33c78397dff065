#include "formats/targets/track_file.h"

#include <fmt/format.h>

#include "formats/text/table_numbers.h"

namespace spokecity {

TrackWriter::TrackWriter(const std::vector<Target>& targets, const std::filesystem::path& path)
    : targets_(targets), file_(path) {
  file_.write("time,id,kind,east,north,up,heading\n");
}

void TrackWriter::add(double time, std::span<const Pose> poses) {
  const std::string moment = number_text(time, 5e-7);
  std::string rows;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Vec3 place = poses[i].position.unaryExpr(&to_thousandth);
    fmt::format_to(std::back_inserter(rows), "{},{},{},{:.3f},{:.3f},{:.3f},{:.3f}\n", moment,
                   i + 1, name_of(targets_[i].kind, target_kind_names), place.x(), place.y(),
                   place.z(), compass_degrees(poses[i].heading));
  }
  file_.write(rows);
}

}  // namespace spokecity
