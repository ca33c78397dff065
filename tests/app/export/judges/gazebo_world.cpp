#include <ignition/common/Animation.hh>
#include <ignition/common/KeyFrame.hh>
#include <ignition/common/Material.hh>
#include <ignition/common/Mesh.hh>
#include <ignition/common/MeshManager.hh>
#include <ignition/common/SubMesh.hh>
#include <sdf/Actor.hh>
#include <sdf/Box.hh>
#include <sdf/Collision.hh>
#include <sdf/Frame.hh>
#include <sdf/Geometry.hh>
#include <sdf/Light.hh>
#include <sdf/Link.hh>
#include <sdf/Mesh.hh>
#include <sdf/Model.hh>
#include <sdf/Physics.hh>
#include <sdf/Root.hh>
#include <sdf/Visual.hh>
#include <sdf/World.hh>

#include <filesystem>

#include "tests/app/export/judges/gazebo.h"

namespace spokecity {
namespace {

using ignition::math::Pose3d;

Xyz xyz_of(const ignition::math::Vector3d& v) {
  return {v.X(), v.Y(), v.Z()};
}

template <typename Part>
GazeboShape shape_of(const Part& part, const Pose3d& parent, GazeboWorld& world) {
  const Pose3d pose = parent * part.RawPose();
  GazeboShape shape{xyz_of(pose.Pos()), pose.Rot().Yaw()};
  if (const sdf::Box* box = part.Geom()->BoxShape()) {
    shape.box = xyz_of(box->Size());
    return shape;
  }
  // Gazebo finds a relative URI from the file that names it.
  const sdf::Mesh& named = *part.Geom()->MeshShape();
  const auto file = std::filesystem::path(named.FilePath()).parent_path() / named.Uri();
  const ignition::common::Mesh* mesh = ignition::common::MeshManager::Instance()->Load(file);
  if (mesh == nullptr || mesh->IndexCount() == 0) {
    world.faults.push_back(named.Uri() + " does not load");
    return shape;
  }
  for (unsigned i = 0; i < mesh->SubMeshCount(); ++i) {
    const auto piece = mesh->SubMeshByIndex(i).lock();
    // Gazebo's physics skips such a mesh.
    if (piece->NormalCount() != piece->VertexCount())
      world.faults.push_back(named.Uri() + " lacks normals");
    for (unsigned corner = 0; corner < piece->IndexCount(); ++corner) {
      shape.corners.push_back(xyz_of(pose.CoordPositionAdd(piece->Vertex(piece->Index(corner)))));
    }
  }
  for (unsigned i = 0; i < mesh->MaterialCount(); ++i) {
    const std::string texture = mesh->MaterialByIndex(i)->TextureImage();
    if (texture.empty()) continue;
    ++world.textured_meshes;
    if (!std::filesystem::exists(texture)) world.faults.push_back(texture + " is missing");
  }
  return shape;
}

void read_actor(const sdf::Actor& actor, GazeboWorld& world) {
  shape_of(*actor.LinkByIndex(0)->VisualByIndex(0), {}, world);
  if (actor.ScriptLoop()) world.looping_actors.push_back(actor.Name());
  const sdf::Trajectory& trajectory = *actor.TrajectoryByIndex(0);
  for (std::uint64_t i = 0; i < trajectory.WaypointCount(); ++i) {
    const sdf::Waypoint& waypoint = *trajectory.WaypointByIndex(i);
    const Pose3d pose = actor.RawPose() * waypoint.Pose();
    world.actors[actor.Name()].push_back(
        {waypoint.Time(),
         xyz_of(pose.Pos()),
         xyz_of(pose.Rot().XAxis()),
         xyz_of(pose.Rot().ZAxis()),
         {pose.Rot().W(), pose.Rot().X(), pose.Rot().Y(), pose.Rot().Z()}});
  }
}

}  // namespace

bool has_gazebo() {
  return true;
}

GazeboWorld read_gazebo_world(const std::string& path) {
  GazeboWorld result;
  sdf::Root root;
  for (const sdf::Error& error : root.Load(path)) result.faults.push_back(error.Message());
  if (!result.faults.empty()) return result;
  const sdf::World& world = *root.WorldByIndex(0);
  result.step = world.PhysicsDefault()->MaxStepSize();

  for (auto plugin = world.Element()->FindElement("plugin"); plugin;
       plugin = plugin->GetNextElement("plugin")) {
    result.systems.push_back(plugin->GetAttribute("name")->GetAsString());
  }
  for (auto value = world.Element()->GetElement("spherical_coordinates")->GetFirstElement(); value;
       value = value->GetNextElement()) {
    result.spherical_coordinates[value->GetName()] = value->GetValue()->GetAsString();
  }
  for (std::uint64_t i = 0; i < world.FrameCount(); ++i) {
    const sdf::Frame& frame = *world.FrameByIndex(i);
    result.frames[frame.Name()] = xyz_of(frame.RawPose().Pos());
    if (const auto name = frame.Element()->GetAttribute("spokecity:name")) {
      result.city_names.push_back(name->GetAsString());
    }
  }
  for (std::uint64_t i = 0; i < world.LightCount(); ++i) {
    if (world.LightByIndex(i)->Type() == sdf::LightType::DIRECTIONAL) ++result.directional_lights;
  }
  for (std::uint64_t i = 0; i < world.ModelCount(); ++i) {
    const sdf::Model& model = *world.ModelByIndex(i);
    if (!model.Static()) result.faults.push_back(model.Name() + " would fall");
    const sdf::Link& link = *model.LinkByIndex(0);
    const Pose3d pose = model.RawPose() * link.RawPose();
    for (std::uint64_t j = 0; j < link.VisualCount(); ++j) {
      result.visuals.push_back(shape_of(*link.VisualByIndex(j), pose, result));
    }
    for (std::uint64_t j = 0; j < link.CollisionCount(); ++j) {
      result.collisions.push_back(shape_of(*link.CollisionByIndex(j), pose, result));
    }
  }
  for (std::uint64_t i = 0; i < world.ActorCount(); ++i) read_actor(*world.ActorByIndex(i), result);
  return result;
}

std::vector<GazeboWaypoint> animate_in_gazebo(const std::vector<GazeboWaypoint>& waypoints,
                                              const std::vector<double>& times) {
  using ignition::math::Vector3d;
  const auto vector_of = [](const Xyz& v) { return Vector3d(v[0], v[1], v[2]); };
  ignition::common::PoseAnimation animation("track", waypoints.back().time, false);
  for (const GazeboWaypoint& waypoint : waypoints) {
    const auto& [w, x, y, z] = waypoint.wxyz;
    // Gazebo keeps whole milliseconds.
    auto* key = animation.CreateKeyFrame(static_cast<int>(waypoint.time * 1000) / 1000.0);
    key->Translation(vector_of(waypoint.position));
    key->Rotation(ignition::math::Quaterniond(w, x, y, z));
  }
  std::vector<GazeboWaypoint> shown;
  shown.reserve(times.size());
  for (const double time : times) {
    ignition::common::PoseKeyFrame key(time);
    animation.Time(time);
    animation.InterpolatedKeyFrame(key);
    shown.push_back({time, xyz_of(key.Translation()), xyz_of(key.Rotation().XAxis()),
                     xyz_of(key.Rotation().ZAxis())});
  }
  return shown;
}

}  // namespace spokecity
