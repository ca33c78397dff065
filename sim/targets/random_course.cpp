#include <algorithm>
#include <memory>

#include "sim/targets/patterns.h"
#include "sim/targets/replay.h"
#include "world/base/random.h"

// Curvatures are per metre, and positive for a right turn.
namespace spokecity {
namespace {

PlanPose along_arc(const PlanPose& from, double curvature, double length) {
  const double half_turn = curvature * length / 2;
  const double chord = half_turn == 0 ? length : length * std::sin(half_turn) / half_turn;
  return {from.position + chord * heading_vector(from.heading + half_turn),
          wrap_angle(from.heading + 2 * half_turn)};
}

bool arc_is_within(const Box2& bounds, const PlanPose& from, double curvature, double length) {
  // An arc is furthest out at its ends, or where it heads along an axis.
  for (int quarter = 0; quarter < 4 && curvature != 0; ++quarter) {
    const double turn = std::copysign(1.0, curvature) * (quarter * pi / 2 - from.heading);
    const double reached = (wrap_angle(turn - pi) + pi) / std::abs(curvature);
    if (reached < length && !bounds.contains(along_arc(from, curvature, reached).position)) {
      return false;
    }
  }
  return bounds.contains(along_arc(from, curvature, length).position);
}

/// The radius of the widest whole circle within the bounds that starts at the pose: negative if it
/// turns left.
double widest_circle(const Box2& bounds, const PlanPose& pose) {
  const auto widest_towards = [&](const Vec2& inward) {
    double radius = bounds.sizes().maxCoeff();
    for (int axis = 0; axis < 2; ++axis) {
      const double above = bounds.max()[axis] - pose.position[axis];
      const double below = pose.position[axis] - bounds.min()[axis];
      if (1 + inward[axis] > 1e-9) radius = std::min(radius, above / (1 + inward[axis]));
      if (1 - inward[axis] > 1e-9) radius = std::min(radius, below / (1 - inward[axis]));
    }
    return std::max(radius, 1e-6);
  };
  const Vec2 left = left_of(heading_vector(pose.heading));
  const double to_left = widest_towards(left);
  const double to_right = widest_towards(-left);
  return to_left > to_right ? -to_left : to_right;
}

class Wanderer {
 public:
  Wanderer(const PlanPose& start, const RandomMove& move, const std::optional<Box2>& bounds,
           std::uint64_t stream)
      : move_(move), bounds_(bounds), stream_(stream), replay_(start, 64, 32) {
    // Steps of at most half a turn radius let the target veer away from the boundary instead of
    // circling there.
    const double longest = std::max(move.turn_radius / std::max(move.speed, 1e-9) / 2, 0.05);
    steps_per_draw_ = static_cast<std::uint64_t>(std::ceil(move.hold_time / longest));
    step_time_ = move.hold_time / static_cast<double>(steps_per_draw_);
  }

  PlanPose pose_at(double time) {
    const auto step = static_cast<std::uint64_t>(time / step_time_);
    const auto advance = [&](PlanPose& pose, std::uint64_t number) {
      pose = along_arc(pose, curvature_at(pose, number), move_.speed * step_time_);
    };
    PlanPose reached = replay_.at(step, advance, [&](const PlanPose& pose) {
      return along_arc(pose, curvature_at(pose, step), move_.speed * (time - step * step_time_));
    });
    reached.travelled = move_.speed * time;
    reached.speed = move_.speed;
    return reached;
  }

 private:
  double curvature_at(const PlanPose& pose, std::uint64_t step) const {
    const double hardest = 1 / move_.turn_radius;
    const double drawn = Random(stream_, "turn", step / steps_per_draw_).uniform(-hardest, hardest);
    const double length = move_.speed * step_time_;
    if (!bounds_ || length == 0) return drawn;
    if (!grown(*bounds_, 1e-3).contains(pose.position)) {
      const double turn = wrap_angle(heading_of(bounds_->center() - pose.position) - pose.heading);
      return std::clamp(turn / length, -hardest, hardest);
    }
    // A turn is taken only if a whole circle at the minimum turn radius still fits in the bounds
    // after it.
    if (arc_is_within(*bounds_, pose, drawn, length) &&
        std::abs(widest_circle(*bounds_, along_arc(pose, drawn, length))) >= move_.turn_radius) {
      return drawn;
    }
    return 1 / std::clamp(widest_circle(*bounds_, pose), -move_.turn_radius, move_.turn_radius);
  }

  RandomMove move_;
  std::optional<Box2> bounds_;
  std::uint64_t stream_;
  std::uint64_t steps_per_draw_ = 1;
  double step_time_ = 1;
  Replay<PlanPose> replay_;
};

}  // namespace

Course course_of(const PlanPose& start, const RandomMove& move, const std::optional<Box2>& bounds,
                 std::uint64_t seed, std::size_t index) {
  const std::uint64_t stream = Random(seed, "random target", index).next();
  return [wanderer = std::make_shared<Wanderer>(start, move, bounds, stream)](double time) {
    return wanderer->pose_at(time);
  };
}

}  // namespace spokecity
