#pragma once

#include "pipeline/cities/import.h"
#include "pipeline/cities/region.h"
#include "pipeline/reports/report.h"
#include "world/target.h"

namespace spokecity {

/// The roads that have a deck.
std::size_t count_bridges(const City& city);

/// Counts, lengths and heights.
Report summary_of(const World& world);
Report summary_of(const std::vector<Target>& targets);

/// Unless it is to be `whole`, it leaves out the kinds of which the source had none.
void add_import(Report& report, const ImportedWorld& imported, const ImportOptions& options,
                bool whole, const Spelling& spell);
void add_region(Report& report, const MadeRegion& made);

/// The start of the report on a new city: its files.
Report new_world_report(const std::filesystem::path& file);

}  // namespace spokecity
