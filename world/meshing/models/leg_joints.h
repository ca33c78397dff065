#pragma once

#include "world/meshing/models/figure.h"

// Limbs swing in planes of constant y.
namespace spokecity {

/// A turn about the level axis through `pivot`. A positive one rolls forward.
inline Eigen::Isometry3d turned_about(const Vec3& pivot, double angle) {
  return Eigen::Translation3d(pivot) * Eigen::AngleAxisd(angle, Vec3::UnitY()) *
         Eigen::Translation3d(-pivot);
}

struct LegJoints {
  Vec3 hip;
  Vec3 knee;
  Vec3 ankle;

  /// The knee bends forward. The ankle is within reach.
  LegJoints(const Vec3& at_hip, const Vec3& at_ankle, double bone) : hip(at_hip), ankle(at_ankle) {
    const Vec3 down = ankle - hip;
    const double bend = std::sqrt(std::max(bone * bone - down.squaredNorm() / 4, 0.0));
    knee = hip + down / 2 + bend * Vec3(-down.z(), 0, down.x()).normalized();
  }

  /// What takes the thigh or the shin here from where it is in `rest`.
  Eigen::Isometry3d moved_from(const LegJoints& rest, bool shin) const {
    const auto tilt = [shin](const LegJoints& leg) {
      const Vec3 up = shin ? leg.knee - leg.ankle : leg.hip - leg.knee;
      return std::atan2(up.x(), up.z());
    };
    return Eigen::Translation3d(knee - rest.knee) *
           turned_about(rest.knee, tilt(*this) - tilt(rest));
  }
};

}  // namespace spokecity
