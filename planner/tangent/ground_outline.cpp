#include "planner/tangent/ground_outline.h"

namespace spokecity {
namespace {

/// To each neighbour, counter-clockwise.
std::span<const Eigen::Array2i> neighbour_steps(bool square) {
  static const std::array<Eigen::Array2i, 4> sides{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  static const std::array<Eigen::Array2i, 6> folds{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 0}, {-1, -1}, {0, -1}}};
  if (square) return sides;
  return folds;
}

}  // namespace

std::uint64_t GroundRegion::Crossing::key() const {
  // Posts of the far ground may have negative numbers.
  const Eigen::Array2i shifted = inside + (1 << 27);
  return (static_cast<std::uint64_t>(shifted.x()) << 32) +
         (static_cast<std::uint64_t>(shifted.y()) << 3) + direction;
}

GroundRegion::GroundRegion(const Obstacles& obstacles, double level, bool above, const Box2& within)
    : terrain_(obstacles.surface() ? nullptr : &obstacles.terrain()),
      grid_(obstacles.surface() ? &*obstacles.surface() : &obstacles.terrain().posts()),
      square_(obstacles.surface().has_value()),
      steps_(neighbour_steps(square_)),
      level_(level),
      above_(above),
      first_(cell_nearest(grown(within, grid_->spacing).min())),
      last_(cell_nearest(grown(within, grid_->spacing).max())) {}

Eigen::Array2i GroundRegion::cell_nearest(const Vec2& place) const {
  const Vec2 within = nearest_in(square_ ? post_bounds(*grid_) : whole_bounds(*terrain_), place);
  return ((within - grid_->corner) / grid_->spacing).array().floor().cast<int>();
}

double GroundRegion::height_of(const Eigen::Array2i& cell) const {
  return square_ ? grid_->at(cell.x(), cell.y()) : terrain_->post_height(0, cell.x(), cell.y());
}

bool GroundRegion::covers(const Eigen::Array2i& cell) const {
  return (cell >= first_).all() && (cell <= last_).all();
}

bool GroundRegion::holds(const Eigen::Array2i& cell) const {
  return covers(cell) && (height_of(cell) > level_) == above_;
}

std::optional<GroundRegion::Crossing> GroundRegion::exit_from(const Vec2& place,
                                                              const Vec2& towards) const {
  Crossing exit{cell_nearest(place)};
  if (!holds(exit.inside)) return std::nullopt;
  const auto step = std::ranges::max_element(steps_, {}, [&](const Eigen::Array2i& candidate) {
    return candidate.cast<double>().matrix().normalized().dot(towards);
  });
  exit.direction = static_cast<int>(step - steps_.begin());
  while (holds(exit.inside + *step)) exit.inside += *step;
  return exit;
}

std::vector<GroundRegion::Crossing> GroundRegion::outline_through(const Crossing& first) const {
  const int count = static_cast<int>(steps_.size());
  std::vector<Crossing> outline;
  Crossing at = first;
  do {
    outline.push_back(at);
    const int left = (at.direction + 1) % count;
    const int right = (at.direction + count - 1) % count;
    const Eigen::Array2i ahead = at.inside + steps_[left];
    if (square_ && holds(ahead + steps_[at.direction])) {
      at = {ahead + steps_[at.direction], right};
    } else if (holds(ahead)) {
      at = {ahead, square_ ? at.direction : right};
    } else {
      at.direction = left;
    }
  } while (at.key() != first.key());
  return outline;
}

Vec2 GroundRegion::place_of(const Crossing& crossing) const {
  const Vec2 middle = grid_->center(crossing.inside.x(), crossing.inside.y());
  const Vec2 step = steps_[crossing.direction].cast<double>().matrix() * grid_->spacing;
  if (square_) return middle + (step + left_of(step)) / 2;
  const Eigen::Array2i outside = crossing.inside + steps_[crossing.direction];
  if (!covers(outside)) return middle + step;
  const double height = height_of(crossing.inside);
  return middle + step * ((height - level_) / (height - height_of(outside)));
}

}  // namespace spokecity
