#pragma once

#include "pipeline/cities/ground.h"
#include "world/meshing/texture_catalogue.h"

// What a generated city or region is built on: ground, textures and an orthophoto.
namespace spokecity {

struct SceneryOptions {
  GroundOptions ground{.terrain = {BuiltInTerrain::hills}};
  std::filesystem::path textures;  ///< Either may be empty.
  std::filesystem::path imagery;
};

OptionTable options_of(SceneryOptions& options);
void require_valid(const SceneryOptions& options);

struct Scenery {
  Ground ground;
  TextureCatalogue catalogue;
};

Scenery load_scenery(const SceneryOptions& options, const Box2& bounds, std::uint64_t seed,
                     Warnings& warnings);

/// Gives a new city its origin and files, and takes out the ground cover that would hide its
/// orthophoto.
void attach_scenery(City& city, const SceneryOptions& options, const LatLon& origin);

/// Names a new city after its file and writes it, with its ground and any copy of its orthophoto.
void write_new_world(World& world, const std::filesystem::path& file);

/// The same for a world that must stay as it is. A city that has a name keeps it.
void save_world(World world, const std::filesystem::path& file);

}  // namespace spokecity
