#include "pipeline/motion/fly.h"

#include <fmt/format.h>

#include <algorithm>

#include "pipeline/simulation/models.h"
#include "pipeline/simulation/simulation_options.h"
#include "pipeline/simulation/simulation_site.h"
#include "planner/path_score.h"
#include "sim/dynamics/aeroplane.h"
#include "sim/flight/rigid_plant.h"
#include "world/path_limits.h"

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

/// With the model's airframe, where there is one.
FlightOptions as_flown(FlightOptions options) {
  if (!options.model.empty()) options.airframe = load_model(options.model)->spec.airframe();
  return options;
}

void require_model_can_fly(const AircraftModel& model, const FlightOptions& options) {
  const auto* wing = dynamic_cast<const AeroplaneDynamics*>(model.dynamics.get());
  const double least = wing == nullptr ? 0 : std::ceil(10 * wing->least_airspeed()) / 10;
  const double asked = wing == nullptr ? options.speed : options.airspeed;
  if (asked >= least && asked <= model.spec.limits.speed) return;
  throw InputError("{} is {} m/s, but {} flies at from {} to {} m/s",
                   Message::option(wing == nullptr ? "speed" : "airspeed"), asked, model.spec.name,
                   least, model.spec.limits.speed);
}

/// Calls `simulate(plant)` with the aircraft of the options, which are as flown.
template <typename Simulate>
FlightResult with_plant(const Obstacles& obstacles, const TargetMotion* motion,
                        const FlightOptions& options, FlightSensing* sensing, Simulate simulate) {
  if (options.model.empty()) return simulate(*point_plant(options, impact_test_of(obstacles)));
  const auto model = load_model(options.model);
  const auto solids =
      std::span(obstacles.solids()).first(obstacles.solids().size() - obstacles.zones().size());
  SimulatedWorld world{std::make_shared<Surroundings>(
      obstacles.terrain(), std::vector<Solid>(solids.begin(), solids.end()))};
  if (sensing != nullptr) world.origin = sensing->origin;
  if (motion != nullptr) {
    const std::shared_ptr<const TargetMotion> borrowed(std::shared_ptr<void>(), motion);
    world.targets = std::make_shared<TargetBodies>(borrowed, world.surroundings->steepest());
  }
  const auto describe = [&](const Touched& object) {
    if (object.kind == TouchedKind::building) {
      return obstacles.describe({ObstacleKind::building, object.id});
    }
    if (object.kind == TouchedKind::prop)
      return obstacles.describe({ObstacleKind::prop, object.id});
    return describe_touched(object,
                            motion != nullptr ? motion->targets() : std::span<const Target>());
  };
  FlightResult result = simulate(*rigid_plant(options, model, std::move(world), describe,
                                              sensing != nullptr ? &sensing->log : nullptr));
  result.model = model->spec.name;
  return result;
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

OptionTable options_of(FlightOptions& options) {
  const auto winged = [&options] { return as_flown(options).airframe == Airframe::fixed_wing; };
  const auto rigid = [&options] { return !options.model.empty(); };
  const OptionTable multirotor{{"speed", options.speed, number_form("M/S", ground_speed_range),
                                "A multirotor's speed over the ground"},
                               {"max_acceleration", options.max_acceleration,
                                number_form("M/S^2", acceleration_range), "A multirotor's limit"}};
  const OptionTable fixed_wing{
      {"airspeed", options.airspeed, number_form("M/S", flown_airspeed_range),
       "A fixed-wing aircraft's speed through the air"},
      {"max_bank", options.max_bank, angle_form(flown_bank_range),
       "A fixed-wing aircraft's limit; leave a reserve over the plan's"},
      {"max_climb", options.max_climb, angle_form(flown_climb_range),
       "A fixed-wing aircraft's limit, up and down; leave a reserve too"}};
  return joined(
      {{Option("vehicle", options.airframe, choice_form<Airframe>(airframe_names), "The aircraft")
            .only_if([&options] { return as_flown(options).airframe == options.airframe; },
                     "is not what @model is; leave it out"),
        {"model", options.model, model_form(),
         "Fly a rigid aircraft instead: x500, iris, crazyflie, aerosonde or an aircraft file"}},
       all_only_if(
           multirotor, std::not_fn(winged),
           "is for a multirotor; a fixed-wing aircraft takes @airspeed, @max_bank and @max_climb"),
       all_only_if(fixed_wing, winged, "is for a fixed-wing aircraft; add @vehicle fixed-wing"),
       {{"wind", options.wind, place_form(),
         "The steady wind's velocity in m/s: 5,0 blows towards the east"},
        Option("wind_shear", options.wind_shear, number_form("EXPONENT", wind_shear_range),
               "With a model, the wind is that at 10 m, and grows as this power of the height")
            .only_if(rigid, "has no effect without @model"),
        {"gusts", options.gusts, number_form("M/S", gusts_range),
         "The gusts' standard deviation east and north, and half that upwards"},
        Option("gust_time", options.gust_time, seconds_form(gust_time_range),
               "The gusts' correlation time")
            .only_if(std::not_fn(rigid), "has no effect with @model, whose gusts are Dryden's"),
        {"seed", options.seed, unsigned_form(),
         "Chooses the gusts, and the targets' random turns and routes"},
        {"rate", options.rate, number_form("HZ", log_rate_range), "Rows logged a second"}}});
}

void require_valid(const FlightOptions& options) {
  check_values_of(options);
  check_flight_options(as_flown(options));
  if (!options.model.empty()) require_model_can_fly(*load_model(options.model), options);
}

OptionTable options_of(FollowOptions& options) {
  return {
      {"follow", options.id, unsigned_form({}, "ID"), "Orbit this target, counted from 1"},
      Option("orbit_radius", options.radius, metres_form(orbit_radius_range),
             "From the target, seen from above (default: 40, or 200 for a fixed-wing)")
          .needs("follow"),
      Option("orbit_height", options.height, metres_form(orbit_height_range),
             "Above the target (default: level, clear of everything)")
          .needs("follow"),
      Option("duration", options.duration, seconds_form(orbit_duration_range), "How long to orbit")
          .needs("follow")};
}

FlightResult fly_path(const Obstacles& obstacles, const Path& path, const FlightOptions& given,
                      Warnings& warnings, const Progress& progress, FlightSensing* sensing) {
  require_valid(given);
  require_valid_path(path);
  const FlightOptions options = as_flown(given);
  FlightResult result = with_plant(obstacles, nullptr, options, sensing, [&](Plant& plant) {
    return simulate_path_flight(path, options, plant, progress);
  });
  if (options.airframe != Airframe::fixed_wing) return result;
  const PathScore score = score_path(obstacles, path, {});
  if (score.tightest_turn < tightest_radius_of(options)) {
    warnings.push_back(
        Message("the path has a turn of radius {:.1f} m and the aircraft needs {:.1f} m; plan with "
                "@vehicle fixed-wing, or fly with a lower @airspeed or a higher @max_bank",
                score.tightest_turn, tightest_radius_of(options)));
  }
  const double steepest = std::max(score.steepest_climb, score.steepest_descent);
  if (steepest > options.max_climb + radians(0.1)) {
    warnings.push_back(
        Message("the path has a slope of {:.1f} degrees and the aircraft manages {:.1f}; plan "
                "a gentler one or raise @max_climb",
                degrees(steepest), degrees(options.max_climb)));
  }
  return result;
}

OrbitOptions orbit_for(const FollowOptions& follow, const FlightOptions& given) {
  require_valid(given);
  const FlightOptions options = as_flown(given);
  // The wide default leaves bank in hand for the side where aircraft and target go opposite ways.
  const double usual_radius = options.airframe == Airframe::fixed_wing
                                  ? 10 * std::ceil(2.6 * tightest_radius_of(options) / 10)
                                  : 40;
  const OrbitOptions orbit{follow.radius.value_or(usual_radius), follow.duration, follow.height};
  check_orbit_options(orbit, options);
  return orbit;
}

FlightResult follow_target(const Obstacles& obstacles, const TargetMotion& motion,
                           const FollowOptions& follow, const FlightOptions& given,
                           Warnings& warnings, const Progress& progress) {
  const std::uint64_t id = follow.id.value_or(1);
  if (id < 1 || id > motion.targets().size()) {
    throw InputError(
        "@follow is {}, but the file has {} targets; give a place in it, counted from 1", id,
        motion.targets().size());
  }
  OrbitOptions orbit = orbit_for(follow, given);
  const FlightOptions options = as_flown(given);
  const TargetPlace target = [&](double time) { return motion.pose_at(id - 1, time).position; };
  if (!orbit.height) orbit.altitude = clear_orbit_altitude(obstacles, target, orbit);
  FlightResult result = with_plant(obstacles, &motion, options, nullptr, [&](Plant& plant) {
    return simulate_orbit_flight(target, orbit, options, plant, progress);
  });
  if (result.greatest_error > orbit.radius) {
    warnings.push_back(Message(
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

}  // namespace spokecity
