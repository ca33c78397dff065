#include "formats/export/actor_waypoints.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Gazebo cuts times down to milliseconds, which moves a car by up to 2 cm.
constexpr double spline_tolerance = actor_tolerance - 0.03;

Eigen::Quaterniond attitude_of(const Pose& pose) {
  return Eigen::Quaterniond(world_from_body(pose).linear());
}

/// With headings that do not jump by a whole turn, as Gazebo would spin the actor there.
Track with_continuous_headings(Track track) {
  for (std::size_t i = 1; i < track.size(); ++i) {
    const double before = track[i - 1].pose.heading;
    track[i].pose.heading = before + wrap_angle(track[i].pose.heading - before);
  }
  return track;
}

/// Takes long steps along a track, and goes back to shorten one wherever the spline strays.
class WaypointSearch {
 public:
  WaypointSearch(const Track& track, double reach)
      : track_(track), reach_(reach), longest_(track.size(), track.size()) {
    attitudes_.reserve(track.size());
    for (const TimedPose& sample : track) attitudes_.push_back(attitude_of(sample.pose));
  }

  /// The numbers of the chosen samples.
  std::vector<std::size_t> run() {
    const std::size_t last = track_.size() - 1;
    while (knots_.back() < last) {
      const std::size_t from = knots_.back();
      knots_.push_back(std::min(last, from + longest_[from]));
      // A span is settled once the knot after it is known.
      const std::size_t spans = knots_.size() - 1;
      if (spans > 1 && strays(spans - 2)) {
        shorten_near(spans - 2);
      } else if (knots_.back() == last && strays(spans - 1)) {
        shorten_near(spans - 1);
      }
    }
    return knots_;
  }

 private:
  std::size_t length_of_span(std::size_t span) const { return knots_[span + 1] - knots_[span]; }
  const Vec3& place_of(std::size_t knot) const { return track_[knots_[knot]].pose.position; }

  Vec3 tangent_at(std::size_t knot) const {
    return (place_of(std::min(knot + 1, knots_.size() - 1)) - place_of(knot > 0 ? knot - 1 : 0)) /
           2;
  }

  /// Shoemake's inner control point of a spherical quadrangle.
  Eigen::Quaterniond control_at(std::size_t knot) const {
    const Eigen::Quaterniond& here = attitudes_[knots_[knot]];
    Vec3 turn = Vec3::Zero();
    for (const std::size_t other :
         {knot > 0 ? knot - 1 : 0, std::min(knot + 1, knots_.size() - 1)}) {
      const Eigen::AngleAxisd towards(here.conjugate() * attitudes_[knots_[other]]);
      turn -= towards.angle() * towards.axis() / 4;
    }
    return here * Eigen::AngleAxisd(turn.norm(), turn.normalized());
  }

  /// Gazebo turns an actor by slerp or by squad, depending on its version, so both must fit.
  bool strays(std::size_t span) const {
    const std::size_t first = knots_[span];
    const std::size_t last = knots_[span + 1];
    if (last > first + 1 && std::abs(track_[last].pose.heading - track_[first].pose.heading) > 3) {
      return true;
    }
    const std::array controls{control_at(span), control_at(span + 1)};
    const Vec3 chord = place_of(span + 1) - place_of(span);
    const Vec3 leaving = tangent_at(span);
    const Vec3 arriving = tangent_at(span + 1);
    for (std::size_t i = first + 1; i < last; ++i) {
      const double t =
          (track_[i].time - track_[first].time) / (track_[last].time - track_[first].time);
      const Vec3 shown = place_of(span) + t * t * (3 - 2 * t) * chord +
                         t * (1 - t) * ((1 - t) * leaving - t * arriving);
      const double gap = (shown - track_[i].pose.position).norm();
      if (gap > spline_tolerance) return true;
      const Eigen::Quaterniond slerp = attitudes_[first].slerp(t, attitudes_[last]);
      const Eigen::Quaterniond squad =
          slerp.slerp(2 * t * (1 - t), controls[0].slerp(t, controls[1]));
      const double turn =
          std::max(slerp.angularDistance(attitudes_[i]), squad.angularDistance(attitudes_[i]));
      if (gap + reach_ * turn > spline_tolerance) return true;
    }
    return false;
  }

  /// The longest of a span and its neighbours, and of equals the latest. A span that strays has a
  /// sample inside it, so that one is at least two samples long.
  void shorten_near(std::size_t span) {
    std::size_t longest = span > 0 ? span - 1 : 0;
    for (std::size_t other = span; other <= span + 1 && other + 1 < knots_.size(); ++other) {
      if (length_of_span(other) >= length_of_span(longest)) longest = other;
    }
    longest_[knots_[longest]] = length_of_span(longest) * 7 / 8;
    knots_.resize(longest + 1);
  }

  const Track& track_;
  double reach_;
  std::vector<Eigen::Quaterniond> attitudes_;
  std::vector<std::size_t> longest_;  ///< The step still worth trying from each sample.
  std::vector<std::size_t> knots_{0};
};

}  // namespace

Track actor_waypoints(const Track& track, double reach) {
  const Track samples = with_continuous_headings(track);
  Track waypoints;
  for (const std::size_t sample : WaypointSearch(samples, reach).run()) {
    waypoints.push_back(samples[sample]);
  }
  if (waypoints.size() <= 2) return waypoints;
  // Gazebo gives a spline other tangents if its ends are the same to three decimals.
  const Pose& start = waypoints.front().pose;
  Pose& end = waypoints.back().pose;
  if ((end.position - start.position).norm() < 0.002) end.position.z() = start.position.z() + 0.002;
  const double turn = wrap_angle(end.heading - start.heading);
  if (std::abs(turn) < 0.003) end.heading += std::copysign(0.003, turn) - turn;
  return waypoints;
}

bool is_closed_track(const Track& track, double reach) {
  const Pose& first = track.front().pose;
  const Pose& last = track.back().pose;
  const double turn = attitude_of(first).angularDistance(attitude_of(last));
  return (last.position - first.position).norm() + reach * turn <= actor_tolerance;
}

}  // namespace spokecity
