#include "citygen/land/eroded_land.h"

#include <algorithm>

#include "citygen/geometry/grid_cells.h"
#include "citygen/land/drainage.h"
#include "citygen/land/landforms.h"
#include "world/base/input_error.h"
#include "world/base/noise.h"
#include "world/terrain.h"

namespace spokecity {
namespace {

constexpr int fewest_land_cells_a_side = 16;
constexpr double most_land_cells = 40e6;

/// Cells as fine as the options ask, or `2^halvings` times as wide.
Grid land_grid(const LandOptions& options, int halvings) {
  const double spacing = options.cell_side() * (1 << halvings);
  const Eigen::Array2d count = (options.size.array() / spacing - 1e-9).ceil().max(2);
  return {-count * spacing / 2, spacing, static_cast<int>(count.x()), static_cast<int>(count.y())};
}

/// The height quantile at `share`.
float height_at_share(std::vector<float> heights, double share) {
  const auto rank = heights.begin() + static_cast<std::ptrdiff_t>(share * (heights.size() - 1));
  std::ranges::nth_element(heights, rank);
  return *rank;
}

/// From 0 at the shore to 1 at the top, curved so that there are plains below the mountains.
Grid uneroded_land(const LandOptions& options, int halvings) {
  const double side = std::sqrt(options.size.prod());
  const Landforms forms(options.seed, options.size / side);
  Grid land = land_grid(options, halvings);
  set_each_cell(land, [&](const Vec2& point) { return forms.height_at(point / side); });
  // Flood 85% of the sea's area now, and the rest after erosion, to drown the valleys' mouths.
  const float shore = height_at_share(land.values, 0.85 * options.sea);
  const float top = std::ranges::max(land.values);
  for (float& height : land.values) {
    const float share = (height - shore) / (top - shore);
    height = share * (0.35F + 0.65F * std::max(share, 0.0F));
  }
  return land;
}

/// Soil creep: each cell moves this share of the way to the mean of its four neighbours.
void creep(Grid& land, float share) {
  const Grid before = land;
  for (int row = 0; row < land.rows; ++row) {
    for (int column = 0; column < land.columns; ++column) {
      const float sum = before.at(std::max(column - 1, 0), row) +
                        before.at(column, std::max(row - 1, 0)) +
                        before.at(std::min(column + 1, land.columns - 1), row) +
                        before.at(column, std::min(row + 1, land.rows - 1));
      land.at(column, row) += share * (sum / 4 - before.at(column, row));
    }
  }
}

/// The stream power law: a cell's erosion is proportional to its slope times the square root of its
/// drainage area. It is solved implicitly from the outlets upstream, which is stable for any amount
/// of erosion. The new valleys change the flow, so it is iterated.
void carve_valleys(Grid& land, const Grid& uneroded, const LandOptions& options,
                   std::uint64_t round) {
  fill_depressions(land, 0);
  const Drainage drainage = drainage_of(land, 0, options.seed * 1000 + round);
  // The drainage area assumed for a hillside, which gives valleys their width.
  const auto hillside = static_cast<float>(options.size.prod() / 9000);
  const auto power = static_cast<float>(3.5 * options.erosion / land.spacing);
  const auto cells_beyond_edge = static_cast<float>(0.25 * options.size.minCoeff() / land.spacing);
  for (auto at = drainage.downstream_order.rbegin(); at != drainage.downstream_order.rend(); ++at) {
    const int cell = *at;
    const float top = uneroded.values[cell];
    const int receiver = drainage.receivers[cell];
    const bool leaves = receiver == no_receiver;
    const int step = std::abs(receiver - cell);
    const float run = leaves ? cells_beyond_edge : step == 1 || step == land.columns ? 1 : 1.41421F;
    const float below = leaves ? 0 : std::max(land.values[receiver], 0.0F);
    const float pull = power * std::sqrt(drainage.areas.values[cell] + hillside) / run;
    land.values[cell] = top <= 0 ? top : (std::max(top, below) + pull * below) / (1 + pull);
  }
  creep(land, 0.45F);
}

/// Where a river has just captured another's valley, erosion leaves a cliff. This lowers whatever
/// stands more steeply above a neighbour than `steepest`, a rise per metre.
void slump_cliffs(Grid& land, double steepest) {
  const auto rise = static_cast<float>(steepest * land.spacing);
  const auto slump = [&](int cell) {
    for_each_neighbour(land, cell, [&](int other, float distance) {
      land.values[cell] =
          std::min(land.values[cell], std::max(land.values[other], 0.0F) + rise * distance);
    });
  };
  const int count = static_cast<int>(land.values.size());
  for (int cell = 0; cell < count; ++cell) slump(cell);
  for (int cell = count - 1; cell >= 0; --cell) slump(cell);
}

/// Sets the sea to 0 where it is 4-connected to the grid's edge, and raises all other depressions
/// above sea level.
void settle_sea(Grid& land) {
  constexpr float lowest_land = 0.05F;
  std::vector<bool> sea(land.values.size());
  const auto drown = [&](int cell) {
    if (sea[cell] || land.values[cell] > 0) return false;
    sea[cell] = true;
    return true;
  };
  const int count = static_cast<int>(sea.size());
  std::vector<int> drowned;
  for (int cell = 0; cell < count; ++cell) {
    if (is_edge_cell(land, cell) && drown(cell)) drowned.push_back(cell);
  }
  spread_by_sides(land, drowned, [&](int /*from*/, int cell) { return drown(cell); });
  for (int cell = 0; cell < count; ++cell) {
    land.values[cell] = sea[cell] ? 0 : std::max(land.values[cell], lowest_land);
  }
}

}  // namespace

void check_land_options(const LandOptions& options) {
  for (const double side : options.size) require_within("a side of @size", side, land_side_range);
  require_within("@resolution", options.cell_side(), 1,
                 options.size.minCoeff() / fewest_land_cells_a_side, "m");
  const double cells = options.size.prod() / (options.cell_side() * options.cell_side());
  if (cells > most_land_cells) {
    throw InputError(
        "@size and @resolution make {:.0f} million cells and the limit is {} million; "
        "give @resolution {} or more",
        cells / 1e6, most_land_cells / 1e6,
        std::ceil(std::sqrt(options.size.prod() / most_land_cells)));
  }
  require_within("@relief", options.relief.value_or(1), relief_range);
  require_within("@sea", options.sea, sea_share_range);
  require_within("@erosion", options.erosion, erosion_range);
}

// Coarse to fine: river courses converge on a coarse grid, where iterations are cheap, and each
// finer grid only adds tributaries. So the iteration count does not grow with the grid's size.
Grid eroded_land(const LandOptions& options, const Progress& progress) {
  check_land_options(options);
  const double side = std::sqrt(options.size.prod());
  const int coarsest = std::max(0, static_cast<int>(std::log2(side / options.cell_side() / 48)));
  const Terrain forms(uneroded_land(options, std::max(coarsest - 2, 0)));
  Grid land;
  for (int halvings = coarsest; halvings >= 0; --halvings) {
    Grid uneroded = land_grid(options, halvings);
    set_each_cell(uneroded, [&](const Vec2& point) { return forms.height_at(point); });
    if (halvings == coarsest || options.erosion == 0) {
      land = uneroded;
    } else {
      // Domain warping takes the old valleys off the grid's eight directions, and roughness as
      // large as the new cells starts the new tributaries.
      const Terrain coarser(std::move(land));
      land = uneroded;
      set_each_cell(land, [&](const Vec2& point) {
        const Vec2 place = point / (2.7 * land.spacing);
        const auto noise = [&](int which, double scale) {
          return gradient_noise(options.seed * 100 + 3 * halvings + which, place.x() / scale,
                                place.y() / scale);
        };
        const Vec2 bend = 3.2 * land.spacing * Vec2(noise(0, 3.3), noise(1, 3.3));
        return coarser.height_at(point + bend) * (1 + 14 * noise(2, 1) * land.spacing / side);
      });
    }
    const int rounds = options.erosion == 0 ? 0 : halvings == coarsest ? 16 : 5;
    for (int round = 0; round < rounds; ++round) {
      carve_valleys(land, uneroded, options, 20 * halvings + round);
      if (progress) progress((0.25 + 0.7 * (round + 1) / rounds) / (1 << 2 * halvings));
    }
  }
  slump_cliffs(land, 22 * std::ranges::max(land.values) / options.size.minCoeff());
  creep(land, 0.7F);

  const float shore = height_at_share(land.values, options.sea);
  const double relief = options.relief.value_or(std::min(0.04 * options.size.minCoeff(), 2000.0));
  const float dry = options.sea > 0 ? 0 : 0.01F * static_cast<float>(relief);
  const float scale = (static_cast<float>(relief) - dry) / (std::ranges::max(land.values) - shore);
  for (float& height : land.values) height = (height - shore) * scale + dry;
  settle_sea(land);
  fill_depressions(land, 0);
  return land;
}

}  // namespace spokecity
