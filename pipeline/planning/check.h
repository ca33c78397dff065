#pragma once

#include "pipeline/planning/flight_site.h"
#include "planner/path_score.h"

namespace spokecity {

struct CheckOptions {
  RuleOptions rules;  ///< There is no ceiling unless they give one.
};

OptionTable options_of(CheckOptions& options);
void require_valid(const CheckOptions& options);

struct CheckedPath {
  PathScore score;

  /// What the score's encounters are with, for people: "building 12".
  std::string nearest_object;
  std::string hit_object;
};

CheckedPath check_path(const FlightSite& site, const Path& path, const CheckOptions& options,
                       Warnings& warnings, const Progress& progress = {});

}  // namespace spokecity
