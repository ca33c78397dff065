#pragma once

#include <cmath>

namespace spokecity {

enum class SignalAspect { red, amber, green };

/// A traffic signal's fixed cycle, in seconds: green, then amber, then red for the rest.
struct SignalTiming {
  static constexpr double amber = 3;

  double cycle = 60;
  double start = 0;  ///< A time at which it turns green.
  double green = 25;

  SignalAspect aspect_at(double time) const {
    const double since = time - start - cycle * std::floor((time - start) / cycle);
    if (since < green) return SignalAspect::green;
    return since < green + amber ? SignalAspect::amber : SignalAspect::red;
  }

  bool operator==(const SignalTiming&) const = default;
};

}  // namespace spokecity
