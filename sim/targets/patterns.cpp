#include "sim/targets/patterns.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Seconds in which a pose's speed falls to 0 after the last waypoint, so that limbs come to rest.
constexpr double settling_time = 0.4;

/// From the start through the points, then stopping, or looping through them.
Course course_through(const PlanPose& start, const Polyline& points, double speed, bool loop) {
  Polyline line{start.position};
  std::vector<double> distances{0};
  const auto add = [&](const Vec2& point) {
    const double step = (point - line.back()).norm();
    if (step < 1e-9) return;
    distances.push_back(distances.back() + step);
    line.push_back(point);
  };
  add(points.front());
  const double lead_in = distances.back();
  std::ranges::for_each(points, add);
  if (loop) add(points.front());
  if (line.size() == 1 || speed == 0) return [start](double) { return start; };

  const double lap = loop ? distances.back() - lead_in : 0;
  return [line, distances, lead_in, lap, speed](double time) {
    double gone = speed * time;
    if (lap > 0 && gone > lead_in) gone = lead_in + std::fmod(gone - lead_in, lap);
    gone = std::min(gone, distances.back());
    const auto next = std::upper_bound(distances.begin(), distances.end() - 1, gone);
    const auto leg = static_cast<std::size_t>(next - distances.begin()) - 1;
    const Vec2 direction = (line[leg + 1] - line[leg]).normalized();
    const double stood = lap > 0 ? 0 : std::max(time - distances.back() / speed, 0.0);
    return PlanPose{.position = line[leg] + direction * (gone - distances[leg]),
                    .heading = heading_of(direction),
                    .travelled = lap > 0 ? speed * time : gone,
                    .speed = speed * std::max(1 - stood / settling_time, 0.0)};
  };
}

}  // namespace

Course course_of(const PlanPose& start, const StraightMove& move) {
  const double heading = move.velocity.isZero(0) ? start.heading : heading_of(move.velocity);
  const double speed = move.velocity.norm();
  return [=](double time) {
    return PlanPose{.position = start.position + move.velocity * time,
                    .heading = heading,
                    .travelled = speed * time,
                    .speed = speed};
  };
}

Course course_of(const PlanPose& start, const CircleMove& move) {
  const Vec2 outward = start.position - move.center;
  // From the centre all points of the circle are equally near, so take the one straight ahead.
  const double bearing = outward.isZero(0) ? start.heading : heading_of(outward);
  const Vec2 joining = move.center + move.radius * heading_vector(bearing);
  const double lead_in = (joining - start.position).norm();
  const Course approach = course_through(start, {joining}, move.speed, false);
  return [=](double time) {
    const double round = move.speed * time - lead_in;
    if (round < -1e-9 || move.speed == 0) return approach(time);
    const double angle = bearing + round / move.radius;
    return PlanPose{.position = move.center + move.radius * heading_vector(angle),
                    .heading = angle + pi / 2,
                    .travelled = move.speed * time,
                    .speed = move.speed};
  };
}

Course course_of(const PlanPose& start, const RectangleMove& move) {
  Ring corners = corners_of(move.box);
  std::ranges::reverse(corners);
  const auto distance_to_side = [&](std::size_t side) {
    return distance_to_segment(start.position, corners[side], corners[(side + 1) % 4]);
  };
  std::size_t nearest = 0;
  for (std::size_t side = 1; side < 4; ++side) {
    if (distance_to_side(side) < distance_to_side(nearest)) nearest = side;
  }
  const Vec2& from = corners[nearest];
  const Vec2& to = corners[(nearest + 1) % 4];
  Polyline lap{from + (to - from) * nearest_fraction(start.position, from, to)};
  for (std::size_t i = 1; i <= 4; ++i) lap.push_back(corners[(nearest + i) % 4]);
  return course_through(start, lap, move.speed, true);
}

Course course_of(const PlanPose& start, const WaypointsMove& move) {
  return course_through(start, move.points, move.speed, move.loop);
}

}  // namespace spokecity
