#include "planner/trajectory/timing_score.h"

#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include "world/path_limits.h"

namespace spokecity {
namespace {

constexpr double double_precision = std::numeric_limits<double>::epsilon();

/// The last decimal place that the values use, or `coarsest` if that is finer: a table of round
/// numbers is more likely exact than rough.
double last_place_of(std::span<const double> values, double coarsest) {
  double place = coarsest;
  double largest = 0;
  for (const double value : values) {
    largest = std::max(largest, std::abs(value));
    const double error = 4 * double_precision * std::abs(value);
    while (place > 1e-15 && std::abs(std::remainder(value, place)) > error) place /= 10;
  }
  return std::max(place, 2 * double_precision * largest);
}

/// The most that rounding has moved a time. It shows as steps that differ by the last place.
double time_error_of(const std::vector<double>& times) {
  const double place = last_place_of(times, 1e-3);
  for (std::size_t i = 2; i < times.size(); ++i) {
    const double jitter = std::abs(times[i] - 2 * times[i - 1] + times[i - 2]);
    if (jitter > place / 2 && jitter < 2.5 * place) return place / 2;
  }
  return double_precision * std::max(std::abs(times.front()), std::abs(times.back()));
}

/// The length of a derivative, and the least that it can be once rounding is allowed for.
struct Reading {
  double value = std::numeric_limits<double>::quiet_NaN();
  double at_least = -std::numeric_limits<double>::infinity();

  void keep_surer(const Reading& other) {
    if (other.at_least > at_least) *this = other;
  }
};

/// A divided difference is a weighted mean of the derivative, and so never exceeds its greatest
/// value but by rounding. Wider ones have less of that, and narrower ones miss less of a peak.
Reading greatest_derivative(const std::vector<double>& times, const std::vector<Vec3>& values,
                            std::size_t order) {
  Reading greatest;
  if (values.empty()) return greatest;
  const double value_error =
      std::sqrt(0.75) * last_place_of({values.front().data(), 3 * values.size()}, 0.01);
  const double time_error = time_error_of(times);
  for (std::size_t stride = 1; order * stride < values.size(); stride += 1 + stride / 3) {
    for (std::size_t first = 0; first + order * stride < values.size(); ++first) {
      const std::size_t last = first + order * stride;
      Vec3 sum = order == 0 ? values[first] : Vec3(0, 0, 0);
      double weights = 0;
      for (std::size_t i = first; i <= last; i += stride) {
        double weight = 1;
        double factor = 0;
        for (std::size_t j = first; j <= last; j += stride) {
          if (j != i) weight *= ++factor / (times[i] - times[j]);
        }
        sum += weight * (values[i] - values[first]);
        weights += std::abs(weight);
      }
      const double rate =
          order == 0 ? 0 : (values[last] - values[first]).norm() / (times[last] - times[first]);
      greatest.keep_surer({sum.norm(), sum.norm() - weights * (value_error + rate * time_error)});
    }
    if (order == 0) break;
  }
  return greatest;
}

/// The fraction of the way from one offset to another at which it is shortest.
double nearest_fraction(const Vec3& from, const Vec3& to) {
  const double squared = (to - from).squaredNorm();
  return squared > 0 ? std::clamp(from.dot(from - to) / squared, 0.0, 1.0) : 0;
}

/// Part of a flight, at a steady velocity.
struct TimedStep {
  std::array<double, 2> times;
  std::array<Vec3, 2> points;

  double time_at(double fraction) const { return std::lerp(times[0], times[1], fraction); }
  Vec3 point_at(double fraction) const { return points[0] + fraction * (points[1] - points[0]); }
  TimedStep part(double from, double to) const {
    return {{time_at(from), time_at(to)}, {point_at(from), point_at(to)}};
  }
};

void look_closely(const TimedStep& step, std::size_t target, const TargetPlaces& targets,
                  Approach& nearest) {
  constexpr int parts = 16;
  Vec3 from = targets.of_one(target, step.times[0]) - step.points[0];
  for (int i = 0; i < parts; ++i) {
    const TimedStep part = step.part(1.0 * i / parts, (i + 1.0) / parts);
    const Vec3 to = targets.of_one(target, part.times[1]) - part.points[1];
    const double fraction = nearest_fraction(from, to);
    if (const double distance = (from + fraction * (to - from)).norm();
        distance < nearest.distance) {
      nearest = {target, distance, part.time_at(fraction), part.point_at(fraction)};
    }
    from = to;
  }
}

}  // namespace

void require_timed(const Trajectory& trajectory) {
  require_valid_path(trajectory.path);
  const std::vector<double>& times = trajectory.times;
  require_argument(times.size() == trajectory.path.size(), "a trajectory needs a time in each row");
  for (std::size_t i = 1; i < times.size(); ++i) {
    require_argument(times[i] > times[i - 1] && std::isfinite(times[i] - times[i - 1]),
                     "a trajectory's times must increase");
  }
  for (const std::vector<Vec3>* column : {&trajectory.velocities, &trajectory.accelerations}) {
    require_argument((column->empty() || column->size() == times.size()) &&
                         std::ranges::all_of(*column, [](const Vec3& v) { return v.allFinite(); }),
                     "velocities and accelerations must be finite, and one for each row or none");
  }
}

TimingScore score_timing(const Trajectory& trajectory) {
  require_timed(trajectory);
  const std::array columns{&trajectory.path, &trajectory.velocities, &trajectory.accelerations};
  const auto greatest = [&](std::size_t order) {
    Reading reading;
    for (std::size_t given = 0; given <= order && given < columns.size(); ++given) {
      reading.keep_surer(greatest_derivative(trajectory.times, *columns[given], order - given));
    }
    return reading.value;
  };
  return {trajectory.times.back() - trajectory.times.front(), greatest(1), greatest(2),
          greatest(3)};
}

Approach nearest_approach(const Trajectory& trajectory, const TargetPlaces& targets,
                          const Progress& progress) {
  require_timed(trajectory);
  constexpr double longest_step = 0.05;
  const std::vector<double>& times = trajectory.times;
  Approach nearest{.distance = std::numeric_limits<double>::infinity()};
  Path before = targets.of_all(times[0]);
  require_argument(!before.empty(), "there are no targets to measure the distance to");
  for (std::size_t row = 1; row < times.size(); ++row) {
    const TimedStep leg{{times[row - 1], times[row]},
                        {trajectory.path[row - 1], trajectory.path[row]}};
    const double steps = std::ceil(0.999 * (times[row] - times[row - 1]) / longest_step);
    for (std::int64_t i = 0; i < steps; ++i) {
      const TimedStep step = leg.part(i / steps, (i + 1) / steps);
      Path after = targets.of_all(step.times[1]);
      for (std::size_t target = 0; target < after.size(); ++target) {
        const Vec3 from = before[target] - step.points[0];
        const Vec3 to = after[target] - step.points[1];
        // Within a step a target may turn, even right round, and so stray from its chord.
        const double stray = 1 + (after[target] - before[target]).norm();
        if ((from + nearest_fraction(from, to) * (to - from)).norm() < nearest.distance + stray) {
          look_closely(step, target, targets, nearest);
        }
      }
      before = std::move(after);
    }
    report_progress(progress, (times[row] - times[0]) / (times.back() - times[0]));
  }
  return nearest;
}

}  // namespace spokecity
