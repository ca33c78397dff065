#include "planner/trajectory/corner_search.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Metres. Rounding would blur the direction of a shorter leg.
constexpr double shortest_leg = 1e-3;

Vec3 outwards_of(const Bend& corner) {
  return (corner.in - corner.out).normalized();
}

void shape_blends(Bends& corners, int first, int last, const MotionLimits& limits) {
  last = std::min(last, static_cast<int>(corners.size()) - 2);
  for (int i = std::max(first, 1); i <= last; ++i) {
    shape_blend(corners[i], corners[i - 1].position, corners[i + 1].position, limits);
  }
}

/// A taut path touches obstacles on both sides, so that none of its corners can move alone. This
/// moves all outwards at once, each by as much of `distance` as leaves its legs clear.
void loosen(Bends& corners, double distance, const MotionLimits& limits, const CurveCheck& check) {
  const Bends taut = corners;
  std::vector<double> moved(corners.size(), 0);
  const auto move = [&](std::size_t i, double by) {
    moved[i] = by < 1e-4 ? 0 : by;
    corners[i].position = taut[i].position + moved[i] * outwards_of(taut[i]);
  };
  for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
    if (!corners[i].via) move(i, distance);
  }
  for (std::size_t i = 1; i < corners.size();) {
    const double most = std::max(moved[i - 1], moved[i]);
    const Vec3 leg = corners[i].position - corners[i - 1].position;
    if (most == 0 || (leg.norm() > shortest_leg &&
                      check.is_clear(corners[i - 1].position, corners[i].position))) {
      ++i;
      continue;
    }
    for (const std::size_t end : {i - 1, i}) move(end, std::min(moved[end], most / 2));
    i = std::max<std::size_t>(i - 1, 1);
  }
  shape_blends(corners, 0, static_cast<int>(corners.size()), limits);
}

class CornerSearch {
 public:
  CornerSearch(Bends& corners, const MotionLimits& limits, const CurveCheck& check, double step,
               Random& random)
      : corners_(corners), limits_(limits), check_(check), step_(step), random_(random) {}

  /// Tries one change that starts at an inner corner. Returns the seconds that it gained.
  double change_at(int i) {
    const int count = random_.chance(0.5) ? 1 : 1 + static_cast<int>(12 * any_scale(3.5));
    const int last = std::min(i + count - 1, static_cast<int>(corners_.size()) - 2);
    const double choice = random_.uniform();
    if (corners_[i].via || choice < 0.4) return reblend(i, last);
    int last_free = i;
    while (last_free < last && !corners_[last_free + 1].via) ++last_free;
    if (choice < 0.6 && last_free > i) return merge(i, last_free);
    return choice < 0.65 ? drop(i) : nudge(i, last_free);
  }

 private:
  /// Up to 1, and as likely to be about a hundredth as about a tenth.
  double any_scale(double octaves) { return std::exp2(-octaves * random_.uniform()); }

  /// Level, upright or any way, as one of those may be all that is free.
  Vec3 any_step() {
    Vec3 step;
    for (double& value : step) value = random_.normal();
    const double choice = random_.uniform();
    if (choice < 0.5) return at_height(plan_of(step), 0);
    return choice < 0.7 ? Vec3(0, 0, step.z()) : step;
  }

  /// Mostly a greater one.
  double speed_near(double speed) {
    if (random_.chance(0.15)) return limits_.speed;
    const double change = any_scale(6) * (random_.chance(0.8) ? limits_.speed : -speed / 2);
    return std::min(speed + change, limits_.speed);
  }

  /// Copies the corners from `first` to `last` for changing, with those around them whose speeds
  /// may change too.
  void open(int first, int last) {
    // A change of direction moves a via point's corner, which moves the next one's far less.
    const auto dragged_beyond = [&](int i, int way) {
      int count = 0;
      for (i += way; count < 16 && corners_[i].via && corners_[i].reach > 0; i += way) ++count;
      return count;
    };
    dragged_before_ = dragged_beyond(first, -1);
    dragged_after_ = dragged_beyond(last, 1);
    constexpr int context = 5;
    begin_ = std::max(first - dragged_before_ - context, 0);
    end_ = std::min(last + dragged_after_ + context + 1, static_cast<int>(corners_.size()));
    trial_.assign(corners_.begin() + begin_, corners_.begin() + end_);
    first_ = first - begin_;
    last_ = last - begin_;
  }

  void replace_opened(std::initializer_list<Bend> others) {
    trial_.insert(trial_.erase(trial_.begin() + first_, trial_.begin() + last_ + 1), others);
    last_ = first_ + static_cast<int>(others.size()) - 1;
  }

  /// Shapes the opened blends and the two beside them, and shrinks those that overlap.
  void fit_blends() {
    shape_blends(trial_, first_ - 1, last_ + 1, limits_);
    for (int i = std::max(first_ - 1, 1); i <= last_ + 2 && i < std::ssize(trial_); ++i) {
      const double overlap = -straight_between(trial_[i - 1], trial_[i]);
      if (overlap <= 0) continue;
      const int from = std::max(i - 1, first_ - 1);
      const int to = std::min(i, last_ + 1);
      const double reach = trial_[from].reach + (to > from ? trial_[to].reach : 0);
      // A blend's reach grows at least as fast as its speed to the power of 1.5.
      const double share = std::pow(std::max(0.999 - overlap / reach, 0.0), 2.0 / 3);
      for (int end = from; end <= to; ++end) {
        if (trial_[end].reach > 0) trial_[end].top_speed *= share;
      }
      shape_blends(trial_, from, to, limits_);
    }
  }

  /// Fits the blends, and moves the corners of via points until their blends pass through them.
  bool meet_via_points() {
    first_ -= dragged_before_;
    last_ += dragged_after_;
    for (int round = 0; round < 40; ++round) {
      fit_blends();
      bool met = true;
      for (int i = first_ - 1; i <= last_ + 1; ++i) {
        Bend& corner = trial_[i];
        if (!corner.via) continue;
        const Vec3 wanted = *corner.via - corner.cut();
        if ((wanted - corner.position).norm() < 1e-11 + 1e-15 * wanted.norm()) continue;
        if (i < first_ || i > last_) return false;
        corner.position = wanted;
        met = false;
      }
      if (met) return true;
    }
    return false;
  }

  /// Keeps the trial if it gains enough and is clear.
  double adopt(double least_gain = 5e-4) {
    if (!meet_via_points()) return 0;
    for (int i = 1; i < std::ssize(trial_); ++i) {
      if (!(straight_between(trial_[i - 1], trial_[i]) >= 0)) return 0;
      const double leg = (trial_[i].position - trial_[i - 1].position).norm();
      if (i >= first_ && i <= last_ + 1 && leg < shortest_leg) return 0;
    }
    if (!choose_speeds(trial_, limits_)) return 0;
    const double gain = flight_time(std::span(corners_).subspan(begin_, end_ - begin_), limits_) -
                        flight_time(trial_, limits_);
    if (!(gain > least_gain) || !is_trial_clear()) return 0;
    corners_.insert(corners_.erase(corners_.begin() + begin_, corners_.begin() + end_),
                    trial_.begin(), trial_.end());
    return std::max(gain, 0.0);
  }

  bool is_trial_clear() const {
    const int last = static_cast<int>(trial_.size()) - 1;
    for (int i = first_ - 1; i <= last_ + 1; ++i) {
      if (trial_[i].reach > 0 && !check_.is_clear(trial_[i].blend(), step_)) return false;
    }
    for (int i = std::max(first_ - 1, 1); i <= std::min(last_ + 2, last); ++i) {
      const Bend& from = trial_[i - 1];
      const Bend& to = trial_[i];
      const Vec3 along = (to.position - from.position).normalized();
      if (!check_.is_clear(from.position + from.reach * along, to.position - to.reach * along)) {
        return false;
      }
    }
    return true;
  }

  /// Moves the opened corners so that the middles of their blends are about at these places.
  void put_blends_at(const Path& middles) {
    for (int round = 0; round < 2; ++round) {
      fit_blends();
      for (int i = first_; i <= last_; ++i) {
        trial_[i].position = trial_[i].via.value_or(middles[i - first_]) - trial_[i].cut();
      }
    }
  }

  /// Other speeds, with blends that pass where they did, or a little wider.
  double reblend(int first, int last) {
    open(first, last);
    const double speed = speed_near(trial_[random_.integer(first_, last_)].top_speed);
    const double wider = random_.chance(0.4) ? 0 : any_scale(8);
    Path middles;
    for (int i = first_; i <= last_; ++i) {
      Bend& corner = trial_[i];
      middles.emplace_back(corner.position + corner.cut() + wider * outwards_of(corner));
      corner.top_speed = first == last ? speed : std::max(speed, corner.speed);
    }
    if (random_.chance(0.8)) put_blends_at(middles);
    return adopt();
  }

  /// One corner for several: where the legs into and out of them come nearest to meeting.
  double merge(int first, int last) {
    open(first, last);
    const Bend& entry = trial_[first_];
    const Bend& exit = trial_[last_];
    const Vec3 across = exit.position - entry.position;
    Eigen::Matrix<double, 3, 2> legs;
    legs << entry.in, exit.out;
    const Eigen::Matrix2d normal = legs.transpose() * legs + 1e-9 * Eigen::Matrix2d::Identity();
    const Vec2 along =
        (normal.inverse() * legs.transpose() * across).cwiseMax(0).cwiseMin(2 * across.norm());
    Bend merged{
        .position =
            (entry.position + along[0] * entry.in + exit.position - along[1] * exit.out) / 2,
        .top_speed = speed_near(std::min(entry.top_speed, exit.top_speed))};
    const Bend& middle = trial_[(first_ + last_) / 2];
    const Bend& next = trial_[(first_ + last_ + 1) / 2];
    const Vec3 wider = any_scale(8) * (entry.in - exit.out).normalized();
    const Vec3 passed = (middle.position + middle.cut() + next.position + next.cut()) / 2;
    merged.position += wider;
    replace_opened({merged});
    if (random_.chance(0.6)) put_blends_at({passed + wider});
    return adopt(-2e-3);
  }

  double drop(int i) {
    open(i, i);
    replace_opened({});
    return adopt(-2e-3);
  }

  /// Moves corners together: inwards, or any way.
  double nudge(int first, int last) {
    open(first, last);
    const double distance = any_scale(10) * std::max(4.0, trial_[first_].reach);
    const Vec3 step = any_step();
    const bool inwards = random_.chance(0.3);
    const bool faster = random_.chance(0.5);
    for (int i = first_; i <= last_; ++i) {
      Bend& corner = trial_[i];
      corner.position += distance * (inwards ? Vec3(-outwards_of(corner)) : step);
      if (faster) corner.top_speed = speed_near(corner.top_speed);
    }
    return adopt();
  }

  Bends& corners_;
  const MotionLimits& limits_;
  const CurveCheck& check_;
  double step_;
  Random& random_;

  Bends trial_;  ///< Stands for the corners from `begin_` up to `end_`.
  int begin_ = 0;
  int end_ = 0;
  int first_ = 0;  ///< The trial's corners from this to `last_` are opened.
  int last_ = 0;
  int dragged_before_ = 0;  ///< So many via points on each side of those have to move too.
  int dragged_after_ = 0;
};

}  // namespace

void quicken(Bends& corners, const MotionLimits& limits, const CurveCheck& check, double step,
             Random& random, const Progress& progress) {
  shape_blends(corners, 0, static_cast<int>(corners.size()), limits);
  for (const double distance : {0.02, 0.3}) loosen(corners, distance, limits, check);

  constexpr int most_rounds = 24;
  constexpr int sweeps_per_round = 50;
  CornerSearch search(corners, limits, check, step, random);
  for (int round = 0; round < most_rounds; ++round) {
    double gain = 0;
    for (int sweep = 0; sweep < sweeps_per_round; ++sweep) {
      for (int i = 1; i + 1 < std::ssize(corners); ++i) gain += search.change_at(i);
    }
    report_progress(progress, (round + 1.0) / most_rounds);
    if (round >= 3 && gain < 2e-4 * flight_time(corners, limits)) break;
  }
}

}  // namespace spokecity
