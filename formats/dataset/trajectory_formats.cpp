#include "formats/dataset/trajectory_formats.h"

#include <fmt/format.h>

#include "formats/files/file_io.h"

namespace spokecity {
namespace {

using PoseRows = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;

/// Calls `visit(time, world_from_camera)` for each frame.
template <typename Visit>
void for_each_camera_pose(const Journal& journal, Visit visit) {
  journal.for_each_line(JournalTopic::pose, [&](std::string_view line) {
    const std::vector<double> numbers = parse_numbers(line).value();
    Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
    pose.affine() = PoseRows(&numbers.at(1));
    visit(numbers[0], pose);
  });
}

}  // namespace

void record_camera_pose(const SensorFrame& frame, FrameRecord& record) {
  const PoseRows rows = frame.view.world_from_camera.affine();
  record.add(JournalTopic::pose,
             fmt::format("{},{}", frame.time, fmt::join(std::span(rows.data(), 12), ",")));
}

void write_tum(const std::filesystem::path& folder, const DatasetSpec& spec,
               const Journal& journal) {
  StagedFile file(index_path(folder, "trajectory/tum.txt"));
  file.write("# timestamp tx ty tz qx qy qz qw\n");
  const double epoch = spec.flight ? euroc_stamp(0) / 1e9 : 0;
  for_each_camera_pose(journal, [&](double time, const Eigen::Isometry3d& pose) {
    const Vec3 place = pose.translation();
    const Eigen::Quaterniond turn(pose.linear());
    file.write(fmt::format("{:.6f} {:.6f} {:.9f}\n", epoch + time,
                           fmt::join(std::span(place.data(), 3), " "),
                           fmt::join(std::span(turn.coeffs().data(), 4), " ")));
  });
  file.commit();
}

void write_kitti(const std::filesystem::path& folder, const Journal& journal) {
  StagedFile poses(index_path(folder, "trajectory/kitti.txt"));
  StagedFile times(index_path(folder, "trajectory/times.txt"));
  std::optional<double> start;
  Eigen::Isometry3d first_from_world = Eigen::Isometry3d::Identity();
  for_each_camera_pose(journal, [&](double time, const Eigen::Isometry3d& pose) {
    if (!start) first_from_world = pose.inverse();
    start = start.value_or(time);
    const PoseRows rows = (first_from_world * pose).affine();
    poses.write(fmt::format("{:.9e}\n", fmt::join(std::span(rows.data(), 12), " ")));
    times.write(fmt::format("{:.6f}\n", time - *start));
  });
  poses.commit();
  times.commit();
}

}  // namespace spokecity
