#include "app/tasks/planning/check_task.h"

#include <limits>

#include "app/cli/terminal.h"
#include "app/tasks/planning/rule_options.h"

namespace spokecity {
namespace {

Report encounter_report(const Encounter& encounter, const Obstacles& obstacles) {
  Report report;
  report.text("object", obstacles.describe(encounter.obstacle))
      .text("kind", name_of(encounter.obstacle.kind, obstacle_kind_names));
  if (encounter.obstacle.id != 0) report.count("id", encounter.obstacle.id);
  return report.numbers("point", {encounter.point.begin(), encounter.point.end()}, "m")
      .count("after_row", encounter.segment + 1);
}

}  // namespace

const OptionSpecs& check_options() {
  static const OptionSpecs specs =
      flight_rule_options("The greatest height above the bare ground (default: none)");
  return specs;
}

CheckedPath check_over(const FlightSite& site, const Path& path, const Settings& given) {
  const OptionValues values(check_options(), given);
  FlightRules rules = flight_rules_from(values);
  if (!values.has("ceiling")) rules.ceiling = std::numeric_limits<double>::infinity();
  Box2 area;
  for (const Vec3& point : path) area.extend(plan_of(point));
  const Obstacles obstacles = site.obstacles(area, values);
  if (const auto known = obstacles.known_ground(); known && !known->contains(area)) {
    print_warnings({"the path leaves the terrain; beyond its edge the edge's height is used"});
  }

  CheckedPath checked{score_path(obstacles, path, rules)};
  const PathScore& score = checked.score;
  checked.report.truth("safe", score.safe())
      .group("first_collision",
             score.collision ? encounter_report(*score.collision, obstacles) : Report());
  add_score(checked.report, path, score, true);
  std::vector<Report> faults(score.faults.size());
  for (std::size_t i = 0; i < faults.size(); ++i)
    faults[i].text("fault", score.faults[i].text(spell_as_flag));
  checked.report.group("nearest", encounter_report(score.nearest, obstacles))
      .list("faults", std::move(faults));
  return checked;
}

void add_score(Report& report, const Path& path, const PathScore& score, bool with_turns) {
  report.number("length", score.length, "m")
      .count("rows", path.size())
      .number("least_clearance", score.nearest.clearance, "m")
      .number("greatest_height", score.greatest_height, "m")
      .number("greatest_altitude", score.greatest_altitude, "m");
  if (!with_turns) return;
  report.number("tightest_turn", score.tightest_turn, "m")
      .number("steepest_climb", degrees(score.steepest_climb), "degrees")
      .number("steepest_descent", degrees(score.steepest_descent), "degrees");
}

}  // namespace spokecity
