#include "formats/export/usd_export.h"

#include <fmt/format.h>

#include <map>

#include "formats/export/material_values.h"
#include "formats/export/prop_table.h"
#include "formats/export/texture_files.h"
#include "formats/export/usd_meshes.h"
#include "formats/export/usd_models.h"
#include "world/base/version.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

constexpr double usd_time_codes_a_second = 60;
constexpr std::string_view usd_looks_path = "/World/looks";
constexpr std::string_view usd_labelled = "SemanticsLabelsAPI:class";

void write_usd_label(UsdWriter& usd, std::string_view label, Id id = 0) {
  usd.line(fmt::format("token[] semantics:labels:class = [\"{}\"]", label));
  if (id != 0) usd.line(fmt::format("custom int spokecity:id = {}", id));
}

void write_usd_name(UsdWriter& usd, const std::string& name) {
  if (!name.empty()) usd.line("custom string spokecity:name = " + usd_string(name));
}

std::vector<std::string> usd_instance_of(std::string_view model) {
  return {"instanceable = true",
          fmt::format("prepend references = <{}/{}>", usd_models_path, model)};
}

/// A material for each texture and colour of the scene's nodes.
class UsdLooks {
 public:
  UsdLooks(UsdWriter& usd, const Scene& scene, const StagedFolder& folder) {
    const TextureFiles files = write_texture_files(scene, folder, "textures");
    for (const SceneNode& node : scene.nodes) {
      for (const Mesh& mesh : node.meshes) {
        const auto [entry, is_new] = paths_.try_emplace(key_for(mesh));
        if (!is_new) continue;
        UsdLook look{linear_color(mesh.vertices.at(0).color)};
        if (!mesh.material.empty()) {
          const TextureFile& file = files.at(mesh.material);
          look.texture = "textures/" + file.name;
          look.roughness = roughness_of(file.gloss);
        }
        const std::string name = usd_name(
            fmt::format("{}_{}", mesh.material.empty() ? "plain" : mesh.material, paths_.size()));
        write_usd_material(usd, usd_looks_path, name, look);
        entry->second = fmt::format("{}/{}", usd_looks_path, name);
      }
    }
  }

  const std::string& path_for(const Mesh& mesh) const { return paths_.at(key_for(mesh)); }

 private:
  static std::pair<std::string, std::string> key_for(const Mesh& mesh) {
    return {mesh.material, color_text(mesh.vertices.at(0).color)};
  }

  std::map<std::pair<std::string, std::string>, std::string> paths_;
};

void write_usd_node(UsdWriter& usd, const SceneNode& node, const UsdLooks& looks) {
  usd.open("def Xform", node.key, {usd_schemas({usd_labelled})});
  write_usd_label(usd, name_of(node.semantic, semantic_class_names), node.id);
  write_usd_name(usd, node.name);
  for (std::size_t i = 0; i < node.meshes.size(); ++i) {
    write_usd_mesh(usd, fmt::format("part_{}", i), node.meshes[i], looks.path_for(node.meshes[i]));
  }
  usd.close();
}

void write_usd_instance(UsdWriter& usd, const Instance& instance, int piece,
                        const UsdModels& models) {
  const std::string_view kind = name_of(instance.label.semantic, semantic_class_names);
  std::string name = fmt::format("{}_{}", kind, instance.label.instance);
  if (piece > 0) name += fmt::format("_{}", piece);
  std::vector<std::string> metadata = usd_instance_of(models.name_for(instance));
  metadata.push_back(usd_schemas({usd_labelled}));
  write_usd_label(usd.open("def Xform", name, metadata), kind, instance.label.instance);
  // USD's vectors are rows.
  std::string text = "matrix4d xformOp:transform = (";
  for (int i = 0; i < 4; ++i) {
    const Vec3 row = instance.world_from_model.matrix().col(i);
    append_usd_tuple(text, {row.x(), row.y(), row.z(), i < 3 ? 0.0 : 1.0}, i < 3 ? 6 : 3);
    text += i < 3 ? ',' : ')';
  }
  usd.line(text).line(R"(uniform token[] xformOpOrder = ["xformOp:transform"])").close();
}

/// A scope for each class.
void write_usd_city(UsdWriter& usd, const Scene& scene, const UsdLooks& looks,
                    const UsdModels& models) {
  std::map<SemanticClass, std::pair<std::vector<const SceneNode*>, std::vector<const Instance*>>>
      classes;
  for (const SceneNode& node : scene.nodes) classes[node.semantic].first.push_back(&node);
  for (const Instances& tile : scene.instances.by_tile) {
    for (const Instance& each : tile) classes[each.label.semantic].second.push_back(&each);
  }
  for (const auto& [semantic, members] : classes) {
    usd.open("def Scope", name_of(semantic, semantic_class_names));
    std::map<Id, int> pieces;
    for (const SceneNode* node : members.first) {
      write_usd_node(usd, *node, looks);
      ++pieces[node->id];
    }
    for (const Instance* each : members.second) {
      write_usd_instance(usd, *each, pieces[each->label.instance]++, models);
    }
    usd.close();
  }
}

void write_usd_track(UsdWriter& usd, const Track& track) {
  const std::vector<Eigen::Quaterniond> turns = rotations_along(track);
  std::string places = "double3 xformOp:translate.timeSamples = {";
  std::string attitudes = "quatf xformOp:orient.timeSamples = {";
  for (std::size_t i = 0; i < track.size(); ++i) {
    const std::string time =
        (i > 0 ? "," : "") + decimal_text({track[i].time * usd_time_codes_a_second}, 4) + ": ";
    const Vec3& place = track[i].pose.position;
    append_usd_tuple(places += time, {place.x(), place.y(), place.z()}, 3);
    append_usd_tuple(attitudes += time, {turns[i].w(), turns[i].x(), turns[i].y(), turns[i].z()},
                     6);
  }
  // A reader that asks for no time gets the first pose.
  const Vec3& start = track[0].pose.position;
  usd.line("double3 xformOp:translate = " + usd_tuple({start.x(), start.y(), start.z()}, 3));
  usd.line("quatf xformOp:orient = " +
           usd_tuple({turns[0].w(), turns[0].x(), turns[0].y(), turns[0].z()}, 6));
  usd.line(places + '}').line(attitudes + '}');
  usd.line(R"(uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:orient"])");
}

/// Kinematic bodies, which follow their tracks and push what they meet.
void write_usd_targets(UsdWriter& usd, const MovingTargets& targets, const TargetModels& models) {
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const auto& [target, track] = targets[i];
    usd.open("def Xform", target_key(targets, i),
             {usd_schemas({"PhysicsRigidBodyAPI", usd_labelled})});
    write_usd_label(usd, name_of(class_of(target.kind), semantic_class_names));
    usd.line("bool physics:kinematicEnabled = 1");
    write_usd_track(usd, track);
    usd.open("def Xform", "model", usd_instance_of(models.models[models.model_of[i]].key)).close();
    if (target.kind == TargetKind::sphere) {
      write_usd_collider(usd, "collider", target.radius);
    } else {
      const Box3 box = target_box(target);
      write_usd_collider(usd, "collider", UprightBox{box.center(), box.sizes()});
    }
    usd.close();
  }
}

void write_usd_pad(UsdWriter& usd, const LaunchPad& pad) {
  usd.open("def Cube", "launch_pad",
           {usd_schemas({"MaterialBindingAPI", "PhysicsCollisionAPI", usd_labelled})});
  write_usd_label(usd, "launch_pad");
  usd.line(fmt::format("rel material:binding = <{}/launch_pad>", usd_looks_path));
  write_usd_box(usd, pad.box);
  usd.close().open("def Xform", "spawn").place(pad.spawn(), pad.box.rotation).close();
}

/// The sun is where Gazebo's is. A DistantLight shines along its -z.
void write_usd_lights(UsdWriter& usd, const LatLon& place) {
  const Eigen::Quaterniond turn = Eigen::Quaterniond::FromTwoVectors(
      -Vec3::UnitZ(), Vec3(0.35, place.latitude >= 0 ? 0.5 : -0.5, -0.79));
  usd.open("def DistantLight", "sun").line("float inputs:intensity = 3000");
  usd.line("color3f inputs:color = (1,0.97,0.9)");
  usd.line("quatf xformOp:orient = " + usd_tuple({turn.w(), turn.x(), turn.y(), turn.z()}, 6));
  usd.line(R"(uniform token[] xformOpOrder = ["xformOp:orient"])").close();
  usd.open("def DomeLight", "sky").line("float inputs:intensity = 1000");
  usd.line("color3f inputs:color = (0.62,0.75,0.9)").close();
}

std::vector<std::string> usd_layer_metadata(const MovingTargets& targets) {
  std::vector<std::string> metadata{
      "doc = " + usd_string(fmt::format("Spokecity {}: x east, y north, z up", version())),
      R"(defaultPrim = "World")", "metersPerUnit = 1", R"(upAxis = "Z")",
      fmt::format("timeCodesPerSecond = {}", usd_time_codes_a_second)};
  if (targets.empty()) return metadata;
  const double end = targets[0].track.back().time * usd_time_codes_a_second;
  metadata.insert(metadata.end(), {"startTimeCode = 0", "endTimeCode = " + decimal_text({end}, 4)});
  return metadata;
}

}  // namespace

void write_usd(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchSite& site, const MovingTargets& targets, const StagedFolder& folder) {
  const ExportFrame& frame = site.frame;
  // All is within one prim, as a program that references the file gets that prim alone.
  UsdWriter usd(folder.place_for("world.usda"), usd_layer_metadata(targets));
  write_usd_name(usd.open("def Xform", "World"), world.city.name);
  usd.line("custom double spokecity:latitude = " + decimal_text({frame.place.latitude}, 9));
  usd.line("custom double spokecity:longitude = " + decimal_text({frame.place.longitude}, 9));
  usd.line("custom double spokecity:elevation = " + decimal_text({frame.origin.z()}, 4));
  write_usd_pad(usd, site.pad.in(frame));
  write_usd_lights(usd, frame.place);

  const UsdLooks looks(usd.open("def Scope", "looks"), scene, folder);
  write_usd_material(usd, usd_looks_path, "launch_pad", {Eigen::Vector3f(0.8F, 0.35F, 0.05F)});
  const UsdModels models(usd.close().open("class Scope", "models"), scene.instances);
  const TargetModels target_models = models_of(targets);
  for (const SceneNode& model : target_models.models) write_usd_model(usd, model);
  usd.close();

  const Vec3 world_origin = frame.point({0, 0, 0});
  usd.open("def Xform", "city").place(world_origin, frame.rotation);
  write_usd_city(usd, scene, looks, models);
  usd.close().open("def Xform", "collision").place(world_origin, frame.rotation);
  const auto write_collider = [&](const std::string& name, const auto& shape) {
    write_usd_collider(usd, name, shape);
  };
  for_each_collision_shape(world, solids, write_collider, write_collider);
  write_usd_targets(usd.close().open("def Scope", "targets"), targets, target_models);
  usd.close().close().commit();

  if (!world.city.props.empty()) folder.write("props.csv", prop_table(world, frame));
  if (!targets.empty()) write_track_table(targets, folder.place_for("tracks.csv"));
}

}  // namespace spokecity
