#include "app/tasks/planning/rule_options.h"

#include "formats/flight/zone_file.h"

namespace spokecity {
namespace {

void read_fixed_wing_limits(const OptionValues& options, FlightRules& rules) {
  if (options.has("turn-radius") && (options.has("airspeed") || options.has("bank"))) {
    throw InputError("--airspeed and --bank set the turn radius; give those or --turn-radius");
  }
  const double airspeed = options.find<double>("airspeed").value_or(usual_airspeed);
  const double bank = options.find<double>("bank").value_or(usual_bank_degrees);
  require_within("--airspeed", airspeed, 1, 200, "m/s");
  require_within("--bank", bank, 1, 85, "degrees");
  rules.turn_radius =
      options.find<double>("turn-radius").value_or(turn_radius_at(airspeed, radians(bank)));
  if (options.has("max-climb")) rules.max_climb = radians(options.get<double>("max-climb"));
  rules.max_descent =
      options.has("max-descent") ? radians(options.get<double>("max-descent")) : rules.max_climb;
}

}  // namespace

OptionSpecs flight_rule_options(const std::string& ceiling_help) {
  return {
      {"vehicle",
       "multirotor|fixed-wing",
       "A multirotor flies straight lines; a fixed-wing aircraft has the limits below",
       "multirotor",
       {airframe_names.begin(), airframe_names.end()}},
      {"clearance", "METRES", "All that is this near horizontally must be this far below",
       number_text(FlightRules{}.clearance)},
      {"ceiling", "METRES", ceiling_help},
      {"max-altitude", "METRES", "The greatest elevation; the only ceiling over a surface model"},
      {"no-fly", "FILE", "Polygons to keep the clearance from, in a vector file", "", {}, true},
      {"turn-radius", "METRES", "Fixed-wing: the tightest turn (default 136.6, from the next two)"},
      {"airspeed", "M/S", "Fixed-wing: sets the turn radius, with --bank (default 25)"},
      {"bank", "DEGREES", "Fixed-wing: the steepest bank in a turn (default 25)"},
      {"max-climb", "DEGREES", "Fixed-wing: the steepest climb (default 10)"},
      {"max-descent", "DEGREES", "Fixed-wing: the steepest descent (default: as --max-climb)"}};
}

FlightRules flight_rules_from(const OptionValues& options) {
  FlightRules rules{.clearance = options.get<double>("clearance")};
  if (options.has("ceiling")) rules.ceiling = options.get<double>("ceiling");
  rules.max_altitude = options.find<double>("max-altitude");
  rules.vehicle = options.choice<Airframe>("vehicle", airframe_names);
  for (const std::string_view name :
       {"turn-radius", "airspeed", "bank", "max-climb", "max-descent"}) {
    if (rules.vehicle == Airframe::fixed_wing || !options.has(name)) continue;
    throw InputError("--{} is for a fixed-wing aircraft; add --vehicle fixed-wing", name);
  }
  read_fixed_wing_limits(options, rules);
  require_valid(rules);
  return rules;
}

NoFlyZones no_fly_zones_from(const OptionValues& options, const LatLon& origin, const Box2& area,
                             Warnings& warnings) {
  NoFlyZones all;
  for (const std::string& file : options.all("no-fly")) {
    const NoFlyZones zones = read_no_fly_zones(file, origin, area);
    const auto is_near = [&](const NoFlyZone& zone) {
      return grown(area, 1000).intersects(bounds_of(zone.outline));
    };
    if (std::ranges::none_of(zones, is_near)) {
      warnings.push_back(fmt::format("no zone of {} is near this place, whose origin is {},{}",
                                     file, origin.latitude, origin.longitude));
    }
    all.insert(all.end(), zones.begin(), zones.end());
  }
  return all;
}

OptionSpecs search_options() {
  return {
      {"area", "W,S,E,N", "Stay within this box, in metres (default: the city and a margin)"},
      {"seed", "N", "Chooses the random samples", "1"},
      {"iterations", "N", "The budget of a search, which is repeatable (default: the planner's)"},
      {"time", "SECONDS", "A budget of time instead, which is not repeatable"}};
}

SearchBudget search_budget_from(const OptionValues& options) {
  SearchBudget budget;
  if (options.has("iterations")) budget.iterations = options.get<std::uint64_t>("iterations");
  if (options.has("time")) budget.seconds = options.get<double>("time");
  require_valid(budget);
  return budget;
}

std::optional<Box2> search_area_from(const OptionValues& options) {
  if (!options.has("area")) return std::nullopt;
  const auto typed = options.get<std::string>("area");
  const std::vector<double> sides = parse_numbers(typed).value_or(std::vector<double>{});
  if (sides.size() != 4 || sides[0] >= sides[2] || sides[1] >= sides[3]) {
    throw InputError(
        "--area is \"{}\"; give the west, south, east and north sides, as in -500,-400,500,400",
        typed);
  }
  return Box2(Vec2(sides[0], sides[1]), Vec2(sides[2], sides[3]));
}

}  // namespace spokecity
