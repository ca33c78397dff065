#include "app/tasks/generate_world.h"

#include "app/tasks/generator_inputs.h"
#include "citygen/generate_city.h"

namespace spokecity {

void check_generate_settings(const Settings& given) {
  city_options_from(given);
  check_generator_inputs({generate_options(), given});
}

World generate_world(const Settings& given, Warnings& warnings, const Progress& progress) {
  const CityOptions options = city_options_from(given, warnings);
  GeneratorInputs inputs =
      load_generator_inputs({generate_options(), given}, options.bounds(), options.seed, warnings);
  World world = generate_city(options, std::move(inputs.ground.terrain), inputs.ground.water,
                              inputs.catalogue, warnings, progress);
  attach_generator_inputs(world.city, inputs);
  world.city.generator = generate_settings_used(given, options);
  return world;
}

}  // namespace spokecity
