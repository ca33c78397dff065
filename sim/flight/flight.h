#pragma once

#include <string>

#include "sim/flight/pilot.h"
#include "world/base/progress.h"

namespace spokecity {

/// `missed` is passing the end of the path more than `arrival_distance` from it.
enum class FlightOutcome { completed, crashed, missed, timed_out };
inline constexpr Names<4> flight_outcome_names{"completed", "crashed", "missed", "timed-out"};

/// Metres.
inline constexpr double arrival_distance = 20;

struct Impact {
  double fraction = 0;  ///< Of the way along the segment.
  std::string object;   ///< For people: `the ground`, `building 12`.
  std::string kind;     ///< For programs: `ground`, `building`.
  std::uint32_t id = 0;
};

/// The first thing that a segment hits.
using ImpactTest = std::function<std::optional<Impact>(const Vec3& from, const Vec3& to)>;

struct FlightResult {
  FlightLog log;  ///< Its last sample is at the end of the flight, or the crash.
  FlightOutcome outcome = FlightOutcome::completed;
  std::optional<Impact> crash;

  /// Over every step of the simulation, in metres and radians.
  double length = 0;
  double mean_error = 0;
  double greatest_error = 0;
  double greatest_bank = 0;

  double duration() const { return log.samples.back().time; }
};

/// The aircraft is a point, tested against the world at every step. Both throw InputError for an
/// option out of range, and give the same result on every call.
FlightResult simulate_path_flight(const Path& path, const FlightOptions& options,
                                  const ImpactTest& first_impact, const Progress& progress = {});
FlightResult simulate_orbit_flight(const TargetPlace& target, const OrbitOptions& orbit,
                                   const FlightOptions& options, const ImpactTest& first_impact,
                                   const Progress& progress = {});

}  // namespace spokecity
