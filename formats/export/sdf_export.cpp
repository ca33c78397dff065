#include "formats/export/sdf_export.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include "formats/export/actor_waypoints.h"
#include "formats/export/obj_export.h"
#include "formats/export/prop_table.h"
#include "formats/export/sdf_settings.h"
#include "formats/text/decimal_text.h"
#include "formats/text/xml_writer.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

std::string sdf_pose(const Vec3& position, double roll = 0, double pitch = 0, double yaw = 0) {
  return point_text(position) + ' ' + decimal_text({roll, pitch, yaw}, 6);
}

void open_static_model(XmlWriter& xml, std::string_view name, const Vec3& position,
                       double rotation) {
  xml.open("model").attribute("name", name).leaf("static", "true");
  xml.leaf("pose", sdf_pose(position, 0, 0, rotation));
  xml.open("link").attribute("name", "link");
}

/// `element` is "visual" or "collision".
void write_sdf_mesh(XmlWriter& xml, std::string_view element, std::string_view name,
                    std::string_view uri) {
  xml.open(element).attribute("name", name);
  xml.open("geometry").open("mesh").leaf("uri", uri).close().close().close();
}

/// Leaves the element open.
XmlWriter& open_sdf_box(XmlWriter& xml, std::string_view element, std::string_view name,
                        const UprightBox& box) {
  xml.open(element).attribute("name", name).leaf("pose", sdf_pose(box.center, 0, 0, box.rotation));
  return xml.open("geometry").open("box").leaf("size", point_text(box.size)).close().close();
}

void write_sdf_collisions(XmlWriter& xml, const World& world, const std::vector<Solid>& solids,
                          const StagedFolder& folder) {
  for_each_collision_shape(
      world, solids,
      [&](const std::string& name, const UprightBox& box) {
        open_sdf_box(xml, "collision", name, box).close();
      },
      [&](const std::string& name, const std::vector<Triangle3>& triangles) {
        const std::string file = fmt::format("collision/{}.stl", name);
        folder.write(file, stl_bytes(triangles));
        write_sdf_mesh(xml, "collision", name, file);
      });
}

std::string sdf_mesh_file(const SceneNode& node) {
  return fmt::format("meshes/{}.obj", node.key);
}

void write_sdf_mesh_files(const Scene& scene, const TargetModels& targets,
                          const StagedFolder& folder) {
  ObjMaterials materials(scene);
  materials.add(targets.models);
  folder.write("meshes/world.mtl",
               materials.write_textures(folder, "meshes", "", MtlColors::linear));
  for (const std::vector<SceneNode>* nodes : {&scene.nodes, &targets.models}) {
    tbb::parallel_for_each(*nodes, [&](const SceneNode& node) {
      StagedFile file(folder.place_for(sdf_mesh_file(node)));
      write_obj_meshes({&node, 1}, materials, "world.mtl", file);
      file.commit();
    });
  }
}

/// SDFormat's own names cannot hold every text, so the city's go in attributes of our namespace.
void write_sdf_names(XmlWriter& xml, const World& world, const ExportFrame& frame) {
  for (const Building& building : world.city.buildings) {
    if (building.name.empty()) continue;
    const Vec2 middle = centroid_of(outline_of(building.body.footprint).outer);
    const double top = base_of(building, world.terrain) + building.body.height;
    xml.open("frame").attribute("name", fmt::format("building_{}", building.id));
    xml.attribute("spokecity:name", building.name);
    xml.leaf("pose", sdf_pose(frame.point(at_height(middle, top)))).close();
  }
}

void write_sdf_pad(XmlWriter& xml, const LaunchPad& pad) {
  open_static_model(xml, "launch_pad", pad.top(), pad.box.rotation);
  const UprightBox slab = ExportFrame{{}, pad.top(), -pad.box.rotation}.box(pad.box);
  open_sdf_box(xml, "collision", "collision", slab).close();
  open_sdf_box(xml, "visual", "visual", slab).open("material");
  xml.leaf("ambient", "0.8 0.35 0.05 1").leaf("diffuse", "0.8 0.35 0.05 1");
  xml.close().close().close().close();
  xml.open("frame").attribute("name", "spawn");
  xml.leaf("pose", sdf_pose(pad.spawn(), 0, 0, pad.box.rotation)).close();
}

/// The actor has no pose of its own, as Gazebo would add that to every waypoint's.
void write_sdf_actor(XmlWriter& xml, const std::string& name, const Track& track, bool loops,
                     const SceneNode& model) {
  xml.open("actor").attribute("name", name).open("link").attribute("name", "link");
  write_sdf_mesh(xml, "visual", "visual", sdf_mesh_file(model));
  xml.close().open("script").leaf("loop", loops ? "true" : "false").leaf("auto_start", "true");
  xml.open("trajectory").attribute("id", "0").attribute("type", "track");
  for (const auto& [time, pose] : track) {
    xml.open("waypoint").leaf("time", decimal_text({time}, 6));
    xml.leaf("pose", sdf_pose(pose.position, pose.roll, -pose.pitch, pi / 2 - pose.heading));
    xml.close();
  }
  xml.close().close().close();
}

void write_sdf_actors(XmlWriter& xml, const MovingTargets& targets, const TargetModels& models) {
  std::vector<double> reaches;
  reaches.reserve(targets.size());
  for (const MovingTarget& moving : targets) {
    const Box3 box = target_box(moving.target);
    reaches.push_back(box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm());
  }
  // SDFormat is slow to load waypoints.
  std::vector<Track> waypoints(targets.size());
  tbb::parallel_for(std::size_t{0}, targets.size(), [&](std::size_t i) {
    waypoints[i] = actor_waypoints(targets[i].track, reaches[i]);
  });
  for (std::size_t i = 0; i < targets.size(); ++i) {
    write_sdf_actor(xml, target_key(targets, i), waypoints[i],
                    is_closed_track(targets[i].track, reaches[i]),
                    models.models[models.model_of[i]]);
  }
}

}  // namespace

void write_sdf(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchSite& site, Autopilot autopilot, const MovingTargets& targets,
               const StagedFolder& folder) {
  const ExportFrame& frame = site.frame;
  const LaunchPad pad = site.pad.in(frame);
  const TargetModels models = models_of(targets);
  write_sdf_mesh_files(scene, models, folder);

  XmlWriter xml;
  xml.open("sdf").attribute("version", "1.9").attribute("xmlns:spokecity", "urn:spokecity");
  // The name becomes part of every topic's, so it is always the same.
  xml.open("world").attribute("name", "spokecity");
  // SDFormat refuses an empty attribute.
  if (!world.city.name.empty()) xml.attribute("spokecity:name", world.city.name);
  write_sdf_settings(xml, frame, pad.top(), autopilot);
  write_sdf_pad(xml, pad);

  open_static_model(xml, "city", frame.point({0, 0, 0}), frame.rotation);
  for (const SceneNode& tile : scene.nodes) {
    write_sdf_mesh(xml, "visual", tile.key, sdf_mesh_file(tile));
  }
  write_sdf_collisions(xml, world, solids, folder);
  xml.close().close();
  write_sdf_names(xml, world, frame);
  write_sdf_actors(xml, targets, models);

  if (!world.city.props.empty()) folder.write("props.csv", prop_table(world, frame));
  if (!targets.empty()) write_track_table(targets, folder.place_for("tracks.csv"));
  folder.write("world.sdf", xml.close().close().document());
}

}  // namespace spokecity
