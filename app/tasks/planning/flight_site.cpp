#include "app/tasks/planning/flight_site.h"

#include "app/cli/terminal.h"
#include "app/tasks/ground.h"
#include "app/tasks/planning/rule_options.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

bool is_taken_for_a_city(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  return extension == ".cit" || extension == ".xml";
}

}  // namespace

void SiteFlags::declare(Flags& flags, const OptionSpecs& options) {
  flags.add("city", "FILE", file, "A .cit city, or a surface model that GDAL reads").required();
  declare_options(flags, options, given);
  declare_options(flags, ground_options(""), ground);
}

void SiteFlags::check_ground() const {
  const OptionValues options(ground_options(""), ground);
  if (is_taken_for_a_city(file)) {
    check_ground_options(options);
    return;
  }
  elevation_options(options);
  for (const std::string_view name : {"terrain", "sea-level"}) {
    if (!options.has(name)) continue;
    throw InputError("--{} is for a city, and {} is taken for a surface model; leave it out", name,
                     file.string());
  }
}

FlightSite::FlightSite(const SiteFlags& flags) {
  Warnings warnings;
  if (is_taken_for_a_city(flags.file)) {
    world_ = load_world(flags.file, flags.ground, warnings);
  } else {
    const OptionValues options(ground_options(""), flags.ground);
    const ElevationOptions reading = elevation_options(options);
    surface_.emplace(flags.file, reading,
                     options.has("origin") ? std::optional(reading.anchor) : std::nullopt,
                     warnings);
  }
  print_warnings(warnings);
}

Obstacles FlightSite::obstacles(const Box2& area, const OptionValues& rules) const {
  if (surface_ && rules.has("ceiling")) {
    throw InputError(
        "--ceiling is above the bare ground, which a surface model does not have; give "
        "--max-altitude instead");
  }
  Warnings warnings;
  const NoFlyZones zones =
      no_fly_zones_from(rules, origin(), surface_ ? area : area.merged(extent()), warnings);
  print_warnings(warnings);
  if (!surface_) return Obstacles(world_, zones);
  constexpr double surroundings = 300;
  return Obstacles(surface_->read(grown(area, surroundings + rules.get<double>("clearance"))),
                   zones);
}

}  // namespace spokecity
