#include "sim/flight/flight_options.h"

#include "sim/flight/aircraft.h"
#include "world/base/input_error.h"

namespace spokecity {

void check_flight_options(const FlightOptions& options) {
  require_within("@speed", options.speed, ground_speed_range);
  require_within("@max_acceleration", options.max_acceleration, acceleration_range);
  require_within("@airspeed", options.airspeed, flown_airspeed_range);
  require_within("@max_bank", typed_degrees(options.max_bank), flown_bank_range);
  require_within("@max_climb", typed_degrees(options.max_climb), flown_climb_range);
  require_within("the speed of @wind", options.wind.norm(), 0, 50, "m/s");
  require_within("@gusts", options.gusts, gusts_range);
  require_within("@gust_time", options.gust_time, gust_time_range);
  require_within("@rate", options.rate, log_rate_range);
  if (options.airframe == Airframe::fixed_wing && options.wind.norm() >= options.airspeed) {
    throw InputError(
        "@wind blows at {:.1f} m/s, so the aircraft could make no headway; give less "
        "wind or an @airspeed above that",
        options.wind.norm());
  }
}

void check_orbit_options(const OrbitOptions& orbit, const FlightOptions& options) {
  require_within("@orbit_radius", orbit.radius, orbit_radius_range);
  require_within("@orbit_height", orbit.height.value_or(0), orbit_height_range);
  require_within("@duration", orbit.duration, orbit_duration_range);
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
