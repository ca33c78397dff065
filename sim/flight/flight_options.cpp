#include "sim/flight/flight_options.h"

#include "sim/flight/aircraft.h"
#include "world/base/input_error.h"

namespace spokecity {

void check_flight_options(const FlightOptions& options) {
  require_within("@speed", options.speed, 0.5, 25, "m/s");
  require_within("@max_acceleration", options.max_acceleration, 0.5, 6, "m/s^2");
  require_within("@airspeed", options.airspeed, 5, 150, "m/s");
  require_within("@max_bank", typed_degrees(options.max_bank), 5, 75, "degrees");
  require_within("@max_climb", typed_degrees(options.max_climb), 1, 60, "degrees");
  require_within("the speed of @wind", options.wind.norm(), 0, 50, "m/s");
  require_within("@gusts", options.gusts, 0, 20, "m/s");
  require_within("@gust_time", options.gust_time, 0.1, 1000, "seconds");
  require_within("@rate", options.rate, 0.01, 1 / flight_step, "Hz");
  if (options.airframe == Airframe::fixed_wing && options.wind.norm() >= options.airspeed) {
    throw InputError(
        "@wind blows at {:.1f} m/s, so the aircraft could make no headway; give less "
        "wind or an @airspeed above that",
        options.wind.norm());
  }
}

void check_orbit_options(const OrbitOptions& orbit, const FlightOptions& options) {
  require_within("@orbit_radius", orbit.radius, 2, 20'000, "m");
  require_within("@orbit_height", orbit.height.value_or(0), 0, 10'000, "m");
  require_within("@duration", orbit.duration, 0.1, longest_flight, "seconds");
  check_flight_duration(orbit.duration, options);
  if (options.airframe == Airframe::fixed_wing && orbit.radius < tightest_radius_of(options)) {
    throw InputError(
        "@orbit_radius is {} m, but the aircraft's tightest turn is {:.1f} m; give a "
        "wider orbit, a lower @airspeed or a higher @max_bank",
        orbit.radius, tightest_radius_of(options));
  }
}

void check_flight_duration(double duration, const FlightOptions& options) {
  if (duration > longest_flight) {
    throw InputError("the flight would take {:.0f} s, and the limit is {}; fly faster or less far",
                     duration, longest_flight);
  }
  if (duration * options.rate > most_flight_samples) {
    throw InputError(
        "@rate is {} Hz, so {:.0f} s of flight would pass the limit of {} rows; lower it",
        options.rate, duration, most_flight_samples);
  }
}

}  // namespace spokecity
