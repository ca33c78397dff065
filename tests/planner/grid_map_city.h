#pragma once

#include <fstream>

#include "planner/plan.h"
#include "world/base/input_error.h"

namespace spokecity {

/// A Moving AI grid map as a city of 10 m cells whose blocks rise above the ceiling, and the
/// queries of its .scen file, longest first.
struct GridMapCity {
  struct Scenario {
    Vec3 start;
    Vec3 goal;
    double optimum;  ///< Of 8-connected moves, in metres.
  };

  static constexpr double cell = 10;
  World world;
  std::vector<Scenario> scenarios;

  explicit GridMapCity(const std::filesystem::path& map) {
    std::ifstream cells(map);
    std::string word;
    int rows = 0;
    int columns = 0;
    cells >> word >> word >> word >> rows >> word >> columns >> word;
    world.city.size = Vec2(columns, rows) * cell;
    const auto place = [&](double x, double y) -> Vec2 {
      return Vec2(x - columns / 2.0, rows / 2.0 - y) * cell;
    };
    for (int y = 0; y < rows && cells >> word; ++y) {
      for (std::size_t x = word.find_first_not_of('.'); x != std::string::npos;) {
        const std::size_t end = std::min(word.find('.', x), word.size());
        const Rectangle run{place((x + end) / 2.0, y + 0.5), (end - x) * cell, cell};
        world.city.buildings.push_back({.body = {run, 200}});
        x = word.find_first_not_of('.', end);
      }
    }
    assign_missing_ids(world.city);

    std::ifstream lines(map.string() + ".scen");
    std::getline(lines, word);
    std::array<double, 5> value{};
    while (lines >> word >> word >> word >> word >> value[0] >> value[1] >> value[2] >> value[3] >>
           value[4]) {
      scenarios.push_back({at_height(place(value[0] + 0.5, value[1] + 0.5), 30),
                           at_height(place(value[2] + 0.5, value[3] + 0.5), 30), value[4] * cell});
    }
    if (!cells || scenarios.empty())
      throw InputError("{} or its .scen cannot be read", map.string());
    std::ranges::stable_sort(scenarios, std::greater{}, &Scenario::optimum);
  }

  /// The path may not leave the map, as the published ones do not.
  PlanOptions options_for(const Scenario& scenario) const {
    return {.start = scenario.start,
            .goal = scenario.goal,
            .rules = {.clearance = 1},
            .area = world.city.bounds()};
  }
};

}  // namespace spokecity
