#include "planner/path_score.h"

#include <fmt/core.h>

#include <limits>

#include "world/base/text_values.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

void measure_heights(const Obstacles& obstacles, const Path& path, PathScore& score) {
  score.greatest_altitude = std::ranges::max(path, {}, [](const Vec3& p) { return p.z(); }).z();
  score.greatest_height = std::numeric_limits<double>::quiet_NaN();
  if (obstacles.surface()) return;
  score.greatest_height = path[0].z() - obstacles.ground_at(plan_of(path[0]));
  for (std::size_t i = 1; i < path.size(); ++i) {
    score.greatest_height =
        std::max(score.greatest_height, obstacles.greatest_height(path[i - 1], path[i]));
  }
}

void measure_turns_and_slopes(const Path& path, PathScore& score) {
  constexpr double no_move = 1e-6;
  score.tightest_turn = std::numeric_limits<double>::infinity();
  std::optional<Vec2> before;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vec3 step = path[i] - path[i - 1];
    if (step.norm() < no_move) continue;
    const Vec2 leg = plan_of(step);
    const double slope = std::atan2(step.z(), leg.norm());
    score.steepest_climb = std::max(score.steepest_climb, slope);
    score.steepest_descent = std::max(score.steepest_descent, -slope);
    if (leg.norm() < no_move) continue;
    if (before) {
      const double swing = (leg.normalized() - before->normalized()).norm();
      const double room = std::min(before->norm(), fixed_wing_row_spacing) +
                          std::min(leg.norm(), fixed_wing_row_spacing);
      if (swing > 1e-9) score.tightest_turn = std::min(score.tightest_turn, room / (2 * swing));
    }
    before = leg;
  }
}

std::string place_text(const Encounter& encounter) {
  return fmt::format("at {:.2f},{:.2f},{:.2f}, between rows {} and {}", encounter.point.x(),
                     encounter.point.y(), encounter.point.z(), encounter.segment + 1,
                     encounter.segment + 2);
}

/// A value that breaks a limit, with six decimals where the usual rounding would hide by how much.
std::string breaking_text(double value, double limit, std::string rounded) {
  const double error = std::abs(parse_number(rounded).value_or(value) - value);
  if (error < std::abs(value - limit) / 2) return rounded;
  return fmt::format("{:.6f}", value);
}

void list_faults(const Obstacles& obstacles, const FlightRules& rules, PathScore& score) {
  const auto add = [&](Message fault) { score.faults.push_back(std::move(fault)); };
  const auto metres = [](double value, double limit) {
    return breaking_text(value, limit, fmt::format("{:g}", value));
  };
  const auto angle = [](double value, double limit) {
    return breaking_text(degrees(value), degrees(limit), fmt::format("{:.2f}", degrees(value)));
  };
  if (score.collision) {
    add(fmt::format("it runs into {} {}", obstacles.describe(score.collision->obstacle),
                    place_text(*score.collision)));
  } else if (score.nearest.clearance < rules.clearance - clearance_tolerance) {
    add(Message("it clears {} by only {} m {}; @clearance is {:g}",
                obstacles.describe(score.nearest.obstacle),
                metres(score.nearest.clearance, rules.clearance), place_text(score.nearest),
                rules.clearance));
  }
  if (score.greatest_height > rules.ceiling + clearance_tolerance) {
    add(Message("it rises to {} m above the ground; @ceiling is {:g}",
                metres(score.greatest_height, rules.ceiling), rules.ceiling));
  }
  if (rules.max_altitude && score.greatest_altitude > *rules.max_altitude + clearance_tolerance) {
    add(Message("it rises to an altitude of {} m; @max_altitude is {:g}",
                metres(score.greatest_altitude, *rules.max_altitude), *rules.max_altitude));
  }
  if (rules.vehicle != Airframe::fixed_wing) return;
  // Rows on a curve that is just within a limit measure up to this much beyond it.
  constexpr double chord_error = 1.001;
  if (score.tightest_turn * chord_error < rules.turn_radius) {
    add(Message("it turns with a radius of {:.2f} m; @turn_radius is {:.2f}", score.tightest_turn,
                rules.turn_radius));
  }
  if (score.steepest_climb > rules.max_climb * chord_error) {
    add(Message("it climbs at {} degrees; @max_climb is {:g}",
                angle(score.steepest_climb, rules.max_climb), degrees(rules.max_climb)));
  }
  if (score.steepest_descent > rules.max_descent * chord_error) {
    add(Message("it descends at {} degrees; @max_descent is {:g}",
                angle(score.steepest_descent, rules.max_descent), degrees(rules.max_descent)));
  }
}

}  // namespace

PathScore score_path(const Obstacles& obstacles, const Path& path, const FlightRules& rules) {
  PathScore score{.length = length_of(path), .collision = obstacles.first_collision(path)};
  score.nearest =
      score.collision ? *score.collision : obstacles.least_clearance(path, rules.pass_under);
  measure_heights(obstacles, path, score);
  measure_turns_and_slopes(path, score);
  list_faults(obstacles, rules, score);
  return score;
}

}  // namespace spokecity
