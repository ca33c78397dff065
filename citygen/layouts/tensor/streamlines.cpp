#include "citygen/layouts/tensor/streamlines.h"

#include <algorithm>
#include <deque>

namespace spokecity {
namespace {

constexpr double streamline_step = 10;

struct LineSample {
  Vec2 point;
  int line = 0;
  int index = 0;  ///< In steps from the line's seed; negative behind it.
};

/// The samples of one family, in cells as wide as any search.
class SampleGrid {
 public:
  SampleGrid(const Box2& bounds, double cell)
      : corner_(bounds.min()),
        cell_(cell),
        counts_((bounds.sizes() / cell).array().cast<int>() + 1),
        cells_(counts_.prod()) {}

  void add(const LineSample& sample) {
    const Eigen::Array2i cell = cell_of(sample.point);
    cells_[cell.y() * counts_.x() + cell.x()].push_back(sample);
  }

  /// The nearest sample within `reach` of `from`. Samples of the same streamline count only where
  /// it has looped back.
  std::optional<LineSample> nearest(const LineSample& from, double reach) const {
    const Eigen::Array2i first = cell_of(from.point - Vec2(reach, reach));
    const Eigen::Array2i last = cell_of(from.point + Vec2(reach, reach));
    std::optional<LineSample> found;
    double least = reach * reach;
    for (int row = first.y(); row <= last.y(); ++row) {
      for (int column = first.x(); column <= last.x(); ++column) {
        for (const LineSample& sample : cells_[row * counts_.x() + column]) {
          const double squared = (sample.point - from.point).squaredNorm();
          const double curl = 0.55 * streamline_step * (sample.index - from.index);
          if (squared >= least || (sample.line == from.line && squared >= curl * curl)) continue;
          least = squared;
          found = sample;
        }
      }
    }
    return found;
  }

 private:
  Eigen::Array2i cell_of(const Vec2& point) const {
    return ((point - corner_) / cell_).array().cast<int>().max(0).min(counts_ - 1);
  }

  Vec2 corner_;
  double cell_;
  Eigen::Array2i counts_;
  std::vector<std::vector<LineSample>> cells_;
};

class StreamlineTracer {
 public:
  StreamlineTracer(const TensorField& field, const StreamlineOptions& options)
      : field_(field),
        options_(options),
        grids_{SampleGrid(options.bounds, std::max(options.separations[0], options.closest)),
               SampleGrid(options.bounds, std::max(options.separations[1], options.closest))} {}

  /// Each stretch of the line joins the family that it runs more nearly along.
  void take_in(const Polyline& line) {
    const int count = static_cast<int>(length_of(line) / streamline_step);
    for (int i = 0; i <= count; ++i) {
      const Station at = station_at(line, i * streamline_step);
      const double cosine = field_.direction_at(at.point, 0, at.direction).dot(at.direction);
      record({at.point, static_cast<int>(ends_.size()), i}, cosine > 0.707 ? 0 : 1, at.direction);
    }
    ends_.push_back({0, count});
  }

  std::vector<Polyline> trace_all() {
    const Vec2 middle = options_.bounds.center();
    const double spacing = std::ranges::min(options_.separations) / 2;
    seeds_[0].emplace_back(middle + Vec2(0.4, 0.5) * spacing);
    seeds_[1].emplace_back(middle + Vec2(0.4, 0.5) * spacing);
    drain_seeds();
    // A grid of extra seeds covers areas cut off by water or by a degenerate point of the field.
    const Eigen::Array2i counts = (options_.bounds.sizes() / spacing).array().cast<int>();
    for (int i = 0; i < counts.prod(); ++i) {
      const int row = i / counts.x();
      const int column = i % counts.x();
      for (auto& seeds : seeds_) {
        seeds.emplace_back(options_.bounds.min() + spacing * Vec2(column + 0.5, row + 0.5));
      }
      drain_seeds();
    }
    return std::move(lines_);
  }

 private:
  /// Keeps the sample, and periodically queues a seed one separation to each side of it.
  void record(const LineSample& sample, int family, const Vec2& direction) {
    grids_[family].add(sample);
    if (sample.index % 6 != 0) return;
    const Vec2 aside = options_.separations[family] * left_of(direction);
    seeds_[family].insert(seeds_[family].end(), {sample.point + aside, sample.point - aside});
  }

  void drain_seeds() {
    for (int family = 0; !seeds_[0].empty() || !seeds_[1].empty(); family = 1 - family) {
      while (!seeds_[family].empty()) {
        const Vec2 seed = seeds_[family].front();
        seeds_[family].pop_front();
        if (trace_from(seed, family)) break;
      }
    }
  }

  bool trace_from(const Vec2& seed, int family) {
    const LineSample start{seed, static_cast<int>(ends_.size()), 0};
    if (!options_.bounds.contains(seed) ||
        grids_[family].nearest(start,
                               std::max(0.8 * options_.separations[family], options_.closest)) ||
        options_.is_barred(seed)) {
      return false;
    }
    const Vec2 heading = field_.direction_at(seed, family, {1, 0});
    ends_.push_back({0, 0});
    record(start, family, heading);
    const Polyline ahead = trace_half(start, family, heading, 1);
    Polyline line{seed};
    if (ahead.size() == 1 || ahead.back() != seed) line = trace_half(start, family, -heading, -1);
    std::ranges::reverse(line);
    line.insert(line.end(), ahead.begin() + 1, ahead.end());
    if (line.size() > 2) lines_.push_back(std::move(line));
    return true;
  }

  /// `sense` is 1 ahead of the seed and -1 behind it.
  Polyline trace_half(LineSample at, int family, Vec2 heading, int sense) {
    const double crowding = std::max(0.55 * options_.separations[family], options_.closest);
    Polyline line{at.point};
    double barred = 0;
    bool ending = false;
    while (options_.bounds.contains(at.point) && barred <= options_.longest_barred) {
      const Vec2 step = field_.step_from(at.point, family, heading, streamline_step);
      // A bend too tight to drive means that the fields cancel nearby.
      if (step.dot(heading) < streamline_step * std::cos(radians(14))) break;
      heading = step.normalized();
      at = {at.point + step, at.line, at.index + sense};
      line.push_back(at.point);
      ends_[at.line][sense > 0 ? 1 : 0] = at.index;
      barred = options_.is_barred(at.point) ? barred + streamline_step : 0;
      const std::optional<LineSample> near = grids_[family].nearest(at, crowding);
      record(at, family, heading);
      if (near) {
        const Vec2 gap = near->point - at.point;
        const bool head_on = std::ranges::count(ends_[near->line], near->index) > 0 &&
                             gap.normalized().dot(heading) > 0.85;
        if (gap.norm() < options_.closest) {
          if (head_on) line.push_back(near->point);
          break;
        }
        ending = ending || !head_on;
      }
      if (ending && grids_[1 - family].nearest(at, 0.8 * streamline_step)) {
        line.emplace_back(at.point + 1.5 * step);
        break;
      }
    }
    return line;
  }

  const TensorField& field_;
  const StreamlineOptions& options_;
  std::array<SampleGrid, 2> grids_;
  std::array<std::deque<Vec2>, 2> seeds_;
  std::vector<std::array<int, 2>> ends_;  ///< For each line, its least and greatest index.
  std::vector<Polyline> lines_;
};

}  // namespace

std::vector<Polyline> trace_streamlines(const TensorField& field,
                                        const std::vector<Polyline>& earlier,
                                        const StreamlineOptions& options) {
  StreamlineTracer tracer(field, options);
  for (const Polyline& line : earlier) tracer.take_in(line);
  return tracer.trace_all();
}

}  // namespace spokecity
