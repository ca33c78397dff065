#include "pipeline/planning/check.h"

#include <spokecity/check.h>

#include "api/public_error.h"
#include "api/scenario_contents.h"
#include "pipeline/planning/queries.h"

namespace spokecity {

std::vector<bool> are_clear(const Scenario& scenario, const std::vector<Segment>& segments,
                            double clearance, bool pass_under) {
  return with_public_error([&] {
    Path starts(segments.size());
    Path ends(segments.size());
    for (std::size_t i = 0; i < segments.size(); ++i) {
      starts[i] = checked_point(segments[i].from);
      ends[i] = checked_point(segments[i].to);
    }
    const auto obstacles = ScenarioAccess::contents_of(scenario).site.obstacles();
    const auto answers = are_clear(*obstacles, {starts, ends}, clearance, pass_under);
    return std::vector<bool>(answers.begin(), answers.end());
  });
}

PathCheck check_path(const Scenario& scenario, const std::vector<Point>& path, const Flags& flags) {
  return with_public_error([&] {
    Path points(path.size());
    std::ranges::transform(path, points.begin(), checked_point);
    Warnings warnings;
    const auto options = options_from<CheckOptions>(flags, warnings);
    const PathScore score =
        check_path(ScenarioAccess::contents_of(scenario).site, points, options, warnings).score;
    return PathCheck{score.safe(),
                     public_texts(score.faults),
                     score.collision ? std::optional(public_hit(*score.collision)) : std::nullopt,
                     public_hit(score.nearest),
                     score.length,
                     score.nearest.clearance,
                     score.greatest_height,
                     score.greatest_altitude,
                     score.tightest_turn,
                     score.steepest_climb,
                     score.steepest_descent,
                     public_texts(warnings)};
  });
}

}  // namespace spokecity
