#pragma once

#include "pipeline/options/option_table.h"
#include "planner/planner_choice.h"
#include "world/no_fly_zone.h"

// The options that planning, checking, benchmarks and missions share.
namespace spokecity {

/// What FlightRules are made from. What is left out has the value that FlightRules gives it.
struct RuleOptions {
  Airframe vehicle = FlightRules{}.vehicle;
  double clearance = FlightRules{}.clearance;
  std::optional<double> ceiling;
  std::optional<double> max_altitude;
  Paths no_fly;      ///< Vector files of zones,
  NoFlyZones zones;  ///< and more in the world frame.

  /// A fixed-wing aircraft's. An airspeed and a bank are another way to give the turn radius.
  std::optional<double> turn_radius;
  std::optional<double> airspeed;
  std::optional<double> bank;
  std::optional<double> max_climb;
  std::optional<double> max_descent;  ///< As the climb, if it is left out.

  bool pass_under = FlightRules{}.pass_under;
};

OptionTable options_of(RuleOptions& options);

/// Throws InputError for a bad value.
FlightRules flight_rules_of(const RuleOptions& options);

/// With those of every file that are anywhere near `area`.
NoFlyZones no_fly_zones_of(const RuleOptions& options, const LatLon& origin, const Box2& area,
                           Warnings& warnings);

struct SearchOptions {
  std::optional<Box2> area;
  std::uint64_t seed = default_search_seed;
  SearchBudget budget;
};

OptionTable options_of(SearchOptions& options);

/// A built-in planner, by its name.
ValueForm<PlannerChoice> planner_form();

}  // namespace spokecity
