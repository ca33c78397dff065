#include "citygen/region/highways.h"

#include "citygen/geometry/grid_cells.h"
#include "citygen/geometry/relax_line.h"
#include "citygen/region/journeys.h"
#include "citygen/region/link_graph.h"
#include "world/base/noise.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// What a step of new road costs, in metres of road on a plain.
class RoadCosts {
 public:
  RoadCosts(const LandSurvey& survey, std::uint64_t seed)
      : survey_(survey), rates_(survey.slopes.size()) {
    const Grid& grid = survey.heights;
    std::vector<int> shore;
    for (int cell = 0; cell < std::ssize(rates_); ++cell) {
      if (!survey.sea[cell] && survey.sea_distances[cell] < 1.5 * grid.spacing)
        shore.push_back(cell);
    }
    const std::vector<float> to_land = distances_from(grid, shore);
    constexpr double farthest_offshore = 140;
    for (int cell = 0; cell < std::ssize(rates_); ++cell) {
      // Noise models varying soil and land costs; on a plain it keeps a road off the grid's axes.
      const Vec2 place = center_of_cell(grid, cell) / 700;
      const double slope = survey.slopes[cell];
      double rate = 1 + 0.45 * fractal_noise(seed, place.x(), place.y(), 2) + 18 * slope * slope;
      const double to_water = std::min(survey.river_distances[cell], survey.sea_distances[cell]);
      if (to_water < std::max(60.0, 1.5 * grid.spacing)) rate += 5;
      if (to_water == 0) rate += 14;
      if (survey.sea[cell]) rate = to_land[cell] <= farthest_offshore ? 100 : INFINITY;
      rates_[cell] = is_edge_cell(grid, cell) ? INFINITY : static_cast<float>(rate);
    }
  }

  double operator()(int from, int to, double metres) const {
    // A diagonal step pays for the sea at the corner that it cuts.
    const int columns = survey_.heights.columns;
    const int east = to % columns - from % columns;
    double rate = (rates_[from] + rates_[to]) / 2;
    for (const int corner : {from + east, to - east}) {
      if (survey_.sea[corner]) rate = std::max<double>(rate, rates_[corner]);
    }
    constexpr double easy_grade = 0.06;
    const double grade = (survey_.heights.values[to] - survey_.heights.values[from]) / metres;
    return metres * (rate + std::pow(grade / easy_grade, 2));
  }

 private:
  const LandSurvey& survey_;
  std::vector<float> rates_;
};

struct TownPair {
  double cost = 0;
  int first = 0;
  int second = 0;
};

/// Pairs of towns whose least-cost Voronoi regions are adjacent, in order of the cost of a road.
std::vector<TownPair> neighbouring_towns(const Grid& grid, const std::vector<int>& town_cells,
                                         const RoadCosts& costs) {
  const Journeys nearest = cheapest_journeys(grid, town_cells, std::cref(costs));
  std::map<std::pair<int, int>, double> cheapest;
  for (int cell = 0; cell < std::ssize(grid.values); ++cell) {
    const int town = nearest.origins[cell];
    if (town < 0) continue;
    for_each_neighbour(grid, cell, [&](int other, float cells) {
      if (nearest.origins[other] <= town) return;
      const double cost =
          nearest.costs[cell] + costs(cell, other, cells * grid.spacing) + nearest.costs[other];
      if (std::isinf(cost)) return;
      double& least = cheapest.try_emplace({town, nearest.origins[other]}, cost).first->second;
      least = std::min(least, cost);
    });
  }
  std::vector<TownPair> pairs;
  pairs.reserve(cheapest.size());
  for (const auto& [towns, cost] : cheapest) pairs.push_back({cost, towns.first, towns.second});
  std::ranges::stable_sort(pairs, {}, &TownPair::cost);
  return pairs;
}

/// The roads so far, as links between cells.
class HighwayCells {
 public:
  HighwayCells(const Grid& grid, const RoadCosts& costs)
      : grid_(grid),
        costs_(costs),
        on_road_(grid.values.size()),
        beside_road_(grid.values.size()) {}

  void join(int start, int goal) {
    const auto cost = [&](int from, int to, double metres) {
      const bool built = on_road_[from] && on_road_[to] && links_.has_link(from, to);
      // Cells beside a road cost more, so that a new road leaves it at a right angle and does not
      // run along it.
      const bool beside = beside_road_[from] || beside_road_[to];
      return costs_(from, to, metres) * (built ? 0.5 : beside ? 4 : 1);
    };
    const Journeys journeys = cheapest_journeys(grid_, {start}, cost, goal);
    for (int cell = goal; cell >= 0; cell = journeys.previous[cell]) {
      if (cell != start) links_.link(cell, journeys.previous[cell]);
      on_road_[cell] = true;
      for_each_neighbour(grid_, cell, [&](int near, float) {
        for_each_neighbour(grid_, near, [&](int further, float) { beside_road_[further] = true; });
      });
    }
  }

  const LinkGraph& links() const { return links_; }

 private:
  const Grid& grid_;
  const RoadCosts& costs_;
  LinkGraph links_;
  std::vector<bool> on_road_;
  std::vector<bool> beside_road_;
};

/// A run of cells as a curve. No point is moved nearer to water that is close.
Polyline highway_curve(const LandSurvey& survey, const std::vector<int>& cells) {
  const Grid& grid = survey.heights;
  const auto to_water = [&](const Vec2& point) {
    const int cell = cell_under(grid, point);
    return std::min<double>(
        {survey.river_distances[cell], survey.sea_distances[cell], grid.spacing});
  };
  Polyline line;
  line.reserve(cells.size());
  for (const int cell : cells) line.push_back(center_of_cell(grid, cell));
  const Polyline start = line;
  for (int pass = 0; pass < 14; ++pass) {
    Polyline relaxed = line;
    relax_line(relaxed, 1);
    for (std::size_t i = 0; i < line.size(); ++i) {
      // The steps next to a fork move least, which keeps its angles open.
      const std::size_t from_end = std::min(i, line.size() - 1 - i);
      const double leeway = grid.spacing * std::min(0.2 * static_cast<double>(from_end), 0.9);
      if ((relaxed[i] - start[i]).norm() <= leeway && to_water(relaxed[i]) >= to_water(line[i])) {
        line[i] = relaxed[i];
      }
    }
  }
  Polyline halved{line.front()};
  for (std::size_t i = 1; i < line.size(); ++i) {
    halved.emplace_back((line[i - 1] + line[i]) / 2);
    halved.push_back(line[i]);
  }
  relax_line(halved, 3);
  Polyline curve = simplified_line(halved, 0.5);
  for (Vec2& point : curve) point = to_millimetre(point);
  return curve;
}

}  // namespace

Highways lay_highways(const LandSurvey& survey, const std::vector<Vec2>& towns,
                      std::uint64_t seed) {
  const Grid& grid = survey.heights;
  const int count = static_cast<int>(towns.size());
  const std::vector<int> town_cells = cells_under(grid, towns);
  const RoadCosts costs(survey, seed);

  constexpr double worst_detour = 1.7;
  Highways highways{.groups = count};
  HighwayCells built(grid, costs);
  Eigen::MatrixXd by_road = Eigen::MatrixXd::Constant(count, count, INFINITY);
  by_road.diagonal().setZero();
  for (const auto& [cost, a, b] : neighbouring_towns(grid, town_cells, costs)) {
    if (by_road(a, b) < worst_detour * cost) continue;
    if (std::isinf(by_road(a, b))) --highways.groups;
    built.join(town_cells[a], town_cells[b]);
    const Eigen::MatrixXd through =
        (by_road.col(a).replicate(1, count) + by_road.row(b).replicate(count, 1)).array() + cost;
    by_road = by_road.cwiseMin(through).cwiseMin(through.transpose());
  }
  for (const std::vector<int>& chain :
       built.links().chains({town_cells.begin(), town_cells.end()})) {
    highways.lines.push_back(highway_curve(survey, chain));
  }
  return highways;
}

}  // namespace spokecity
