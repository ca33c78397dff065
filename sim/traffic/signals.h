#pragma once

#include "sim/traffic/street_scene.h"

// Traffic signals. A signal only withholds tickets: whoever holds one never waits for a light.
namespace spokecity {

/// Gives the lanes that the city's signals face their `signal` and `gate`, and the crossings over
/// those lanes their `signal`.
void attach_signals(WayMap& map, const StreetScene& scene);

/// Whether a vehicle that needs `seconds` to cross the stop line may be let through now.
bool lets_vehicle_go(const SignalTiming& signal, double time, double seconds);

/// Whether a walker who needs `seconds` may start across the lanes that the signal stops.
bool lets_walker_go(const SignalTiming& signal, double time, double seconds);

}  // namespace spokecity
