#pragma once

#include "sim/flight/flight_options.h"
#include "world/base/random.h"

namespace spokecity {

/// The air's velocity at the aircraft: a steady wind, and gusts that are a first-order Gauss-Markov
/// process along each axis.
class Wind {
 public:
  explicit Wind(const FlightOptions& options)
      : steady_(at_height(options.wind, 0)),
        deviation_(options.gusts, options.gusts, options.gusts / 2),
        correlation_time_(options.gust_time),
        random_(options.seed, "gusts") {
    gust_ = draw();
  }

  Vec3 velocity() const { return steady_ + gust_; }

  /// Exact for a step of any length.
  void advance(double seconds) {
    const double kept = std::exp(-seconds / correlation_time_);
    gust_ = kept * gust_ + std::sqrt(1 - kept * kept) * draw();
  }

 private:
  Vec3 draw() {
    Vec3 sample = deviation_;
    for (double& component : sample) component *= random_.normal();
    return sample;
  }

  Vec3 steady_;
  Vec3 deviation_;
  double correlation_time_;
  Random random_;
  Vec3 gust_;
};

}  // namespace spokecity
