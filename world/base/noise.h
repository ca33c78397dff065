#pragma once

#include <cstdint>

namespace spokecity {

/// Smooth gradient noise within [-1, 1], with features about one unit across. With a `period`
/// above 0 it repeats every that many units in both directions.
double gradient_noise(std::uint64_t seed, double x, double y, int period = 0);

/// `octaves` layers of gradient noise, each twice as fine and half as strong; within [-1, 1].
double fractal_noise(std::uint64_t seed, double x, double y, int octaves, int period = 0);

}  // namespace spokecity
