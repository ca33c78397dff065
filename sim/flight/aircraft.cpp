#include "sim/flight/aircraft.h"

#include <algorithm>

namespace spokecity {
namespace {

/// Per second.
constexpr double multirotor_drag = 0.2;

/// The change in one step of an angle that follows its command with a lag, no faster than a rate.
double lagged_change(double error, double lag, double fastest) {
  return std::clamp(error / lag, -fastest, fastest) * flight_step;
}

Vec3 no_longer_than(const Vec3& vector, double most) {
  return vector * (most / std::max(vector.norm(), most));
}

}  // namespace

Vec3 FixedWing::velocity(const Vec3& wind, const FlightOptions& options) const {
  const Vec2 level = heading_vector(pose.heading) * std::cos(pose.pitch);
  return wind + options.airspeed * at_height(level, std::sin(pose.pitch));
}

void FixedWing::fly(double bank, double climb, const Vec3& wind, const FlightOptions& options) {
  bank = std::clamp(bank, -options.max_bank, options.max_bank);
  climb = std::clamp(climb, -options.max_climb, options.max_climb);
  const Vec3 before = velocity(wind, options);
  pose.roll += lagged_change(bank - pose.roll, 0.25, radians(60));
  pose.pitch += lagged_change(climb - pose.pitch, 0.4, radians(15));
  pose.heading =
      wrap_angle(pose.heading + gravity * std::tan(pose.roll) / options.airspeed * flight_step);
  pose.position += (before + velocity(wind, options)) * (flight_step / 2);
}

double tightest_radius_of(const FlightOptions& options) {
  return turn_radius_at(options.airspeed, options.max_bank);
}

Vec3 Multirotor::lean(const FlightOptions& options) {
  Vec3 thrust = effort + multirotor_drag * (velocity - at_height(options.wind, 0));
  const double lift = std::max(thrust.z() + gravity, 1.0);
  thrust.z() = 0;
  thrust = no_longer_than(thrust, lift * std::tan(radians(40))) + Vec3(0, 0, lift);
  const Vec2 forward = heading_vector(pose.heading);
  pose.pitch = std::atan2(-forward.dot(plan_of(thrust)), lift);
  pose.roll = std::asin(-cross(forward, plan_of(thrust)) / thrust.norm());
  return thrust;
}

void Multirotor::fly(const Vec3& acceleration, double heading, const Vec3& wind,
                     const FlightOptions& options) {
  constexpr double thrust_lag = 0.15;
  effort += (no_longer_than(acceleration, options.max_acceleration) - effort) *
            (flight_step / thrust_lag);
  pose.heading = wrap_angle(pose.heading +
                            lagged_change(wrap_angle(heading - pose.heading), 0.3, radians(90)));
  const Vec3 net = lean(options) - Vec3(0, 0, gravity) - multirotor_drag * (velocity - wind);
  pose.position += (velocity + net * (flight_step / 2)) * flight_step;
  velocity += net * flight_step;
}

}  // namespace spokecity
