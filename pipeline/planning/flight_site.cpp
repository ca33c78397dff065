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

FlightSite::FlightSite(std::shared_ptr<const World> world)
    : world_(std::move(world)), extent_(extent_of(world_->city)) {}

FlightSite::FlightSite(const World& world)
    : FlightSite(std::shared_ptr<const World>(std::shared_ptr<void>(), &world)) {}

FlightSite::FlightSite(const std::filesystem::path& file, const GroundOptions& ground,
                       Warnings& warnings) {
  check_site_ground(file, ground);
  if (is_taken_for_a_city(file)) {
    *this = holding(load_world(file, ground, warnings));
  } else {
    surface_ = std::make_shared<SurfaceModel>(file, ground.elevation(), ground.origin, warnings);
    extent_ = surface_->extent();
  }
}

FlightSite FlightSite::holding(World world) {
  for (auto* file : {&world.city.textures, &world.city.imagery}) {
    if (!file->empty()) *file = absolute(*file);
  }
  return FlightSite(std::make_shared<const World>(std::move(world)));
}

std::shared_ptr<const Obstacles> FlightSite::obstacles() const {
  require_argument(world_ != nullptr, "this needs a city, not a surface model");
  std::unique_lock lock(prepared_->mutex);
  if (prepared_->obstacles) return prepared_->obstacles;
  lock.unlock();
  auto made = std::make_shared<const Obstacles>(*world_);
  lock.lock();
  if (!prepared_->obstacles) prepared_->obstacles = std::move(made);
  return prepared_->obstacles;
}

std::shared_ptr<const Airspace> FlightSite::airspace(
    const std::shared_ptr<const Obstacles>& obstacles, const FlightRules& rules,
    const Box2& area) const {
  std::unique_lock lock(prepared_->mutex);
  std::shared_ptr<const Airspace> last = prepared_->airspace;
  const bool worth_keeping = obstacles == prepared_->obstacles;
  lock.unlock();
  if (last && worth_keeping && last->rules() == rules && last->area().isApprox(area, 0))
    return last;
  std::shared_ptr<const Airspace> made(new Airspace(*obstacles, rules, area),
                                       [obstacles](const Airspace* used) { delete used; });
  lock.lock();
  if (worth_keeping) prepared_->airspace = made;
  return made;
}

std::shared_ptr<const Obstacles> FlightSite::obstacles(const Box2& area, const RuleOptions& rules,
                                                       Warnings& warnings) const {
  if (surface_ && rules.ceiling) {
    throw InputError(
        "@ceiling is above the bare ground, which a surface model does not have; give "
        "@max_altitude instead");
  }
  const NoFlyZones zones =
      no_fly_zones_of(rules, origin(), surface_ ? area : area.merged(extent()), warnings);
  if (!surface_) return zones.empty() ? obstacles() : std::make_shared<Obstacles>(*world_, zones);
  constexpr double surroundings = 300;
  return std::make_shared<Obstacles>(surface_->read(grown(area, surroundings + rules.clearance)),
                                     zones);
}

}  // namespace spokecity
