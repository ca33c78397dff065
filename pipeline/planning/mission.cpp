#include "pipeline/planning/mission.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/path_score.h"
#include "planner/path_thinning.h"
#include "world/base/input_error.h"
#include "world/geometry/convex_pieces.h"
#include "world/geometry/polygon_ops.h"
#include "world/open_ground.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

/// Those that matter to a flight between the ground and the altitude `up`.
std::vector<Solid> solids_in_the_way(const World& world, double up, const FlightRules& rules) {
  const double headroom =
      clearance_volume(rules.clearance - clearance_tolerance, rules.pass_under).above;
  std::vector<Solid> solids = solids_of(world);
  std::erase_if(solids, [&](const Solid& solid) { return solid.bottom >= up + headroom; });
  return solids;
}

/// Decides where a flight to `start` can begin.
class TakeOffCheck {
 public:
  TakeOffCheck(const Obstacles& obstacles, const OpenGround& ground, const FlightRules& rules,
               Vec3 start)
      : obstacles_(obstacles), ground_(ground), rules_(rules), start_(std::move(start)) {}

  /// What is wrong with a home, to follow its name in a message; empty if nothing is. `explain`
  /// makes the answer more exact, and slower.
  Message fault_of(const Vec2& place, bool explain = false) const {
    const Vec3 home = obstacles_.terrain().point_at(place);
    if (!ground_.is_open(place, mission_ground_room)) {
      return fmt::format(
          "is within {} m of {}", mission_ground_room,
          explain ? *ground_.obstacle_near(place, mission_ground_room) : "something");
    }
    if (start_.z() - home.z() < least_take_off) {
      return fmt::format("is not {} m or more below the path's start", least_take_off);
    }
    return rules_.vehicle == Airframe::fixed_wing ? climb_out_fault(home) : ascent_fault(home);
  }

 private:
  /// Straight up, then level to the start.
  Message ascent_fault(const Vec3& home) const {
    const Vec3 top = at_height(plan_of(home), start_.z());
    if (!obstacles_.first_collision(home + Vec3(0, 0, least_take_off), top) &&
        obstacles_.keeps_clearance(top, start_, rules_.clearance, rules_.pass_under)) {
      return "";
    }
    return "has no clear way up and across to the path's start";
  }

  /// One straight line. Until that is high enough to have the clearance, it needs open ground.
  Message climb_out_fault(const Vec3& home) const {
    const Vec3 line = start_ - home;
    const double slope = std::atan2(line.z(), plan_of(line).norm());
    if (slope > rules_.max_climb) {
      return Message("needs a climb of {:.1f} degrees to the path's start, above @max_climb",
                     degrees(slope));
    }
    const Vec3 low_part = line * std::min(1.0, (2 * rules_.clearance + 1) / line.z());
    const int steps = static_cast<int>(plan_of(low_part).norm() / mission_ground_room) + 1;
    bool clear =
        obstacles_.keeps_clearance(home + low_part, start_, rules_.clearance, rules_.pass_under) &&
        !obstacles_.first_collision(home + Vec3(0, 0, 0.5), home + low_part);
    for (int step = 0; clear && step <= steps; ++step) {
      clear = ground_.is_open(plan_of(home + low_part * step / steps),
                              rules_.clearance + mission_ground_room);
    }
    return clear ? Message() : "has no clear straight climb to the path's start";
  }

  const Obstacles& obstacles_;
  const OpenGround& ground_;
  FlightRules rules_;
  Vec3 start_;
};

/// The direction in which the path sets out, seen from above; zero if it only climbs.
Vec2 first_course(const Path& path) {
  for (const Vec3& point : path) {
    const Vec2 step = plan_of(point - path[0]);
    if (step.norm() > 0.5) return step.normalized();
  }
  return {0, 0};
}

/// A multirotor's is the nearest that will do. A fixed-wing aircraft's is straight behind the
/// start, so that it joins the path without a turn, and on the terrain, beyond which the ground is
/// a guess.
std::optional<Vec2> find_home(const TakeOffCheck& check, const Terrain& terrain, const Path& path,
                              bool fixed_wing) {
  const auto will_do = [&](const Vec2& place) { return check.fault_of(place).empty(); };
  if (!fixed_wing) return nearest_accepted(plan_of(path[0]), 1, 200, will_do);
  const Vec2 course = first_course(path);
  const Box2 known = terrain.bounds().merged(terrain.far_ground().known);
  for (int metres = 10; metres <= 3000; metres += 10) {
    Vec2 place = to_millimetre(Vec2(plan_of(path[0]) - metres * course));
    if (known.contains(place) && will_do(place)) return place;
  }
  return {};
}

void add_take_off(Mission& mission, const TakeOffCheck& check, const Terrain& terrain,
                  const Path& path, const MissionOptions& options, Warnings& warnings) {
  const Vec3& start = path[0];
  if (options.home) {
    if (const Message fault = check.fault_of(*options.home, true); !fault.empty()) {
      throw InputError("@home {},{} {}; choose another place", options.home->x(), options.home->y(),
                       fault);
    }
  }
  const auto home =
      options.home ? options.home : find_home(check, terrain, path, mission.fixed_wing);
  mission.home = terrain.point_at(home.value_or(plan_of(start)));
  const Vec2 way = plan_of(start - mission.home);

  if (!mission.fixed_wing) {
    if (!home) {
      throw InputError(
          "the ground under the path's start {}, and nowhere within 200 m will do for a take-off; "
          "give @home E,N, or start the path higher",
          check.fault_of(plan_of(start), true));
    }
    mission.take_off = at_height(*home, start.z());
    if (options.home || way.isZero(0)) return;
    warnings.push_back(
        Message("the ground under the path's start {}, so home is {:.0f} m away, at {},{}",
                check.fault_of(plan_of(start), true), way.norm(), home->x(), home->y()));
  } else if (home) {
    mission.take_off = start;
    mission.take_off_pitch = flight_rules_of(options.rules).max_climb;
    const double turn =
        degrees(std::abs(wrap_angle(rotation_of(first_course(path)) - rotation_of(way))));
    if (turn <= 15) return;
    warnings.push_back(
        Message("the climb from @home meets the path at {:.0f} degrees, so the aircraft will "
                "swing wide there",
                turn));
  } else {
    warnings.push_back(
        Message("there is no clear climb to the path's start from behind it, so the mission "
                "has no take-off and starts in the air; give @home E,N, or else @altitude "
                "amsl unless the aircraft leaves ground at {:.1f} m",
                mission.home.z()));
  }
}

void add_landing(Mission& mission, const World& world, const FlightRules& rules) {
  const Vec3& last = mission.waypoints.back();
  const std::vector<Solid> solids = solids_in_the_way(world, last.z(), rules);
  const OpenGround ground(world, solids);
  if (const auto obstacle = ground.obstacle_near(plan_of(last), mission_ground_room)) {
    throw InputError(
        "@land: the path ends within {} m of {}, seen from above; end it over open ground",
        mission_ground_room, *obstacle);
  }
  mission.landing = world.terrain.point_at(plan_of(last));
}

/// Clockwise, in steps of 2 degrees, at the height of `center`.
void append_turn(Path& path, const Vec3& center, double radius, double start, int sweep_degrees) {
  for (int turned = 0; turned <= sweep_degrees; turned += 2) {
    path.push_back(center + at_height(radius * rotation_vector(start - radians(turned)), 0));
  }
}

/// Sweeps where an aircraft may fly from the middle of its circle on to the rim: anywhere within it
/// if it can turn tightly, and at worst round three quarters of a right turn of the same radius.
Path loiter_entries(const Path& waypoints, double radius, double clearance) {
  const Vec3& center = waypoints.back();
  const int chords = std::min(2000, static_cast<int>(2 * radius / std::max(clearance, 0.5)) + 1);
  Path path;
  for (int i = 0; i <= chords; ++i) {
    const double north = radius * (2.0 * i / chords - 1);
    const double east = std::sqrt(std::max(0.0, radius * radius - north * north));
    const double side = i % 2 == 0 ? 1 : -1;
    path.push_back(center + Vec3(side * east, north, 0));
    path.push_back(center + Vec3(-side * east, north, 0));
  }
  const Vec2 left = left_of(-first_course({waypoints.rbegin(), waypoints.rend()}));
  if (left.isZero(0)) return path;
  append_turn(path, center - at_height(radius * left, 0), radius, rotation_of(left), 270);
  path.push_back(path.back() + at_height(radius * left, 0));
  return path;
}

void add_loiter(Mission& mission, const Obstacles& obstacles, const MissionOptions& options,
                Warnings& warnings) {
  // With nothing more to do, an autopilot may turn for home, straight through the city.
  const double radius = flight_rules_of(options.rules).turn_radius;
  mission.loiter_radius = radius;
  Path circle;
  append_turn(circle, mission.waypoints.back(), radius, 0, 360);
  const Path entries = loiter_entries(mission.waypoints, radius, options.rules.clearance);
  for (const bool entering : {false, true}) {
    const Encounter nearest =
        obstacles.least_clearance(entering ? entries : circle, options.rules.pass_under);
    if (nearest.clearance + clearance_tolerance >= options.rules.clearance) continue;
    warnings.push_back(Message(
        "the aircraft ends by circling the last waypoint at a radius of {:.0f} m, {} {:.1f} m of "
        "clearance from {}; end the path higher or in the open",
        radius, std::string_view(entering ? "and its way on to that circle may have" : "with"),
        nearest.clearance, obstacles.describe(nearest.obstacle)));
    return;
  }
}

/// PX4's `NAV_ACC_RAD` is 2 m for a multirotor and otherwise 10 m, unless it has been set.
void warn_of_low_take_off(const Mission& mission, Warnings& warnings) {
  if (!mission.take_off) return;
  const double height = mission.take_off->z() - mission.home.z();
  const double least = mission.fixed_wing ? 11 : 3;
  if (height >= least) return;
  warnings.push_back(
      Message("the take-off climbs {:.1f} m, and older releases of PX4 refuse less than {} m; "
              "start the path higher, or lower NAV_ACC_RAD",
              height, least));
}

/// Of the zones within 1 km of `area`. A geofence's polygon has no holes, so a zone with any is cut
/// into pieces.
std::vector<Ring> exclusions_of(const NoFlyZones& zones, const Box2& area) {
  std::vector<Ring> rings;
  for (const NoFlyZone& zone : zones) {
    if (!grown(area, 1000).intersects(bounds_of(zone.outline))) continue;
    // Autopilots hold few corners, and reading a zone adds some to its long edges.
    const Polygon outline = simplified(zone.outline, 0.05);
    if (outline.holes.empty()) {
      rings.push_back(outline.outer);
    } else {
      std::ranges::move(convex_pieces_of(outline), std::back_inserter(rings));
    }
  }
  return rings;
}

}  // namespace

OptionTable options_of(MissionOptions& options) {
  // Thinning keeps to the path's own heights and descents.
  return joined(
      {without(options_of(options.rules), {"ceiling", "max_altitude", "max_descent"}),
       {{"tolerance", options.tolerance, metres_form(Range{0, 10'000, "m"}),
         "How far a leg may stray from the path"},
        {"home", options.home, place_form(),
         "Where to take off, in metres; by default the open ground nearest the path's start, or "
         "behind it for a fixed-wing aircraft"},
        {"speed", options.speed, number_form("M/S", Range{0.1, 200, "m/s"}),
         "By default the autopilot's own"},
        {"land", options.land, switch_form(), "Multirotor: land under the last waypoint"}}});
}

OptionTable options_of(MissionRequest& request) {
  MissionStyle& style = request.style;
  OptionTable table =
      joined({{{"format", request.format, choice_form<MissionFormat>(mission_format_names),
                "Where the output's ending does not tell"}},
              options_of(request.mission),
              {{"altitude", style.altitude, choice_form<AltitudeFrame>(altitude_frame_names),
                "Above home, or above the terrain's sea level"},
               {"autopilot", style.autopilot, choice_form<Autopilot>(autopilot_names),
                "The one that a .plan names"}}});
  for (const char* name : {"altitude", "autopilot", "speed", "land"}) {
    option_named(table, name)
        .objecting([&style](const Option& /*option*/) -> std::optional<Objection> {
          if (style.format != MissionFormat::ned) return std::nullopt;
          return Objection{
              "a north-east-down table holds only waypoints: @altitude, @autopilot, @speed and "
              "@land have no effect on it",
              false};
        });
  }
  return table;
}

MissionFormat mission_format_for(const std::filesystem::path& file,
                                 std::optional<MissionFormat> asked) {
  const auto named = mission_format_of(file);
  if (!asked && !named) {
    throw InputError(
        "{}: its name does not tell the format; end it in .plan, .waypoints or .csv, or give "
        "@format",
        file.string());
  }
  if (asked && named && *named != *asked) {
    throw InputError("{}: that is a name for {}, and @format is {}; change one of them",
                     file.string(), name_of(*named, mission_format_names),
                     name_of(*asked, mission_format_names));
  }
  return asked ? *asked : *named;
}

void require_valid(const MissionOptions& options) {
  check_values_of(options);
  flight_rules_of(options.rules);
  for (int axis = 0; options.home && axis < 2; ++axis) {
    require_within(Message("@home's {}", axis == 0 ? "east" : "north"), (*options.home)[axis],
                   -farthest_path_coordinate, farthest_path_coordinate, "m");
  }
  if (options.land && options.rules.vehicle == Airframe::fixed_wing) {
    throw InputError(
        "@land descends straight down, which a fixed-wing aircraft cannot; add a landing pattern "
        "in the ground station instead");
  }
}

PlannedMission plan_mission(const World& world, const Path& path, const std::string& name,
                            const MissionOptions& options, Warnings& warnings,
                            const Progress& progress) {
  require_valid(options);
  require_valid_path(path);
  Box2 area = extent_of(world.city);
  for (const Vec3& point : path) area.extend(plan_of(point));
  const NoFlyZones zones = no_fly_zones_of(options.rules, world.city.origin, area, warnings);
  const Obstacles obstacles(world, zones);
  const FlightRules rules = flight_rules_of(options.rules);
  const PathScore score = score_path(obstacles, path, rules);
  report_progress(progress, 0.4);
  const auto leg_of = [](const Encounter& encounter) {
    return fmt::format("between its points {} and {}", encounter.segment + 1,
                       encounter.segment + 2);
  };
  if (score.collision) {
    throw InputError(
        "{}: the path hits {} {}; give one planned for this city, whose `up` is elevation and not "
        "height above the ground",
        name, obstacles.describe(score.collision->obstacle), leg_of(*score.collision));
  }

  PlannedMission planned{{.origin = world.city.origin,
                          .fixed_wing = options.rules.vehicle == Airframe::fixed_wing,
                          .speed = options.speed,
                          .exclusions = exclusions_of(zones, area)}};
  FlightRules kept = rules;
  if (score.nearest.clearance + clearance_tolerance < kept.clearance) {
    warnings.push_back(
        Message("{}: the path has {:.2f} m of clearance from {} {}, less than @clearance {}; such "
                "stretches are not thinned",
                name, score.nearest.clearance, obstacles.describe(score.nearest.obstacle),
                leg_of(score.nearest), kept.clearance));
    kept.clearance = score.nearest.clearance;
  }

  Path& waypoints = planned.mission.waypoints;
  waypoints = thinned_path(
      obstacles, path,
      {options.tolerance, options.rules.clearance, score.greatest_height, rules.pass_under});
  if (waypoints.size() > most_waypoints) {
    throw InputError(
        "{}: it needs {} waypoints, and the most is {}; raise @tolerance or split the path", name,
        waypoints.size(), most_waypoints);
  }
  if (waypoints.size() > 500) {
    warnings.push_back(
        Message("{} waypoints are more than some autopilots hold; raise @tolerance for fewer",
                waypoints.size()));
  }
  planned.least_clearance = obstacles.least_clearance(waypoints, rules.pass_under).clearance;
  report_progress(progress, 0.7);

  const std::vector<Solid> at_start = solids_in_the_way(world, path.front().z(), kept);
  const OpenGround ground(world, at_start);
  add_take_off(planned.mission, TakeOffCheck(obstacles, ground, kept, path[0]), world.terrain, path,
               options, warnings);
  warn_of_low_take_off(planned.mission, warnings);
  if (options.land) add_landing(planned.mission, world, kept);
  if (planned.mission.fixed_wing) add_loiter(planned.mission, obstacles, options, warnings);
  report_progress(progress, 1);
  return planned;
}

}  // namespace spokecity
