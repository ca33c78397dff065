#include "world/meshing/models/leg_joints.h"
#include "world/meshing/models/moving_rigs.h"

namespace spokecity {
namespace {

/// The share of a stride for which a foot stays where it was put down.
constexpr double gait_stance = 0.42;

/// Metres from the hips to an ankle at each end of that, for a person of 1.75 m or more.
constexpr double gait_ahead = 0.225;
constexpr double gait_behind = 0.315;

/// From this many metres a second, limbs swing fully.
constexpr double gait_full_speed = 0.9;

/// After the trunk, the left side's three parts and then the right's.
enum WalkerLimb : std::size_t { walker_thigh, walker_shin, walker_arm, walker_limbs };

/// In metres at the figure's own size. A side is 1 for the left and -1 for the right.
struct Gait {
  Figure figure;

  double step_scale() const { return std::min(figure.scale, 1.0); }
  double stride() const { return (gait_ahead + gait_behind) * step_scale() / gait_stance; }

  Vec3 shoulder(double side) const {
    return figure.scale * Vec3(0.005, side * figure.half_span(), figure_shoulder);
  }

  /// With the ankle `x` ahead of the hips, and `lift` above where a straight leg puts it.
  LegJoints leg(double side, double x, double lift) const {
    const Vec3 hip = figure.scale * Vec3(0, side * 0.085 * figure.build, figure_hip);
    const double reach = figure.scale * (figure_hip - figure_ankle);
    return {hip, hip + Vec3(x, 0, lift - std::sqrt(reach * reach - x * x)),
            figure.scale * figure_bone};
  }

  Eigen::Isometry3d limb_at(std::size_t limb, double side, const Pose& pose) const {
    const double pace = std::clamp(pose.speed / gait_full_speed, 0.0, 1.0);
    const double swing = pace * pace * (3 - 2 * pace);
    const double strides = pose.travelled / stride() + (side > 0 ? 0 : 0.5);
    const double phase = strides - std::floor(strides);
    if (limb == walker_arm) {
      return turned_about(shoulder(side), 0.36 * swing * std::cos(2 * pi * (phase + 0.04)));
    }
    const double flight = std::max(phase - gait_stance, 0.0) / (1 - gait_stance);
    const double back = phase < gait_stance ? phase / gait_stance : (1 + std::cos(pi * flight)) / 2;
    const double x = step_scale() * std::lerp(gait_ahead, -gait_behind, back);
    const double lift = 0.06 * figure.scale * std::pow(std::sin(pi * flight), 2);
    const LegJoints rest = leg(side, 0, 0);
    const LegJoints now = leg(side, swing * x, swing * lift);
    // The foot is rigid with the shin, so the leg rides up where the sole would dig in.
    const Eigen::Isometry3d shin = now.moved_from(rest, true);
    const auto sole = [&](double along) { return (shin * Vec3(along * figure.scale, 0, 0)).z(); };
    const double sunk = std::min({sole(figure_heel), sole(figure_toe), 0.0});
    return Eigen::Translation3d(0, 0, -sunk) *
           (limb == walker_shin ? shin : now.moved_from(rest, false));
  }
};

void add_walker_part(ModelBuilder& model, const Gait& gait, std::size_t part, Fineness fineness) {
  const Figure& figure = gait.figure;
  const double side = part <= walker_limbs ? 1 : -1;
  const LegJoints leg = gait.leg(side, 0, 0);
  const double scale = figure.scale;
  if (part == 0) {
    add_figure_trunk(model, figure, fineness);
  } else if ((part - 1) % walker_limbs == walker_thigh) {
    add_figure_thigh(model, figure, leg.hip / scale, leg.knee / scale, fineness);
  } else if ((part - 1) % walker_limbs == walker_shin) {
    add_figure_shin(model, figure, leg.knee / scale, leg.ankle / scale, fineness);
  } else {
    const Vec3 shoulder = gait.shoulder(side) / scale;
    add_figure_arm(model, figure,
                   {shoulder, shoulder + Vec3(-0.025, side * 0.012, -0.28),
                    shoulder + Vec3(0.035, side * 0.015, -0.52)},
                   fineness);
  }
  model.scale(scale);
}

}  // namespace

TargetRig walker_rig(std::uint32_t variant, Color top) {
  const Gait gait{figure_of(variant, top)};
  TargetRig rig;
  for (std::size_t part = 0; part <= 2 * walker_limbs; ++part) {
    rig.parts.push_back(model_in_levels(SemanticClass::pedestrian, true,
                                        [&](ModelBuilder& model, Fineness fineness) {
                                          add_walker_part(model, gait, part, fineness);
                                        }));
  }
  rig.body_from_part = [gait](std::size_t part, const Pose& pose) -> Eigen::Isometry3d {
    if (part == 0) return Eigen::Isometry3d::Identity();
    return gait.limb_at((part - 1) % walker_limbs, part <= walker_limbs ? 1 : -1, pose);
  };
  return rig;
}

Box3 walker_box(std::uint32_t variant) {
  const Gait gait{figure_of(variant, {})};
  const double scale = gait.figure.scale;
  const double half_width = scale * (gait.figure.half_span() + 0.059);
  return {Vec3(-gait_behind * gait.step_scale() - 0.095 * scale, -half_width, 0),
          Vec3(gait_ahead * gait.step_scale() + 0.18 * scale, half_width, 1.75 * scale)};
}

}  // namespace spokecity
