#include "pipeline/planning/rule_options.h"

#include "formats/flight/zone_file.h"

namespace spokecity {

OptionTable options_of(RuleOptions& options) {
  const FlightRules usual;
  const OptionTable fixed_wing{
      Option("turn_radius", options.turn_radius, metres_form(turn_radius_range),
             "Fixed-wing: the tightest turn, unless the next two set it")
          .usually(fmt::format("{:.1f}", usual.turn_radius)),
      Option("airspeed", options.airspeed, number_form("M/S", Range{1, 200, "m/s"}),
             "Fixed-wing: sets the turn radius, with the bank")
          .usually(number_text(usual_airspeed)),
      Option("bank", options.bank, angle_form(Range{1, 85, "degrees"}),
             "Fixed-wing: the steepest bank in a turn")
          .usually(number_text(usual_bank_degrees)),
      Option("max_climb", options.max_climb, angle_form(slope_range),
             "Fixed-wing: the steepest climb")
          .usually(angle_form().text(usual.max_climb)),
      {"max_descent", options.max_descent, angle_form(slope_range),
       "Fixed-wing: the steepest descent (default: as the climb)"}};
  return joined({{{"vehicle", options.vehicle, choice_form<Airframe>(airframe_names),
                   "A multirotor flies straight lines; a fixed-wing aircraft has the limits below"},
                  {"clearance", options.clearance, metres_form(clearance_range),
                   "All that is this near horizontally must be this far below"},
                  {"pass_under", options.pass_under, switch_form(),
                   "Allow flight under what is at least the clearance above, such as a bridge"},
                  Option("ceiling", options.ceiling, metres_form(ceiling_range),
                         "The greatest height above the bare ground")
                      .usually(number_text(usual.ceiling)),
                  {"max_altitude", options.max_altitude, metres_form(altitude_range),
                   "The greatest elevation, and the only ceiling over a surface model"},
                  {"no_fly", options.no_fly, file_form(FileUse::read),
                   "Polygons to keep the clearance from, in a vector file"}},
                 all_only_if(
                     fixed_wing, [&options] { return options.vehicle == Airframe::fixed_wing; },
                     "is for a fixed-wing aircraft; add @vehicle fixed-wing")});
}

FlightRules flight_rules_of(const RuleOptions& options) {
  check_values_of(options);
  FlightRules rules{.clearance = options.clearance,
                    .max_altitude = options.max_altitude,
                    .vehicle = options.vehicle,
                    .pass_under = options.pass_under};
  rules.ceiling = options.ceiling.value_or(rules.ceiling);
  if (options.turn_radius && (options.airspeed || options.bank)) {
    throw InputError("@airspeed and @bank set the turn radius; give those or @turn_radius");
  }
  rules.turn_radius = options.turn_radius.value_or(
      turn_radius_at(options.airspeed.value_or(usual_airspeed),
                     options.bank.value_or(radians(usual_bank_degrees))));
  rules.max_climb = options.max_climb.value_or(rules.max_climb);
  rules.max_descent = options.max_descent.value_or(rules.max_climb);
  require_valid(rules);
  return rules;
}

NoFlyZones no_fly_zones_of(const RuleOptions& options, const LatLon& origin, const Box2& area,
                           Warnings& warnings) {
  NoFlyZones all = options.zones;
  for (const std::filesystem::path& file : options.no_fly) {
    const NoFlyZones zones = read_no_fly_zones(file, origin, area);
    const auto is_near = [&](const NoFlyZone& zone) {
      return grown(area, 1000).intersects(bounds_of(zone.outline));
    };
    if (std::ranges::none_of(zones, is_near)) {
      warnings.push_back(Message("no zone of {} is near this place, whose origin is {},{}",
                                 file.string(), origin.latitude, origin.longitude));
    }
    all.insert(all.end(), zones.begin(), zones.end());
  }
  return all;
}

OptionTable options_of(SearchOptions& options) {
  return {{"area", options.area, box_form(),
           "Stay within this box, in metres (default: the city and a margin)"},
          {"seed", options.seed, unsigned_form(), "Chooses the random samples"},
          {"iterations", options.budget.iterations, unsigned_form(iterations_range),
           "The budget of a search, which is repeatable (default: the planner's)"},
          {"time", options.budget.seconds, seconds_form(search_time_range),
           "A budget of time instead, which is not repeatable"}};
}

ValueForm<PlannerChoice> planner_form() {
  ValueForm<PlannerChoice> form{
      {"NAME"},
      [](const Message& /*name*/, std::string_view text) { return planner_named(text); },
      [](const PlannerChoice& planner) { return planner.name; }};
  for (const PlannerChoice& planner : built_in_planners())
    form.kind.choices.push_back(planner.name);
  return form;
}

}  // namespace spokecity
