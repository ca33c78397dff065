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

Pose pose_on(const Track& track, double time) {
  require_argument(!track.empty(), "a track needs a pose or more");
  const auto after = std::ranges::upper_bound(track, time, {}, &TimedPose::time);
  if (after == track.begin()) return track.front().pose;
  if (after == track.end()) return track.back().pose;
  const TimedPose& before = *(after - 1);
  const double t = (time - before.time) / (after->time - before.time);
  const auto turned = [&](double Pose::* angle) {
    return before.pose.*angle + t * wrap_angle(after->pose.*angle - before.pose.*angle);
  };
  return {before.pose.position + t * (after->pose.position - before.pose.position),
          turned(&Pose::heading), turned(&Pose::pitch), turned(&Pose::roll)};
}

std::size_t sample_count(double duration, double rate) {
  return static_cast<std::size_t>(duration * rate + 1e-6) + 1;
}

}  // namespace spokecity
