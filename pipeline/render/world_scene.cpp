#include "pipeline/render/world_scene.h"

#include <tbb/parallel_for.h>

#include "pipeline/cities/appearance.h"
#include "world/meshing/city_mesher.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

SceneDetail scene_detail_of(const City& city, const CityMesher& mesher,
                            const TextureCatalogue& catalogue) {
  const std::vector<Tile> tiles = mesher.tiles();
  SceneDetail detail{std::vector<Instances>(tiles.size())};
  tbb::parallel_for(std::size_t{0}, tiles.size(),
                    [&](std::size_t i) { detail.instances[i] = mesher.instances(tiles[i]); });
  if (city.detail == CityDetail::plain) return detail;
  for (const TextureEntry& entry : catalogue.entries) {
    if (entry.role == TextureRole::facade || entry.role == TextureRole::street) {
      detail.windows[entry.name] = {entry.bays, entry.floors};
    }
  }
  return detail;
}

}  // namespace

std::unique_ptr<RenderScene> build_render_scene(const World& world, std::span<const Target> targets,
                                                const Progress& progress,
                                                const SceneContents& options) {
  const TextureCatalogue catalogue = load_catalogue(world.city.textures);
  const CityMesher mesher(world, catalogue);
  std::vector<Meshes> pieces = build_all_tiles(mesher, part_of(progress, 0, 0.6));
  pieces.push_back(mesher.build_surroundings());
  if (!options.textures) {
    for (Meshes& meshes : pieces) {
      for (Mesh& mesh : meshes) mesh.material.clear();
    }
  }
  TextureImages textures =
      options.textures ? load_textures(materials_in(pieces), world, catalogue) : TextureImages();
  add_imagery_sheets(pieces, textures, world, options.viewpoints, part_of(progress, 0.6, 0.7));
  report_progress(progress, 0.7);
  return std::make_unique<RenderScene>(std::move(pieces), textures, town_extent_of(world.city),
                                       targets, options.aircraft,
                                       scene_detail_of(world.city, mesher, catalogue));
}

}  // namespace spokecity
