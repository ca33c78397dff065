#include "pipeline/cities/generate.h"

#include <spokecity/generate.h>

#include "api/public_error.h"
#include "api/scenario_contents.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "pipeline/cities/import.h"
#include "pipeline/motion/targets.h"

namespace spokecity {
namespace {

Scenario without_targets(World world, const Flags& flags, const Warnings& warnings) {
  world.city.generator = respelled(world.city.generator, flags);
  return ScenarioAccess::make(FlightSite::holding(std::move(world)), {}, default_motion_seed,
                              warnings);
}

}  // namespace

Scenario generate_scenario(const Flags& flags) {
  return with_public_error([&] {
    Warnings warnings;
    World world = generate_world(options_from<GenerateOptions>(flags, warnings), warnings);
    return without_targets(std::move(world), flags, warnings);
  });
}

Scenario import_scenario(const std::string& source_file, const Flags& flags) {
  return with_public_error([&] {
    Warnings warnings;
    const auto options = options_from<ImportOptions>(flags, warnings);
    World world = import_world(source_file, options, warnings).world;
    return without_targets(std::move(world), flags, warnings);
  });
}

Scenario with_traffic(const Scenario& scenario, const Flags& flags, std::uint64_t motion_seed) {
  return with_public_error([&] {
    const auto options = options_from<TrafficOptions>(flags);
    require_valid(options);
    const FlightSite& site = ScenarioAccess::contents_of(scenario).site;
    return ScenarioAccess::make(site, populate_streets(*site.world(), options), motion_seed, {});
  });
}

void save_scenario(const Scenario& scenario, const std::string& city_file,
                   const std::string& target_file) {
  with_public_error([&] {
    const auto& contents = ScenarioAccess::contents_of(scenario);
    if (!target_file.empty()) require_writable(target_file);
    save_world(*contents.site.world(), city_file);
    if (!target_file.empty()) write_targets(contents.motion->targets(), target_file);
  });
}

}  // namespace spokecity
