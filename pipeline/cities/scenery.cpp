#include "pipeline/cities/scenery.h"

#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/city_imagery.h"

namespace spokecity {
namespace {

void write_with_imagery(World& world, const std::filesystem::path& file) {
  StagedSet files;
  keep_imagery_with(file, world);
  write_world(world, file);
  files.commit();
}

}  // namespace

OptionTable options_of(SceneryOptions& options) {
  return joined({options_of(options.ground),
                 {{"textures", options.textures, file_form(FileUse::read),
                   "A texture catalogue that adds to the built-in one"},
                  {"imagery", options.imagery, file_form(FileUse::read),
                   "An orthophoto to drape over the bare ground"}}});
}

void require_valid(const SceneryOptions& options) {
  require_valid(options.ground);
  for (const auto& [name, file] :
       {std::pair("textures", &options.textures), {"imagery", &options.imagery}}) {
    std::error_code error;
    if (file->empty() || exists(*file, error)) continue;
    throw InputError(R"({} is "{}", and there is no such file; check the path)",
                     Message::option(name), file->string());
  }
}

Scenery load_scenery(const SceneryOptions& options, const Box2& bounds, std::uint64_t seed,
                     Warnings& warnings) {
  Scenery scenery;
  scenery.catalogue = load_catalogue(options.textures);
  scenery.ground = make_ground(options.ground, bounds, seed, warnings);
  World unbuilt{{.size = bounds.sizes(), .center = bounds.center()}};
  attach_scenery(unbuilt.city, options, scenery.ground.origin);
  check_imagery(unbuilt, warnings);
  return scenery;
}

void attach_scenery(City& city, const SceneryOptions& options, const LatLon& origin) {
  city.origin = origin;
  city.textures = options.textures;
  city.imagery = options.imagery;
  uncover_imagery(city);
}

void write_new_world(World& world, const std::filesystem::path& file) {
  world.city.name = file.stem().string();
  write_with_imagery(world, file);
}

void save_world(World world, const std::filesystem::path& file) {
  require_writable(file);
  if (world.city.name.empty()) world.city.name = file.stem().string();
  write_with_imagery(world, file);
}

}  // namespace spokecity
