#pragma once

#include "app/tasks/options.h"
#include "planner/planner_choice.h"
#include "world/base/progress.h"
#include "world/no_fly_zone.h"

// The options that `plan`, `check` and `bench` share.
namespace spokecity {

/// The vehicle, `--clearance`, `--max-altitude`, `--no-fly`, and a `--ceiling` with this help.
OptionSpecs flight_rule_options(
    const std::string& ceiling_help = "The greatest height above the bare ground (default 120)");

/// Throws InputError for a bad value, or one that does not apply to the vehicle.
FlightRules flight_rules_from(const OptionValues& options);

/// Those of every `--no-fly` file that are anywhere near `area`.
NoFlyZones no_fly_zones_from(const OptionValues& options, const LatLon& origin, const Box2& area,
                             Warnings& warnings);

/// `--area`, `--seed`, `--iterations` and `--time`.
OptionSpecs search_options();
SearchBudget search_budget_from(const OptionValues& options);
std::optional<Box2> search_area_from(const OptionValues& options);

}  // namespace spokecity
