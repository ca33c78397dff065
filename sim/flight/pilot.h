#pragma once

#include <functional>
#include <memory>

#include "sim/flight/aircraft.h"
#include "sim/flight/measured_path.h"

namespace spokecity {

/// An aircraft and its guidance.
class Pilot {
 public:
  virtual ~Pilot() = default;

  /// All of a sample but its time and wind.
  virtual FlightSample observe(const Vec3& wind) const = 0;

  /// Flies one `flight_step`.
  virtual void fly(const Vec3& wind) = 0;

  virtual bool finished() const = 0;
};

/// Where a target is at a time.
using TargetPlace = std::function<Vec3(double time)>;

// Each keeps the references that it is given.

/// From a hover at the first point to a hover at the last.
std::unique_ptr<Pilot> multirotor_on(const MeasuredPath& path, const FlightOptions& options);

/// From cruise at the first point until it passes the last.
std::unique_ptr<Pilot> fixed_wing_on(const MeasuredPath& path, const FlightOptions& options);

/// Starts in orbit, south of the target.
std::unique_ptr<Pilot> orbit_guidance(const TargetPlace& target, const OrbitOptions& orbit,
                                      const FlightOptions& options);

}  // namespace spokecity
