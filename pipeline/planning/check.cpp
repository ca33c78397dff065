#include "pipeline/planning/check.h"

#include <limits>

#include "world/path_limits.h"

namespace spokecity {

OptionTable options_of(CheckOptions& options) {
  OptionTable table = options_of(options.rules);
  option_named(table, "ceiling").usually("").help += " (default: none)";
  return table;
}

void require_valid(const CheckOptions& options) {
  flight_rules_of(options.rules);
}

CheckedPath check_path(const FlightSite& site, const Path& path, const CheckOptions& options,
                       Warnings& warnings, const Progress& progress) {
  require_valid_path(path);
  FlightRules rules = flight_rules_of(options.rules);
  if (!options.rules.ceiling) rules.ceiling = std::numeric_limits<double>::infinity();
  Box2 area;
  for (const Vec3& point : path) area.extend(plan_of(point));
  const auto held = site.obstacles(area, options.rules, warnings);
  const Obstacles& obstacles = *held;
  if (const auto known = obstacles.known_ground(); known && !known->contains(area)) {
    warnings.emplace_back(
        "the path leaves the terrain; beyond its edge the ground is extrapolated");
  }
  report_progress(progress, 0.5);

  CheckedPath checked{score_path(obstacles, path, rules)};
  checked.nearest_object = obstacles.describe(checked.score.nearest.obstacle);
  if (const auto& hit = checked.score.collision)
    checked.hit_object = obstacles.describe(hit->obstacle);
  report_progress(progress, 1);
  return checked;
}

}  // namespace spokecity
