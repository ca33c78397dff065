#include "sim/render/scene_models.h"

#include <tbb/parallel_for.h>

#include <map>

#include "world/meshing/aircraft_models.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

using ModelNumbers = std::map<ModelId, std::uint32_t>;

std::vector<Model> distinct_city_models(const std::vector<Instances>& instances,
                                        ModelNumbers& numbers) {
  std::vector<ModelId> ids;
  for (const Instances& tile : instances) {
    for (const Instance& instance : tile) {
      if (numbers.try_emplace(instance.model, ids.size()).second) ids.push_back(instance.model);
    }
  }
  std::vector<Model> models(ids.size());
  tbb::parallel_for(std::size_t{0}, ids.size(),
                    [&](std::size_t i) { models[i] = build_model(ids[i]); });
  return models;
}

/// One shape for each set of targets that look alike.
void add_target_shapes(std::span<const Target> targets, std::vector<Model>& models,
                       RenderScene::State& scene) {
  std::map<ModelKey, std::size_t> known;
  std::vector<const Target*> examples;
  for (const Target& target : targets) {
    const auto [entry, added] = known.try_emplace(model_key_of(target), examples.size());
    if (added) examples.push_back(&target);
    scene.shape_of_target.push_back(entry->second);
  }
  std::vector<TargetRig> rigs(examples.size());
  scene.shapes.resize(examples.size());
  tbb::parallel_for(std::size_t{0}, examples.size(), [&](std::size_t i) {
    rigs[i] = target_rig(*examples[i]);
    scene.shapes[i] = {examples[i]->kind, target_box(*examples[i]), 0,
                       static_cast<std::uint32_t>(rigs[i].parts.size()), rigs[i].body_from_part};
  });
  for (std::size_t i = 0; i < rigs.size(); ++i) {
    scene.shapes[i].first_model = models.size();
    std::ranges::move(rigs[i].parts, std::back_inserter(models));
  }
}

void add_aircraft_shapes(std::vector<Model>& models, RenderScene::State& scene) {
  for (const Airframe airframe : {Airframe::multirotor, Airframe::fixed_wing}) {
    scene.shape_of_airframe.push_back(scene.shapes.size());
    scene.shapes.emplace_back().first_model = models.size();
    models.push_back({{{aircraft_model(airframe)}}});
  }
}

void place_instance(const Instance& instance, std::uint32_t model, RenderScene::State& scene) {
  if (instance.timing) scene.signals.push_back(*instance.timing);
  ModelPlacement placement{model, instance.world_from_model};
  placement.scene_from_model.translation() -= scene.origin;
  const PlacedObject object =
      scene.fixed.add(scene.store, {&placement, 1}, scene.store.models[model].box, instance.label,
                      instance.tint, instance.timing ? scene.signals.size() : 0);
  if (is_vehicle_class(instance.label.semantic)) scene.parked[instance.label.instance] = object;
}

}  // namespace

std::vector<Model> add_models(std::vector<Instances> instances, std::span<const Target> targets,
                              bool with_aircraft, RenderScene::State& scene) {
  ModelNumbers numbers;
  std::vector<Model> models = distinct_city_models(instances, numbers);
  scene.city_models = models.size();
  add_target_shapes(targets, models, scene);
  if (with_aircraft) add_aircraft_shapes(models, scene);
  scene.store = store_models(models);

  for (Instances& tile : instances) {
    for (const Instance& instance : tile)
      place_instance(instance, numbers.at(instance.model), scene);
    tile = Instances();
  }
  return models;
}

}  // namespace spokecity
