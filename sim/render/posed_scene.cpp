#include "sim/render/posed_scene.h"

#include "sim/render/scene_state.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

void place_targets(PosedScene::State& posed) {
  const RenderScene::State& scene = *posed.scene;
  std::vector<ModelPlacement> parts;
  posed.targets.reserve(posed.poses.size());
  for (std::size_t i = 0; i < posed.poses.size(); ++i) {
    const TargetShape& shape = scene.shapes[scene.shape_of_target[i]];
    Eigen::Isometry3d scene_from_body = world_from_body(posed.poses[i]);
    scene_from_body.translation() -= scene.origin;
    parts.assign(shape.part_count, {shape.first_model, scene_from_body});
    for (std::uint32_t part = 1; part < shape.part_count; ++part) {
      parts[part] = {shape.first_model + part,
                     scene_from_body * shape.body_from_part(part, posed.poses[i])};
    }
    posed.targets.push_back(posed.moving.add(scene.store, parts, shape.box,
                                             {class_of(shape.kind), target_instance(i)}));
  }
}

void place_posed_aircraft(const PosedAircraft& aircraft, PosedScene::State& posed) {
  const RenderScene::State& scene = *posed.scene;
  const std::size_t shape = scene.shape_of_airframe.at(static_cast<std::size_t>(aircraft.airframe));
  const std::uint32_t model = scene.shapes[shape].first_model;
  const Box3& box = scene.store.models[model].box;
  const ModelPlacement placement{
      model, Eigen::Translation3d(-scene.origin) * aircraft.world_from_body *
                 Eigen::Translation3d(aircraft.box.min()) *
                 Eigen::Scaling(aircraft.box.sizes().cwiseQuotient(box.sizes())) *
                 Eigen::Translation3d(-box.min())};
  posed.moving.add(scene.store, {&placement, 1}, box,
                   {SemanticClass::aircraft, aircraft_instances + aircraft.number});
}

std::vector<std::uint8_t> lit_finishes_at(std::span<const SignalTiming> signals, double time) {
  constexpr std::array lights{Finish::red_light, Finish::amber_light, Finish::green_light};
  std::vector<std::uint8_t> lit(signals.size() + 1);
  for (std::size_t i = 0; i < signals.size(); ++i) {
    lit[i + 1] =
        static_cast<std::uint8_t>(lights[static_cast<std::size_t>(signals[i].aspect_at(time))]);
  }
  return lit;
}

}  // namespace

PosedScene::PosedScene(const RenderScene& scene, std::vector<Pose> target_poses,
                       std::span<const PosedAircraft> aircraft, double time)
    : state_(std::make_unique<State>()) {
  require_argument(target_poses.size() == scene.state().shape_of_target.size(),
                   "each target needs one pose");
  State& posed = *state_;
  posed.scene = &scene.state();
  posed.poses = std::move(target_poses);
  place_targets(posed);
  for (const PosedAircraft& one : aircraft) place_posed_aircraft(one, posed);
  posed.moving.build_trees();
  posed.lit_finishes = lit_finishes_at(posed.scene->signals, time);

  posed.tables = posed.scene->tables;
  posed.tables.moving = posed.moving.tables();
  posed.tables.lit_finishes = posed.lit_finishes.data();
}

PosedScene::~PosedScene() = default;

}  // namespace spokecity
