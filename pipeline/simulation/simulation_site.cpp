#include "pipeline/simulation/simulation_site.h"

#include "pipeline/motion/targets.h"
#include "pipeline/render/world_scene.h"
#include "world/base/digest.h"

namespace spokecity {
namespace {

/// Of what the files hold, to the millimetre, so that it outlasts a save and a later release.
std::uint64_t fingerprint_of(const World& world, const std::vector<Target>& targets) {
  Digest digest;
  const auto add = [&digest](const Vec2& place, double height) {
    digest.add(std::array{std::llround(place.x() * 1000), std::llround(place.y() * 1000),
                          std::llround(height * 1000)});
  };
  add(world.city.size, world.terrain.height_at(world.city.center));
  for (const Building& building : world.city.buildings) {
    const Vec2 corner = outline_of(building.body.footprint).outer.front();
    add(corner, building.body.height + world.terrain.height_at(corner));
  }
  for (const Tree& tree : world.city.trees) add(tree.position, tree.height);
  for (const auto& wall : world.city.walls) add(wall.points.front(), wall.height);
  for (const Prop& prop : world.city.props) {
    for (const Vec2& point : prop.points) add(point, prop.height + prop.lift);
    add(rotation_vector(prop.rotation), prop.variant);
    digest.add(prop.model);
  }
  for (const Road& road : world.city.roads) {
    for (std::size_t i = 0; i < road.rise.size(); ++i) add(road.points[i], road.rise[i]);
  }
  for (const Target& target : targets) {
    add(target.position, target.height);
    add({static_cast<double>(target.kind), static_cast<double>(target.move.index())},
        target.radius);
  }
  return digest.value();
}

}  // namespace

SimulationSite::SimulationSite(std::shared_ptr<const World> world, std::vector<Target> targets)
    : world_(std::move(world)),
      targets_(std::move(targets)),
      surroundings_(std::make_shared<Surroundings>(world_->terrain, solids_of(*world_))),
      fingerprint_(fingerprint_of(*world_, targets_)) {}

SimulatedWorld SimulationSite::simulated(std::uint64_t seed, Warnings& warnings,
                                         double prepared) const {
  SimulatedWorld simulated{surroundings_, nullptr, world_->city.origin};
  if (targets_.empty()) return simulated;
  std::unique_lock lock(mutex_);
  if (last_motion_.first == seed) simulated.targets = last_motion_.second;
  if (simulated.targets) return simulated;
  lock.unlock();
  simulated.targets = std::make_shared<TargetBodies>(
      start_targets(targets_, world_.get(), seed, warnings), surroundings_->steepest(), prepared);
  lock.lock();
  last_motion_ = {seed, simulated.targets};
  return simulated;
}

std::shared_ptr<const RenderScene> SimulationSite::scene(bool textures,
                                                         const Progress& progress) const {
  std::unique_lock lock(mutex_);
  if (scene_.second && (scene_.first || !textures)) return scene_.second;
  lock.unlock();
  std::shared_ptr<const RenderScene> built =
      build_render_scene(*world_, targets_, progress, {.textures = textures, .aircraft = true});
  lock.lock();
  if (!scene_.first) scene_ = {textures, built};
  return built;
}

std::string SimulationSite::describe(const Touched& object) const {
  if (object.kind == TouchedKind::prop)
    return describe_solid({object.id, SolidKind::prop}, world_->city);
  if (object.kind != TouchedKind::building) return describe_touched(object, targets_);
  return describe_solid({object.id, SolidKind::building}, world_->city);
}

std::string describe_touched(const Touched& object, std::span<const Target> targets) {
  if (object.kind == TouchedKind::ground) return "the ground";
  if (object.kind == TouchedKind::edge) return "the edge of the world";
  const bool is_target = object.kind == TouchedKind::target && object.id - 1 < targets.size();
  return fmt::format("{} {}",
                     is_target ? name_of(targets[object.id - 1].kind, target_kind_names)
                               : name_of(object.kind, touched_kind_names),
                     object.id);
}

}  // namespace spokecity
