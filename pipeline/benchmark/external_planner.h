#pragma once

#include "formats/files/staged_path.h"
#include "pipeline/options/option.h"
#include "planner/benchmark/competitor.h"

// Planners that are programs. docs/planner-benchmarks.md describes the files that they get.
namespace spokecity {

struct ExternalPlanner {
  std::string name;
  std::string command;  ///< A line of shell, to which the two files' names are added.
};

/// "NAME=COMMAND".
ValueForm<ExternalPlanner> external_planner_form();

/// A temporary folder for the files of external planners' runs.
class ExternalFolder {
 public:
  ExternalFolder();

  /// Writes what all runs share: the solids, the ground and a height map.
  void describe(const Obstacles& obstacles, const Box2& area, double clearance) const;

  const std::filesystem::path& path() const { return folder_.path(); }

 private:
  StagedPath folder_;
};

/// `folder` is an ExternalFolder's, which is described before the first run.
Competitor competitor_for(const ExternalPlanner& planner, const std::filesystem::path& folder);

}  // namespace spokecity
