#pragma once

#include "sim/flight/plant.h"
#include "sim/simulation/simulator.h"
#include "world/inertial_log.h"

namespace spokecity {

/// One aircraft of a simulation, flown through its built-in controllers. It keeps the reference to
/// the options. `describe` names what it hits, for people. Where there is a log, the usual IMU and
/// GNSS receiver write to it.
std::unique_ptr<Plant> rigid_plant(const FlightOptions& options,
                                   std::shared_ptr<const AircraftModel> model, SimulatedWorld world,
                                   std::function<std::string(const Touched&)> describe,
                                   InertialLog* log = nullptr);

}  // namespace spokecity
