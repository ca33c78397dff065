#include "pipeline/planning/flight_site.h"

#include "formats/files/file_io.h"
#include "pipeline/cities/ground.h"

namespace spokecity {
namespace {

bool is_taken_for_a_city(const std::filesystem::path& file) {
  const std::string extension = ending_of(file);
  return extension == ".cit" || extension == ".xml";
}

}  // namespace

void check_site_ground(const std::filesystem::path& file, const GroundOptions& ground) {
  if (is_taken_for_a_city(file)) return require_valid(ground);
  check_values_of(ground);
  if (ground.terrain.empty() && !ground.sea_level) return;
  throw InputError("{} is for a city, and {} is taken for a surface model; leave it out",
                   Message::option(ground.terrain.empty() ? "sea_level" : "terrain"),
                   file.string());
}

FlightSite::FlightSite(const std::filesystem::path& file, const GroundOptions& ground,
                       Warnings& warnings) {
  check_site_ground(file, ground);
  if (is_taken_for_a_city(file)) {
    loaded_ = std::make_unique<const World>(load_world(file, ground, warnings));
    world_ = loaded_.get();
  } else {
    surface_.emplace(file, ground.elevation(), ground.origin, warnings);
  }
}

Obstacles FlightSite::obstacles(const Box2& area, const RuleOptions& rules,
                                Warnings& warnings) const {
  if (surface_ && rules.ceiling) {
    throw InputError(
        "@ceiling is above the bare ground, which a surface model does not have; give "
        "@max_altitude instead");
  }
  const NoFlyZones zones =
      no_fly_zones_of(rules, origin(), surface_ ? area : area.merged(extent()), warnings);
  if (!surface_) return Obstacles(*world_, zones);
  constexpr double surroundings = 300;
  return Obstacles(surface_->read(grown(area, surroundings + rules.clearance)), zones);
}

}  // namespace spokecity
