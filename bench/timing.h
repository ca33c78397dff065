#pragma once

#include <ctime>

#include "world/base/stopwatch.h"

namespace spokecity {

template <typename Work>
double wall_seconds(const Work& work) {
  const Stopwatch stopwatch;
  work();
  return stopwatch.seconds();
}

/// Summed over all cores.
template <typename Work>
double processor_seconds(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

}  // namespace spokecity
