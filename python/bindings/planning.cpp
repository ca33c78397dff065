#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/flight/trajectory_file.h"
#include "pipeline/reports/path_reports.h"
#include "python/bindings/call.h"

namespace spokecity::python {
namespace {

OptionTable plan_table(PlanRequest& request) {
  OptionTable table = options_of(request);
  option_named(table, "via").help = "Positions to pass on the way, in order";
  option_named(table, "via").kind.form = "E,N,UP";
  option_named(table, "coordinates").help =
      "With geographic, the points are WGS84 latitude, longitude and an elevation";
  return table;
}

struct CheckRequest {
  CheckOptions check;
  ApproachOptions approach;
};

OptionTable check_table(CheckRequest& request) {
  return joined({options_of(request.check), options_of(request.approach)});
}

nb::tuple plan(Call& call, const FlightSite& site) {
  PlanRequest request{.planning = {.elevations = true}};
  call.set(plan_table(request));
  PlannedTrajectory planned = call.run([&](const Progress& progress) {
    return plan_as_requested(site, request, call.warnings, progress);
  });
  const nb::dict report = dictionary_of(plan_report(site, request, planned));
  Trajectory& timed = planned.trajectory;
  return nb::make_tuple(report, python_text(planned.plan.failure.text()),
                        rows_of(std::move(planned.plan.path)), column_of(std::move(timed.times)),
                        rows_of(std::move(timed.velocities)),
                        rows_of(std::move(timed.accelerations)));
}

nb::dict check(Call& call, const FlightSite& site, nb::handle path,
               const std::vector<Target>* targets) {
  CheckRequest request;
  call.set(check_table(request));
  if (targets == nullptr) call.refuse_without("@targets", {"seed"});
  const PathArgument given(path);
  return dictionary_of(call.run([&](const Progress& progress) {
    const Trajectory table = given.table(call.warnings);
    const CheckedPath checked = check_path(site, table.path, request.check, call.warnings);
    std::optional<NearestTarget> nearest;
    if (targets != nullptr) {
      nearest =
          approach_to_targets(site, table, *targets, request.approach, call.warnings, progress);
    }
    return check_report(table, checked, nearest, spell_as_keyword);
  }));
}

void save_path(Call& call, nb::handle path, const std::optional<std::array<double, 2>>& origin,
               const nb::bytes& name) {
  const Trajectory table = PathArgument(path).table(call.warnings);
  const auto file = file_of(name);
  const auto frame = origin ? std::optional(LatLon{(*origin)[0], (*origin)[1]}) : std::nullopt;
  call.run([&](const Progress& /*progress*/) {
    table.timed() ? write_trajectory(table, file, frame) : write_path(table.path, file, frame);
  });
}

nb::dict mission(Call& call, const FlightSite& site, nb::handle path, const nb::bytes& name) {
  const auto file = file_of(name);
  MissionRequest request;
  // The format is settled first, as it decides which of the other keywords have an effect.
  request.style.format = mission_format_for(file, call.unchecked<MissionRequest>().format);
  call.set(options_of(request));
  const PathArgument given(path);
  return dictionary_of(call.run([&](const Progress& progress) {
    require_writable(file);
    const std::string label = given.file().empty() ? "the path" : given.file().string();
    const Path points = given.path();
    const PlannedMission planned =
        plan_mission(world_of(site), points, label, request.mission, call.warnings, progress);
    write_mission(planned.mission, request.style, file);
    return mission_report(planned, request.style, points.size(), file);
  }));
}

}  // namespace

void bind_planning(nb::module_& module) {
  describe_job("plan", plan_table);
  describe_job("check", check_table);
  describe_job<MissionRequest>("mission");
  const auto maybe = nb::arg().none();
  module.def("plan", plan)
      .def("check", check, nb::arg(), nb::arg(), nb::arg(), maybe)
      .def("save_path", save_path, nb::arg(), nb::arg(), maybe, nb::arg())
      .def("mission", mission);
}

}  // namespace spokecity::python
