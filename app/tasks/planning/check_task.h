#pragma once

#include "app/cli/report.h"
#include "app/tasks/planning/flight_site.h"
#include "planner/path_score.h"

// `spokecity check` from its options' names and values.
namespace spokecity {

/// Every option of `check` but the files and the ground's. There is no ceiling unless one is given.
const OptionSpecs& check_options();

struct CheckedPath {
  PathScore score;
  Report report;
};

/// Prints any warnings.
CheckedPath check_over(const FlightSite& site, const Path& path, const Settings& given);

/// Adds the figures of a path's score, as `check` and `plan` print them.
void add_score(Report& report, const Path& path, const PathScore& score, bool with_turns);

}  // namespace spokecity
