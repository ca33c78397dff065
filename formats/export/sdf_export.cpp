#include "formats/export/sdf_export.h"

#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include <map>

#include "formats/export/obj_export.h"
#include "formats/export/prop_table.h"
#include "formats/export/sdf_settings.h"
#include "formats/text/decimal_text.h"
#include "formats/text/xml_writer.h"

namespace spokecity {
namespace {

/// The side of a square whose solids share a collision mesh, in metres.
constexpr double sdf_block_side = 500;

/// The side of one of the ground's collision meshes, in terrain cells.
constexpr int sdf_ground_cells = 128;

std::string sdf_pose(const Vec3& position, double roll = 0, double pitch = 0, double yaw = 0) {
  return point_text(position) + ' ' + decimal_text({roll, pitch, yaw}, 6);
}

void open_static_model(XmlWriter& xml, std::string_view name, const Vec3& position = {0, 0, 0}) {
  xml.open("model").attribute("name", name).leaf("static", "true").leaf("pose", sdf_pose(position));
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

void write_sdf_collision(XmlWriter& xml, const StagedFolder& folder, const std::string& name,
                         const std::vector<Triangle3>& triangles) {
  if (triangles.empty()) return;
  const std::string file = fmt::format("collision/{}.stl", name);
  folder.write(file, stl_bytes(triangles));
  write_sdf_mesh(xml, "collision", name, file);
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

/// A mesh, because Gazebo resamples a height map to a side of 2^n + 1 posts.
void write_sdf_ground(XmlWriter& xml, const Grid& posts, const StagedFolder& folder) {
  int count = 0;
  for (int row = 0; row < posts.rows - 1; row += sdf_ground_cells) {
    for (int column = 0; column < posts.columns - 1; column += sdf_ground_cells) {
      write_sdf_collision(xml, folder, fmt::format("ground_{}", count++),
                          ground_triangles(posts, column, row, sdf_ground_cells));
    }
  }
}

/// Gazebo's physics visits every shape at every step, so only buildings that are boxes get shapes
/// of their own. The other solids share a mesh, which the engine indexes once.
void write_sdf_solids(XmlWriter& xml, const std::vector<Solid>& solids,
                      const StagedFolder& folder) {
  std::map<std::pair<double, double>, std::vector<const Solid*>> blocks;
  std::map<Id, int> boxes;
  for (const Solid& solid : solids) {
    if (const auto box = solid.kind == SolidKind::building ? box_of(solid) : std::nullopt) {
      const std::string name = fmt::format("building_{}_{}", solid.id, boxes[solid.id]++);
      open_sdf_box(xml, "collision", name, *box).close();
    } else {
      const Eigen::Array2d block = (solid.footprint.outer[0] / sdf_block_side).array().floor();
      blocks[{block.y(), block.x()}].push_back(&solid);
    }
  }
  int count = 0;
  for (const auto& [place, members] : blocks) {
    std::vector<Triangle3> triangles;
    for (const Solid* solid : members) append_surface(*solid, triangles);
    write_sdf_collision(xml, folder, fmt::format("solids_{}", count++), triangles);
  }
}

/// SDFormat's own names cannot hold every text, so the city's go in attributes of our namespace.
void write_sdf_names(XmlWriter& xml, const World& world) {
  for (const Building& building : world.city.buildings) {
    if (building.name.empty()) continue;
    const Vec2 middle = centroid_of(outline_of(building.body.footprint).outer);
    const double top = base_of(building, world.terrain) + building.body.height;
    xml.open("frame").attribute("name", fmt::format("building_{}", building.id));
    xml.attribute("spokecity:name", building.name);
    xml.leaf("pose", sdf_pose(at_height(middle, top))).close();
  }
}

void write_sdf_pad(XmlWriter& xml, const LaunchPad& pad) {
  open_static_model(xml, "launch_pad", pad.top());
  const UprightBox slab{pad.box.center - pad.top(), pad.box.size};
  open_sdf_box(xml, "collision", "collision", slab).close();
  open_sdf_box(xml, "visual", "visual", slab).open("material");
  xml.leaf("ambient", "0.8 0.35 0.05 1").leaf("diffuse", "0.8 0.35 0.05 1");
  xml.close().close().close().close();
  xml.open("frame").attribute("name", "spawn").leaf("pose", sdf_pose(pad.spawn())).close();
}

/// The actor has no pose of its own, as Gazebo would add that to every waypoint's.
void write_sdf_actor(XmlWriter& xml, const std::string& name, const Track& track,
                     const SceneNode& model) {
  xml.open("actor").attribute("name", name).open("link").attribute("name", "link");
  write_sdf_mesh(xml, "visual", "visual", sdf_mesh_file(model));
  xml.close().open("script").leaf("loop", "true").leaf("auto_start", "true");
  xml.open("trajectory").attribute("id", "0").attribute("type", "track");
  for (const auto& [time, pose] : track) {
    xml.open("waypoint").leaf("time", decimal_text({time}, 6));
    xml.leaf("pose",
             sdf_pose(pose.position, pose.roll, -pose.pitch, wrap_angle(pi / 2 - pose.heading)));
    xml.close();
  }
  xml.close().close().close();
}

}  // namespace

void write_sdf(const World& world, const std::vector<Solid>& solids, const Scene& scene,
               const LaunchPad& pad, const MovingTargets& targets, const StagedFolder& folder) {
  const TargetModels models = models_of(targets);
  write_sdf_mesh_files(scene, models, folder);

  XmlWriter xml;
  xml.open("sdf").attribute("version", "1.9").attribute("xmlns:spokecity", "urn:spokecity");
  // The name becomes part of every topic's, so it is always the same.
  xml.open("world").attribute("name", "spokecity");
  // SDFormat refuses an empty attribute.
  if (!world.city.name.empty()) xml.attribute("spokecity:name", world.city.name);
  write_sdf_settings(xml, world.city.origin, pad.top());
  write_sdf_pad(xml, pad);

  open_static_model(xml, "city");
  for (const SceneNode& tile : scene.nodes) {
    write_sdf_mesh(xml, "visual", tile.key, sdf_mesh_file(tile));
  }
  write_sdf_ground(xml, posts_under(world), folder);
  write_sdf_solids(xml, solids, folder);
  xml.close().close();
  write_sdf_names(xml, world);

  for (std::size_t i = 0; i < targets.size(); ++i) {
    write_sdf_actor(xml, target_key(targets, i), targets[i].track,
                    models.models[models.model_of[i]]);
  }
  if (!world.city.props.empty()) folder.write("props.csv", prop_table(world));
  if (!targets.empty()) write_track_table(targets, folder.place_for("tracks.csv"));
  folder.write("world.sdf", xml.close().close().document());
}

}  // namespace spokecity
