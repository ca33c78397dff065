#include "app/tasks/fly.h"

#include <fmt/format.h>

#include <algorithm>

#include "planner/path_score.h"

namespace spokecity {
namespace {

ImpactTest impact_test_of(const Obstacles& obstacles) {
  return [&obstacles](const Vec3& from, const Vec3& to) -> std::optional<Impact> {
    const auto hit = obstacles.first_collision(from, to);
    if (!hit) return std::nullopt;
    return Impact{hit->fraction, obstacles.describe(hit->obstacle),
                  std::string(name_of(hit->obstacle.kind, obstacle_kind_names)), hit->obstacle.id};
  };
}

/// A level for the whole orbit, well above the target and all that the aircraft may pass over.
double clear_orbit_altitude(const Obstacles& obstacles, const TargetPlace& target,
                            const OrbitOptions& orbit) {
  constexpr double above_obstacles = 20;
  constexpr double above_target = 40;
  const double reach = 1.5 * orbit.radius + 20;
  double altitude = -std::numeric_limits<double>::infinity();
  std::optional<Vec2> surveyed;
  for (std::size_t sample = 0; sample < sample_count(orbit.duration, 2); ++sample) {
    const Vec3 place = target(static_cast<double>(sample) / 2);
    altitude = std::max(altitude, place.z() + above_target);
    if (surveyed && (plan_of(place) - *surveyed).norm() < 10) continue;
    surveyed = plan_of(place);
    const double top = obstacles.lowest_clear(*surveyed, reach).first - reach;
    altitude = std::max(altitude, top + above_obstacles);
  }
  return altitude;
}

}  // namespace

const OptionSpecs& flight_option_specs() {
  const FlightOptions usual;
  const auto angle = [](double value) { return number_text(degrees(value), 1e-9); };
  static const OptionSpecs specs{
      {"vehicle",
       "multirotor|fixed-wing",
       "The aircraft",
       "multirotor",
       {airframe_names.begin(), airframe_names.end()}},
      {"speed", "M/S", "A multirotor's speed over the ground", number_text(usual.speed)},
      {"max-acceleration", "M/S^2", "A multirotor's limit", number_text(usual.max_acceleration)},
      {"airspeed", "M/S", "A fixed-wing aircraft's speed through the air",
       number_text(usual.airspeed)},
      {"max-bank", "DEGREES", "A fixed-wing aircraft's limit; leave a reserve over the plan's",
       angle(usual.max_bank)},
      {"max-climb", "DEGREES", "A fixed-wing aircraft's limit, up and down; leave a reserve too",
       angle(usual.max_climb)},
      {"wind", "E,N", "The steady wind's velocity in m/s: 5,0 blows towards the east", "0,0"},
      {"gusts", "M/S", "The gusts' standard deviation east and north; half that upwards",
       number_text(usual.gusts)},
      {"gust-time", "SECONDS", "The gusts' correlation time", number_text(usual.gust_time)},
      {"seed", "N", "Chooses the gusts, and the targets' random turns and routes",
       std::to_string(default_motion_seed)},
      {"rate", "HZ", "Rows logged a second", number_text(usual.rate)}};
  return specs;
}

FlightOptions flight_options_from(const Settings& given) {
  const OptionValues values(flight_option_specs(), given);
  const auto airframe = values.choice<Airframe>("vehicle", airframe_names);
  const bool winged = airframe == Airframe::fixed_wing;
  for (const auto& [name, value] : given) {
    if (winged && (name == "speed" || name == "max-acceleration")) {
      throw InputError(
          "--{} is for a multirotor; a fixed-wing aircraft takes --airspeed, --max-bank "
          "and --max-climb",
          name);
    }
    if (!winged && (name == "airspeed" || name == "max-bank" || name == "max-climb")) {
      throw InputError("--{} is for a fixed-wing aircraft; add --vehicle fixed-wing", name);
    }
  }
  FlightOptions options{.airframe = airframe,
                        .speed = values.get<double>("speed"),
                        .max_acceleration = values.get<double>("max-acceleration"),
                        .airspeed = values.get<double>("airspeed"),
                        .max_bank = radians(values.get<double>("max-bank")),
                        .max_climb = radians(values.get<double>("max-climb")),
                        .wind = values.get<Vec2>("wind"),
                        .gusts = values.get<double>("gusts"),
                        .gust_time = values.get<double>("gust-time"),
                        .seed = values.get<std::uint64_t>("seed"),
                        .rate = values.get<double>("rate")};
  check_flight_options(options);
  return options;
}

FlightResult fly_path(const Obstacles& obstacles, const Path& path, const FlightOptions& options) {
  FlightResult result = simulate_path_flight(path, options, impact_test_of(obstacles));
  if (options.airframe != Airframe::fixed_wing) return result;
  const PathScore score = score_path(obstacles, path, {});
  if (score.tightest_turn < tightest_radius_of(options)) {
    result.warnings.push_back(fmt::format(
        "the path has a turn of radius {:.1f} m and the aircraft needs {:.1f} m; plan with "
        "--vehicle fixed-wing, or fly with a lower --airspeed or a higher --max-bank",
        score.tightest_turn, tightest_radius_of(options)));
  }
  const double steepest = std::max(score.steepest_climb, score.steepest_descent);
  if (steepest > options.max_climb + radians(0.1)) {
    result.warnings.push_back(
        fmt::format("the path has a slope of {:.1f} degrees and the aircraft manages {:.1f}; plan "
                    "a gentler one or raise --max-climb",
                    degrees(steepest), degrees(options.max_climb)));
  }
  return result;
}

OrbitOptions orbit_for(const FollowOptions& follow, const FlightOptions& options) {
  check_flight_options(options);
  // The wide default leaves bank in hand for the side where aircraft and target go opposite ways.
  const double usual_radius = options.airframe == Airframe::fixed_wing
                                  ? 10 * std::ceil(2.6 * tightest_radius_of(options) / 10)
                                  : 40;
  const OrbitOptions orbit{follow.radius.value_or(usual_radius), follow.duration, follow.height};
  check_orbit_options(orbit, options);
  return orbit;
}

FlightResult follow_target(const Obstacles& obstacles, const TargetMotion& motion,
                           const FollowOptions& follow, const FlightOptions& options) {
  if (follow.id < 1 || follow.id > motion.targets().size()) {
    throw InputError(
        "--follow is {}, but the file has {} targets; give a place in it, counted from 1",
        follow.id, motion.targets().size());
  }
  OrbitOptions orbit = orbit_for(follow, options);
  const TargetPlace target = [&](double time) {
    return motion.pose_at(follow.id - 1, time).position;
  };
  if (!orbit.height) orbit.altitude = clear_orbit_altitude(obstacles, target, orbit);
  FlightResult result = simulate_orbit_flight(target, orbit, options, impact_test_of(obstacles));
  if (result.greatest_error > orbit.radius) {
    result.warnings.push_back(fmt::format(
        "the aircraft strayed {:.0f} m from its orbit: the target or the wind is too fast for it",
        result.greatest_error));
  }
  return result;
}

std::string flight_failure(const FlightResult& result) {
  const Vec3& place = result.log.samples.back().pose.position;
  const std::string when = fmt::format("at {:.2f} s, at {:.1f},{:.1f},{:.1f}", result.duration(),
                                       place.x(), place.y(), place.z());
  switch (result.outcome) {
    case FlightOutcome::crashed:
      return fmt::format("crashed into {} {}", result.crash->object, when);
    case FlightOutcome::missed:
      return fmt::format("missed the end of the path by more than {} m {}", arrival_distance, when);
    case FlightOutcome::timed_out:
      return fmt::format("gave up short of the end of the path {}", when);
    case FlightOutcome::completed:
      break;
  }
  return "";
}

Report flight_report(const FlightResult& result) {
  Report report;
  report.text("outcome", name_of(result.outcome, flight_outcome_names))
      .text("vehicle", name_of(result.log.airframe, airframe_names))
      .number("duration", result.duration(), "s")
      .number("length", result.length, "m", 1)
      .number("mean_tracking_error", result.mean_error, "m")
      .number("greatest_tracking_error", result.greatest_error, "m")
      .number("greatest_bank", degrees(result.greatest_bank), "degrees", 1);
  if (!result.crash) return report;
  const Vec3& place = result.log.samples.back().pose.position;
  report.group("crash", Report()
                            .number("time", result.duration(), "s")
                            .text("object", result.crash->object)
                            .text("kind", result.crash->kind)
                            .count("id", result.crash->id)
                            .numbers("position", {place.x(), place.y(), place.z()}, "m"));
  return report;
}

}  // namespace spokecity
