#include "formats/terrain/voids.h"

#include <algorithm>
#include <array>
#include <limits>

namespace spokecity {
namespace {

struct CellPlace {
  int column;
  int row;
};

bool holds_cell(const Grid& grid, int column, int row) {
  return column >= 0 && row >= 0 && column < grid.columns && row < grid.rows;
}

template <typename Visit>
void for_each_side_cell(const Grid& grid, const CellPlace& cell, Visit&& visit) {
  for (const auto& [east, north] : {CellPlace{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
    if (holds_cell(grid, cell.column + east, cell.row + north)) {
      visit(CellPlace{cell.column + east, cell.row + north});
    }
  }
}

std::vector<CellPlace> void_cells(const Grid& grid) {
  std::vector<CellPlace> cells;
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      if (std::isnan(grid.at(column, row))) cells.push_back({column, row});
    }
  }
  return cells;
}

/// Half as fine, with the mean of the data in every four cells.
Grid halved_grid(const Grid& grid) {
  Grid half(grid.corner, 2 * grid.spacing, (grid.columns + 1) / 2, (grid.rows + 1) / 2);
  std::vector<std::uint8_t> counts(half.values.size());
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      if (std::isnan(grid.at(column, row))) continue;
      half.at(column / 2, row / 2) += grid.at(column, row);
      ++counts[half.index(column / 2, row / 2)];
    }
  }
  for (std::size_t i = 0; i < counts.size(); ++i) {
    half.values[i] =
        counts[i] > 0 ? half.values[i] / counts[i] : std::numeric_limits<float>::quiet_NaN();
  }
  return half;
}

}  // namespace

Grid distances_to_data(const Grid& grid) {
  Grid distances = grid;
  for (float& value : distances.values) {
    value = std::isnan(value) ? std::numeric_limits<float>::infinity() : 0;
  }
  // One sweep from the south-west and one back, each looking at the cells already passed.
  std::vector<CellPlace> cells = void_cells(grid);
  for (const int back : {-1, 1}) {
    for (const auto& [column, row] : cells) {
      for (const auto& [east, north] : {CellPlace{back, 0}, {-1, back}, {0, back}, {1, back}}) {
        if (!holds_cell(grid, column + east, row + north)) continue;
        const double step = grid.spacing * (east != 0 && north != 0 ? std::numbers::sqrt2 : 1);
        distances.at(column, row) = std::min<float>(
            distances.at(column, row), distances.at(column + east, row + north) + step);
      }
    }
    std::ranges::reverse(cells);
  }
  return distances;
}

void fill_voids(Grid& grid) {
  const std::vector<CellPlace> cells = void_cells(grid);
  if (cells.empty() || grid.values.size() == 1) return;
  // Laplace's equation, relaxed from the solution on a coarser grid.
  Grid coarse = halved_grid(grid);
  fill_voids(coarse);
  for (const auto& [column, row] : cells) grid.at(column, row) = coarse.at(column / 2, row / 2);
  constexpr int sweeps = 30;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const CellPlace& cell : cells) {
      double sum = 0;
      int count = 0;
      for_each_side_cell(grid, cell, [&](const CellPlace& side) {
        sum += grid.at(side.column, side.row);
        ++count;
      });
      grid.at(cell.column, cell.row) = static_cast<float>(sum / count);
    }
  }
}

void fill_sea_voids(Grid& grid, double level, double shore) {
  std::vector<bool> seen(grid.values.size());
  for (const CellPlace& start : void_cells(grid)) {
    if (seen[grid.index(start.column, start.row)]) continue;
    seen[grid.index(start.column, start.row)] = true;
    std::vector<CellPlace> members{start};
    std::ptrdiff_t low_less_high = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      for_each_side_cell(grid, CellPlace(members[i]), [&](const CellPlace& side) {
        const std::size_t index = grid.index(side.column, side.row);
        if (!std::isnan(grid.values[index])) {
          low_less_high += grid.values[index] <= level + shore ? 1 : -1;
        } else if (!seen[index]) {
          seen[index] = true;
          members.push_back(side);
        }
      });
    }
    if (low_less_high <= 0) continue;
    for (const auto& [column, row] : members) grid.at(column, row) = static_cast<float>(level);
  }
}

void extend_sea(Grid& grid, double level) {
  const auto surface = static_cast<float>(level);
  const auto distances_to = [&](bool sea) {
    Grid only = grid;
    for (float& height : only.values) {
      if ((height <= surface) != sea) height = std::numeric_limits<float>::quiet_NaN();
    }
    return distances_to_data(only);
  };
  const Grid to_sea = distances_to(true);
  const Grid to_land = distances_to(false);
  for (std::size_t i = 0; i < grid.values.size(); ++i) {
    if (std::isnan(grid.values[i]) && to_sea.values[i] < to_land.values[i])
      grid.values[i] = surface;
  }
}

}  // namespace spokecity
