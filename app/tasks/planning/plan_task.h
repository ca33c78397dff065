#pragma once

#include "app/cli/report.h"
#include "app/tasks/planning/flight_site.h"
#include "planner/plan.h"

// `spokecity plan` from its options' names and values. A program that has a World and no use for
// those calls `plan_path` itself.
namespace spokecity {

/// Every option of `plan` but the files and the ground's.
const OptionSpecs& plan_options();

/// Throws the InputError that `plan_over` would for a bad value, without opening any file.
void check_plan_settings(const Settings& given);

struct PlannedPath {
  PlanResult result;
  Report report;
  std::optional<LatLon> origin;  ///< If its file should have latitudes and longitudes too.
};

/// Prints any warnings.
PlannedPath plan_over(const FlightSite& site, const Settings& given);

}  // namespace spokecity
