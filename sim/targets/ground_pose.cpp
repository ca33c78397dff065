#include "sim/targets/ground_pose.h"

namespace spokecity {

Pose pose_over(const Decks& decks, const Target& target, const PlanPose& plan) {
  const auto surface_at = [&](const Vec2& point) -> double {
    if (std::isnan(plan.footing.elevation)) return decks.terrain().height_at(point);
    if (const auto deck = decks.deck_under(point, plan.footing.elevation)) return *deck;
    // A wheel that overhangs a deck's edge does not reach for the ground.
    const double ground = decks.terrain().height_at(point);
    return plan.footing.on_deck && ground < plan.footing.elevation - 1 ? plan.footing.elevation
                                                                       : ground;
  };
  const Vec2 forward = heading_vector(plan.heading);
  Pose pose{.heading = heading_of(forward), .travelled = plan.travelled, .speed = plan.speed};
  if (target.kind == TargetKind::sphere || target.kind == TargetKind::pedestrian) {
    pose.position = at_height(plan.position, surface_at(plan.position) + target.height);
    return pose;
  }
  // The wheelbase and the track, in the order of the kinds.
  constexpr std::array<std::array<double, 2>, target_kind_names.size()> stances{
      {{}, {6.2, 2.2}, {2.7, 1.6}, {}, {3.2, 1.7}, {4.8, 2.1}, {1.35, 0}, {1.1, 0}}};
  const double wheelbase = stances[static_cast<std::size_t>(target.kind)][0];
  const double track = stances[static_cast<std::size_t>(target.kind)][1];
  const auto under = [&](double ahead, double left) {
    return surface_at(plan.position + forward * (ahead * wheelbase / 2) +
                      left_of(forward) * (left * track / 2));
  };
  const double front_left = under(1, 1);
  const double front_right = under(1, -1);
  const double rear_left = under(-1, 1);
  const double rear_right = under(-1, -1);
  const double ground = (front_left + front_right + rear_left + rear_right) / 4;
  pose.position = at_height(plan.position, ground + target.height);
  pose.pitch = std::atan((front_left + front_right - rear_left - rear_right) / (2 * wheelbase));
  if (track == 0) return pose;
  const double rise_to_left = (front_left + rear_left - front_right - rear_right) / (2 * track);
  pose.roll = std::atan(rise_to_left * std::cos(pose.pitch));
  return pose;
}

}  // namespace spokecity
