#include "planner/trajectory/smoothing.h"

#include <algorithm>

#include "planner/trajectory/corner_search.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

Bends corners_along(const Path& path, const std::vector<Vec3>& via) {
  Bends corners;
  std::size_t passed = 0;
  for (const Vec3& point : path) {
    if (corners.empty() || point != corners.back().position) corners.push_back({point});
    if (passed == via.size() || point != via[passed]) continue;
    corners.back().via = point;
    ++passed;
  }
  require_argument(passed == via.size(), "the via points must be rows of the path, in order");
  require_argument(corners.size() >= 2, "the path has no length");
  return corners;
}

/// Manoeuvres one after another, from time 0.
class Timeline {
 public:
  double end() const { return end_; }

  void add(const Manoeuvre& manoeuvre) {
    if (manoeuvre.timing.duration <= 0) return;
    starts_.push_back(end_);
    manoeuvres_.push_back(manoeuvre);
    end_ += manoeuvre.timing.duration;
  }

  void hover_until(const Vec3& position, double time) {
    add({.start = position, .timing = {time - end_}});
    end_ = time;
  }

  MotionState at(double time) const {
    const auto i = std::ranges::upper_bound(starts_, time) - starts_.begin() - 1;
    return manoeuvres_[i].at(time - starts_[i]);
  }

 private:
  std::vector<double> starts_;
  std::vector<Manoeuvre> manoeuvres_;
  double end_ = 0;
};

/// An instant that must have a row.
struct Arrival {
  double time = 0;
  MotionState state;
};

class RowWriter {
 public:
  RowWriter(const Timeline& timeline, const CurveCheck& check, const Vec3& start)
      : timeline_(timeline), check_(check) {
    append(0, {start});
  }

  /// Where the line from the last row would cut a corner too closely, rows are added between.
  void add(double time, const MotionState& state) {
    constexpr double shortest_step = 1e-5;
    const double previous = rows_.times.back();
    if (time - previous > shortest_step && !check_.is_clear(rows_.path.back(), state.position)) {
      const double middle = (previous + time) / 2;
      // A curve that is itself not clear came from a path that was not, and no rows would mend it.
      if (const MotionState between = timeline_.at(middle);
          check_.is_clear(between.position, between.position)) {
        add(middle, between);
        return add(time, state);
      }
    }
    append(time, state);
  }

  Trajectory take() { return std::move(rows_); }

 private:
  void append(double time, const MotionState& state) {
    rows_.times.push_back(time);
    rows_.path.push_back(state.position);
    rows_.velocities.push_back(state.velocity);
    rows_.accelerations.push_back(state.acceleration);
  }

  const Timeline& timeline_;
  const CurveCheck& check_;
  Trajectory rows_;
};

Trajectory rows_along(const Bends& corners, const CurveCheck& check,
                      const SmoothingOptions& options) {
  Timeline timeline;
  std::vector<Arrival> arrivals;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Bend& corner = corners[i];
    const std::vector<Manoeuvre> leg = manoeuvres_between(corners[i - 1], corner, options.limits);
    for (const Manoeuvre& manoeuvre : leg) timeline.add(manoeuvre);
    if (corner.speed == 0) {
      // A stop lasts until the next row, so that the rows stay evenly spaced.
      timeline.hover_until(corner.position,
                           std::ceil(timeline.end() * options.rate) / options.rate);
      arrivals.push_back({timeline.end(), {corner.via.value_or(corner.position)}});
    } else if (corner.via) {
      const double half = leg.back().timing.duration / 2;
      arrivals.push_back({timeline.end() - half, leg.back().at(half)});
      arrivals.back().state.position = *corner.via;
    }
  }
  if (timeline.end() * options.rate > most_trajectory_rows) {
    throw InputError(
        "the trajectory takes {:.0f} s, which at @rate {} is more than {:.0f} rows; lower @rate or "
        "raise @max_speed",
        timeline.end(), options.rate, most_trajectory_rows);
  }
  RowWriter rows(timeline, check, corners.front().position);
  // An arrival replaces a row that is this near, in steps.
  constexpr double near = 0.01;
  std::int64_t step = 1;
  for (const Arrival& arrival : arrivals) {
    for (; step < arrival.time * options.rate + near; ++step) {
      const double time = step / options.rate;
      if (step < arrival.time * options.rate - near) rows.add(time, timeline.at(time));
    }
    rows.add(arrival.time, arrival.state);
  }
  return rows.take();
}

}  // namespace

void require_valid(const SmoothingOptions& options) {
  require_within("@max_speed", options.limits.speed, max_speed_range);
  require_within("@max_acceleration", options.limits.acceleration, max_acceleration_range);
  require_within("@max_jerk", options.limits.jerk, max_jerk_range);
  require_within("@rate", options.rate, trajectory_rate_range);
}

Trajectory smooth_path(const Path& path, const std::vector<Vec3>& via, const CurveCheck& check,
                       const SmoothingOptions& options, std::uint64_t seed,
                       const Progress& progress) {
  require_valid(options);
  require_valid_path(path);
  Bends corners = corners_along(path, via);
  Random random(seed, "smoothing");
  // The curve leaves room for the lines between rows at the usual rate, whatever the rate is.
  const double step = 1 / SmoothingOptions{}.rate;
  quicken(corners, options.limits, check, step, random, progress);
  return rows_along(corners, check, options);
}

}  // namespace spokecity
