#include "pipeline/benchmark/external_planner.h"

#include <nlohmann/json.hpp>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "pipeline/process/child_process.h"
#include "planner/height_map.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

using ProblemJson = nlohmann::ordered_json;

/// What a planner prints is kept in memory, so one that never stops must be stopped.
constexpr rlim_t most_bytes_written = 256 << 20;

template <typename Vector>
ProblemJson problem_point(const Vector& point) {
  return std::vector<double>(point.begin(), point.end());
}

template <typename Value>
ProblemJson value_or_null(const std::optional<Value>& value) {
  return value ? ProblemJson(*value) : ProblemJson();
}

ProblemJson problem_ring(const Ring& ring) {
  ProblemJson points = ProblemJson::array();
  for (const Vec2& corner : ring) points.push_back(problem_point(corner));
  return points;
}

void write_problem_solids(const Obstacles& obstacles, const Box2& area,
                          const std::filesystem::path& path) {
  const std::size_t first_zone = obstacles.solids().size() - obstacles.zones().size();
  StagedFile file(path);
  file.write("[");
  const char* separator = "\n";
  for (std::size_t i = 0; i < obstacles.solids().size(); ++i) {
    const Solid& solid = obstacles.solids()[i];
    if (!area.intersects(bounds_of(solid.footprint))) continue;
    ProblemJson holes = ProblemJson::array();
    for (const Ring& hole : solid.footprint.holes) holes.push_back(problem_ring(hole));
    const ProblemJson entry{
        {"kind", i < first_zone ? name_of(solid.kind, solid_kind_names) : "zone"},
        {"id", solid.id},
        {"outline", problem_ring(solid.footprint.outer)},
        {"holes", std::move(holes)},
        {"bottom", solid.bottom},
        {"top", solid.highest()},
        {"top_plane", {solid.top.gradient.x(), solid.top.gradient.y(), solid.top.at({0, 0})}}};
    file.write(std::exchange(separator, ",\n") + entry.dump());
  }
  file.write("\n]\n");
  file.commit();
}

ProblemJson write_problem_grid(const Grid& grid, const std::filesystem::path& path) {
  write_file(path, {reinterpret_cast<const char*>(grid.values.data()),
                    grid.values.size() * sizeof(float)});
  return {{"file", path.string()},   {"west", grid.corner.x()}, {"south", grid.corner.y()},
          {"spacing", grid.spacing}, {"columns", grid.columns}, {"rows", grid.rows}};
}

ProblemJson problem_json(const ExternalProblem& problem) {
  const FlightRules& rules = problem.airspace.rules();
  const Box2& area = problem.airspace.area();
  ProblemJson json{{"version", 1},
                   {"query", problem.query + 1},
                   {"run", problem.repeat + 1},
                   {"seed", problem.seed},
                   {"start", problem_point(problem.start)},
                   {"goal", problem_point(problem.goal)},
                   {"area", {area.min().x(), area.min().y(), area.max().x(), area.max().y()}},
                   {"vehicle", name_of(rules.vehicle, airframe_names)},
                   {"clearance", rules.clearance},
                   {"ceiling", rules.ceiling},
                   {"max_altitude", value_or_null(rules.max_altitude)},
                   {"pass_under", rules.pass_under},
                   {"time", value_or_null(problem.budget.seconds)},
                   {"iterations", value_or_null(problem.budget.iterations)},
                   {"timeout", problem.timeout}};
  if (rules.vehicle == Airframe::fixed_wing) {
    json["turn_radius"] = rules.turn_radius;
    json["max_climb"] = typed_degrees(rules.max_climb);
    json["max_descent"] = typed_degrees(rules.max_descent);
  }
  return json;
}

/// A program's words, made short and fit for a table.
std::string printable_excerpt(std::string_view text) {
  constexpr std::size_t longest = 200;
  std::string excerpt(text.substr(0, longest));
  std::ranges::replace_if(excerpt, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return excerpt;
}

std::string crash_note(const ChildOutcome& outcome) {
  std::string note = outcome.signal != 0 ? strsignal(outcome.signal)
                                         : fmt::format("it exited with status {}", outcome.status);
  const std::string_view said = trimmed(outcome.err);
  if (!said.empty()) note += ": " + printable_excerpt(said.substr(said.rfind('\n') + 1));
  return note;
}

/// Absolute. The working folder serves where there is none.
std::filesystem::path system_temporary_folder() {
  std::error_code none;
  return std::filesystem::current_path(none) / std::filesystem::temp_directory_path(none);
}

/// In the run's own process.
ExternalAnswer run_external(const std::string& command, const std::filesystem::path& shared,
                            const ExternalProblem& problem) {
  const std::filesystem::path folder = shared / fmt::format("run-{}", getpid());
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
  ProblemJson json = problem_json(problem);
  json.update(ProblemJson::parse(read_file(shared / "world.json", most_bytes_written)));
  write_file(folder / "problem.json", json.dump(1) + '\n');
  const rlimit limit{most_bytes_written, most_bytes_written};
  setrlimit(RLIMIT_FSIZE, &limit);

  const std::filesystem::path path_file = folder / "path.csv";
  const Stopwatch stopwatch;
  const ChildOutcome outcome = run_child({"/bin/sh", "-c", command + R"( "$@")", "sh",
                                          (folder / "problem.json").string(), path_file.string()});
  ExternalAnswer answer{.seconds = stopwatch.seconds()};
  try {
    if (outcome.status == 0 && exists(path_file)) answer.path = read_path(path_file);
  } catch (const InputError& error) {
    std::string fault = error.what();
    if (fault.starts_with(path_file.string())) fault.erase(0, folder.string().size() + 1);
    answer.fault = printable_excerpt(fault);
  }
  std::error_code removed_with_the_rest;
  std::filesystem::remove_all(folder, removed_with_the_rest);
  if (outcome.status != 0) throw std::runtime_error(crash_note(outcome));
  return answer;
}

}  // namespace

ValueForm<ExternalPlanner> external_planner_form() {
  return {{"NAME=COMMAND"},
          [](const Message& /*name*/, std::string_view text) {
            const std::size_t equals = std::min(text.find('='), text.size());
            return ExternalPlanner{
                std::string(trimmed(text.substr(0, equals))),
                std::string(trimmed(text.substr(std::min(equals + 1, text.size()))))};
          },
          [](const ExternalPlanner& planner) { return planner.name + "=" + planner.command; },
          [](const Message& name, const ExternalPlanner& planner) {
            if (!planner.name.empty() && !planner.command.empty()) return;
            throw InputError("{} needs a name and a command, as in 'Mine=python3 mine.py'", name);
          }};
}

ExternalFolder::ExternalFolder() : folder_(system_temporary_folder()) {
  remove_abandoned_files(path().parent_path());
  if (mkdir(path().c_str(), 0700) != 0) fail_to_write(path(), errno);
}

void ExternalFolder::describe(const Obstacles& obstacles, const Box2& area,
                              double clearance) const {
  constexpr double most_cells = 8e6;
  const Box2 mapped = grown(area, clearance + 1);
  double resolution = 1;
  while (mapped.volume() > most_cells * resolution * resolution) resolution *= 2;
  const Grid surface = height_map_of(obstacles.terrain(), obstacles.solids(), mapped, resolution);
  const Terrain& terrain = obstacles.terrain();
  const Grid ground = posts_covering(terrain, mapped.intersection(whole_bounds(terrain)));
  write_problem_solids(obstacles, mapped, path() / "solids.json");
  const ProblemJson world{{"solids", (path() / "solids.json").string()},
                          {"ground", write_problem_grid(ground, path() / "ground.f32")},
                          {"height_map", write_problem_grid(surface, path() / "height_map.f32")}};
  write_file(path() / "world.json", world.dump());
}

Competitor competitor_for(const ExternalPlanner& planner, const std::filesystem::path& folder) {
  Competitor competitor(PlannerChoice{planner.name});
  competitor.settings = {{"command", planner.command}};
  competitor.solve = [command = planner.command, folder](const ExternalProblem& problem) {
    require_argument(!folder.empty(), "an external planner needs a folder");
    return run_external(command, folder, problem);
  };
  return competitor;
}

}  // namespace spokecity
