#include "world/geometry/pose.h"

#include <algorithm>

#include "world/base/input_error.h"

namespace spokecity {

Eigen::Isometry3d world_from_body(const Pose& pose) {
  Eigen::Isometry3d transform = Eigen::Isometry3d::Identity();
  transform.linear() =
      (Eigen::AngleAxisd(pi / 2 - pose.heading, Vec3::UnitZ()) *
       Eigen::AngleAxisd(-pose.pitch, Vec3::UnitY()) * Eigen::AngleAxisd(pose.roll, Vec3::UnitX()))
          .toRotationMatrix();
  transform.translation() = pose.position;
  return transform;
}

Pose pose_of(const Eigen::Isometry3d& world_from_body) {
  const Eigen::Matrix3d axes = world_from_body.linear();
  const Vec2 forward = plan_of(axes.col(0));
  const double pitch = std::atan2(axes(2, 0), forward.norm());
  if (forward.norm() < 1e-9) {
    return {world_from_body.translation(), heading_of(-left_of(plan_of(axes.col(1)))), pitch};
  }
  return {world_from_body.translation(), heading_of(forward), pitch,
          std::atan2(axes(2, 1), axes(2, 2))};
}

Pose pose_between(const Pose& before, const Pose& after, double fraction) {
  const auto turned = [&](double Pose::* angle) {
    return before.*angle + fraction * wrap_angle(after.*angle - before.*angle);
  };
  return {before.position + fraction * (after.position - before.position),
          turned(&Pose::heading),
          turned(&Pose::pitch),
          turned(&Pose::roll),
          std::lerp(before.travelled, after.travelled, fraction),
          std::lerp(before.speed, after.speed, fraction)};
}

Pose pose_on(const Track& track, double time) {
  require_argument(!track.empty(), "a track needs a pose or more");
  const auto after = std::ranges::upper_bound(track, time, {}, &TimedPose::time);
  if (after == track.begin()) return track.front().pose;
  if (after == track.end()) return track.back().pose;
  const TimedPose& before = *(after - 1);
  return pose_between(before.pose, after->pose, (time - before.time) / (after->time - before.time));
}

std::size_t sample_count(double duration, double rate) {
  return static_cast<std::size_t>(duration * rate + 1e-6) + 1;
}

}  // namespace spokecity
