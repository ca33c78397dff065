#pragma once

#include "planner/benchmark/benchmark.h"
#include "world/no_fly_zone.h"

namespace spokecity {

/// The HTML report: success, times, lengths, cost over time, and paths on the map.
std::string benchmark_page(const Benchmark& benchmark, const World& world, const NoFlyZones& zones,
                           const Spelling& spell);

}  // namespace spokecity
