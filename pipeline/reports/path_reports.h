#pragma once

#include "pipeline/planning/check.h"
#include "pipeline/planning/mission.h"
#include "pipeline/planning/trajectory.h"
#include "pipeline/reports/report.h"
#include "sim/flight/flight.h"

namespace spokecity {

Report plan_report(const FlightSite& site, const PlanRequest& request,
                   const PlannedTrajectory& planned);
Report check_report(const Trajectory& table, const CheckedPath& checked,
                    const std::optional<NearestTarget>& nearest, const Spelling& spell);
Report flight_report(const FlightResult& result);
Report mission_report(const PlannedMission& planned, const MissionStyle& style,
                      std::size_t path_points, const std::filesystem::path& file);

}  // namespace spokecity
