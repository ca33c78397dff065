#include "world/meshing/city_mesher.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "world/base/input_error.h"
#include "world/meshing/deck_mesh.h"
#include "world/meshing/far_mesh.h"
#include "world/meshing/ground_mesh.h"
#include "world/meshing/object_meshes.h"
#include "world/meshing/streets/kerb_mesh.h"
#include "world/meshing/streets/worn_streets.h"
#include "world/meshing/surroundings_mesh.h"
#include "world/meshing/texture_choice.h"
#include "world/meshing/tiling.h"
#include "world/meshing/trees/tree_models.h"
#include "world/meshing/weathering.h"
#include "world/props/prop_instances.h"

namespace spokecity {
namespace {

/// Calls `visit(objects, list)` for each of a city's drawn lists and its place in a tile.
template <typename Visit>
void for_each_drawn_list(const City& city, Visit visit) {
  visit(city.roads, &TileContent::roads);
  visit(city.flat_buildings, &TileContent::flat_buildings);
  visit(city.waters, &TileContent::waters);
  visit(city.buildings, &TileContent::buildings);
  visit(city.trees, &TileContent::trees);
  visit(city.walls, &TileContent::walls);
  visit(city.props, &TileContent::props);
}

void check_textures(const City& city, const TextureCatalogue& catalogue) {
  std::set<std::string_view> known{""};
  const auto check = [&](std::string_view kind, Id id, const std::string& name) {
    if (!known.insert(name).second) return;
    try {
      texture_named(catalogue, name);
    } catch (const InputError& error) {
      throw InputError("{} {}: {}", kind, id, error.message());
    }
  };
  for (const Building& building : city.buildings) {
    const auto check_volume = [&](const Volume& volume) {
      check("building", building.id, volume.texture);
      check("building", building.id, volume.roof_texture);
    };
    check_volume(building.body);
    std::ranges::for_each(building.parts, check_volume);
  }
  for (const auto& flat : city.flat_buildings) check("flat-building", flat.id, flat.texture);
  for (const Wall& wall : city.walls) check("wall", wall.id, wall.texture);
}

}  // namespace

struct CityMesher::State {
  const World& world;
  const TextureCatalogue& catalogue;
  Tiling tiling;
  std::map<Tile, TileContent> contents;

  /// Tiles keep copies, so that an edit to the city's lists moves nothing that they point to.
  void add(const City& objects, std::set<Tile>& touched) {
    for_each_drawn_list(
        objects, [&]<typename Object>(const std::vector<Object>& list, auto member) {
          for (const Object& object : list) {
            auto copy = std::make_shared<Object>(object);
            if constexpr (std::is_same_v<Object, Building>) {
              choose_textures(*copy, catalogue, 1);
              if (world.city.detail == CityDetail::full) weather_roofs(*copy, catalogue);
            }
            for (const Tile& tile : tiling.tiles_of(object)) {
              auto& held = contents[tile].*member;
              held.insert(std::ranges::upper_bound(held, object.id, {}, &Object::id), copy);
              touched.insert(tile);
            }
          }
        });
  }

  void remove(const City& objects, std::set<Tile>& touched) {
    for_each_drawn_list(objects, [&](const auto& list, auto member) {
      for (const auto& object : list) {
        for (const Tile& tile : tiling.tiles_of(object)) {
          std::erase_if(contents[tile].*member,
                        [&](const auto& held) { return held->id == object.id; });
          touched.insert(tile);
        }
      }
    });
  }
};

CityMesher::CityMesher(const World& world, const TextureCatalogue& catalogue)
    : state_(std::make_unique<State>(State{world, catalogue, Tiling(world)})) {
  update({}, world.city);
}

CityMesher::~CityMesher() = default;

std::vector<Tile> CityMesher::tiles() const {
  return state_->tiling.tiles_under(state_->tiling.area);
}

Box2 CityMesher::bounds_of(const Tile& tile) const {
  return state_->tiling.box_of(tile);
}

Meshes CityMesher::build(const Tile& tile, Detail detail) const {
  static const TileContent nothing;
  const auto found = state_->contents.find(tile);
  const TileContent& content = found != state_->contents.end() ? found->second : nothing;
  const Terrain& terrain = state_->world.terrain;
  const TextureCatalogue& catalogue = state_->catalogue;
  const Box2 box = bounds_of(tile);
  const LandCover cover(state_->world, catalogue);
  const GroundPatch bare = cover.bare_ground(box);
  std::vector<GroundPatch> patches = cover.patches_in(box);
  for (GroundPatch& patch : land_patches(content, box, catalogue)) {
    if (patch.material == "ground") patch.color = cover.wild_patch(WildCover::heath, false).color;
    patches.push_back(std::move(patch));
  }
  MeshBuilder builder;
  add_decks(box, content, terrain, catalogue, detail, state_->world.city.detail, builder);
  if (detail == Detail::far) {
    patches.insert(patches.begin(), cover.wild_patch(WildCover::heath, false));
    add_far_tile(box, content, patches, terrain, state_->tiling.size / 6, builder);
    return builder.finish();
  }

  const bool exact = detail == Detail::full;
  const City& city = state_->world.city;
  if (city.detail == CityDetail::plain) {
    std::ranges::move(street_patches(content, box, catalogue, exact), std::back_inserter(patches));
    for (const auto& each : content.trees) add_tree(*each, terrain, catalogue, detail, builder);
  } else {
    const StreetPlan plan = street_plan(content, box, exact);
    std::ranges::move(worn_street_patches(plan, box, catalogue, city.driving_side, exact),
                      std::back_inserter(patches));
    weather_patches(patches, catalogue, city.season);
    if (exact) add_kerbs(kerb_runs(plan, box, terrain), catalogue, builder);
  }
  Lattice lattice = exact_lattice_in(terrain, box);
  if (!exact) lattice.spacing *= 2;
  add_ground(box, bare, patches, terrain, lattice, exact ? 0.01 : lattice.spacing / 4, builder);
  for (const auto& each : content.buildings)
    add_building(*each, terrain, catalogue, detail, builder);
  for (const auto& each : content.walls) add_wall(*each, terrain, catalogue, builder);
  return builder.finish();
}

Instances CityMesher::instances(const Tile& tile) const {
  const auto found = state_->contents.find(tile);
  if (found == state_->contents.end()) return {};
  Instances instances;
  if (const auto& [city, terrain] = state_->world; city.detail == CityDetail::full) {
    instances.reserve(found->second.trees.size());
    for (const auto& tree : found->second.trees) {
      instances.push_back(tree_instance(*tree, terrain, city.season));
    }
  }
  for (const auto& prop : found->second.props) {
    add_prop_instances(*prop, state_->world.terrain, instances);
  }
  return instances;
}

Meshes CityMesher::build_surroundings() const {
  const Box2& area = state_->tiling.area;
  return surroundings_of({to_millimetre(area.min()), to_millimetre(area.max())}, state_->world,
                         state_->catalogue);
}

std::vector<Tile> CityMesher::update(const City& before, const City& after) {
  check_textures(after, state_->catalogue);
  std::set<Tile> touched;
  state_->remove(before, touched);
  state_->add(after, touched);
  return {touched.begin(), touched.end()};
}

std::vector<Meshes> build_all_tiles(const CityMesher& mesher, const Progress& progress) {
  const std::vector<Tile> tiles = mesher.tiles();
  std::vector<Meshes> meshes(tiles.size());
  std::mutex reporting;
  double built = 0;
  tbb::parallel_for(std::size_t{0}, tiles.size(), [&](std::size_t i) {
    meshes[i] = mesher.build(tiles[i]);
    const std::scoped_lock lock(reporting);
    report_progress(progress, ++built / tiles.size());
  });
  return meshes;
}

}  // namespace spokecity
