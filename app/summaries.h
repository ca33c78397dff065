#pragma once

#include "app/cli/report.h"
#include "planner/path_score.h"
#include "planner/trajectory/timing_score.h"
#include "world/target.h"

namespace spokecity {

/// Counts, lengths and heights, as `info` prints them.
Report summary_of(const World& world);
Report summary_of(const std::vector<Target>& targets);

/// Adds the figures of a path's score, as `check` and `plan` print them.
void add_score(Report& report, const Path& path, const PathScore& score, bool with_turns);
void add_timing(Report& report, const TimingScore& timing);

/// The start of the report on a new city: its files.
Report new_world_report(const std::filesystem::path& file);

}  // namespace spokecity
