#include "app/tasks/generator_output.h"

#include "app/tasks/city_imagery.h"
#include "formats/city/city_file.h"

namespace spokecity {

Report write_generated_world(World& world, const std::filesystem::path& file) {
  world.city.name = file.stem().string();
  keep_imagery_with(file, world);
  write_world(world, file);
  Report report;
  report.text("city", file.string()).text("terrain", terrain_path_for(file).string());
  return report;
}

}  // namespace spokecity
