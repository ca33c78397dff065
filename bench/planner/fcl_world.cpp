#include "bench/planner/fcl_world.h"

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/narrowphase/collision.h>

#include "world/geometry/convex_pieces.h"
#include "world/solids.h"

namespace spokecity {
namespace {

using FclObject = std::unique_ptr<fcl::CollisionObjectd>;

FclObject fcl_prism(const Ring& ring, double bottom, const TopPlane& top) {
  const Vec2 center = centroid_of(ring);
  fcl::Transform3d pose(Eigen::Translation3d(at_height(center, (bottom + top.at(center)) / 2)));
  const Vec2 width = ring[1] - ring[0];
  const Vec2 depth = ring[2] - ring[1];
  if (ring.size() == 4 && top.gradient.isZero() && std::abs(width.dot(depth)) < 1e-6 &&
      (ring[3] - ring[0] - depth).norm() < 1e-6) {
    pose.rotate(Eigen::AngleAxisd(rotation_of(width), Vec3::UnitZ()));
    return std::make_unique<fcl::CollisionObjectd>(
        std::make_shared<fcl::Boxd>(width.norm(), depth.norm(), top.height - bottom), pose);
  }
  const int count = static_cast<int>(ring.size());
  auto corners = std::make_shared<std::vector<Vec3>>();
  auto faces = std::make_shared<std::vector<int>>();
  for (int i = 0; i < count; ++i) {
    corners->push_back(at_height(ring[i], bottom) - pose.translation());
    corners->push_back(at_height(ring[i], top.at(ring[i])) - pose.translation());
    const int next = (i + 1) % count;
    faces->insert(faces->end(), {4, 2 * i, 2 * next, 2 * next + 1, 2 * i + 1});
  }
  faces->push_back(count);
  for (int i = 0; i < count; ++i) faces->push_back(2 * i + 1);
  faces->push_back(count);
  for (int i = count - 1; i >= 0; --i) faces->push_back(2 * i);
  return std::make_unique<fcl::CollisionObjectd>(
      std::make_shared<fcl::Convexd>(corners, count + 2, faces), pose);
}

struct FclWorld {
  std::vector<FclObject> objects;
  fcl::DynamicAABBTreeCollisionManagerd tree;
  FclObject aircraft;
};

bool note_fcl_contact(fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* touched) {
  fcl::CollisionResultd result;
  fcl::collide(a, b, fcl::CollisionRequestd(), result);
  return *static_cast<bool*>(touched) = result.isCollision();
}

}  // namespace

std::function<bool(const Vec3&)> fcl_state_check(const World& world, const FlightRules& rules,
                                                 double step) {
  const auto scene = std::make_shared<FclWorld>();
  std::vector<fcl::CollisionObjectd*> members;
  for (const Solid& solid : solids_of(world)) {
    // Nothing may be flown under, so each reaches the ground.
    const double bottom = std::min(solid.bottom, world.terrain.height_at(solid.footprint.outer[0]));
    for (const Ring& piece : convex_pieces_of(solid.footprint)) {
      members.push_back(scene->objects.emplace_back(fcl_prism(piece, bottom, solid.top)).get());
    }
  }
  scene->tree.registerObjects(members);
  scene->tree.setup();
  scene->aircraft = std::make_unique<fcl::CollisionObjectd>(
      std::make_shared<fcl::Cylinderd>(std::hypot(rules.clearance, step / 2), 2 * rules.clearance));
  return [scene, &world, rules](const Vec3& point) {
    const double height = point.z() - world.terrain.height_at(plan_of(point));
    if (height < rules.clearance || height > rules.ceiling) return false;
    scene->aircraft->setTranslation(point);
    scene->aircraft->computeAABB();
    bool touched = false;
    scene->tree.collide(scene->aircraft.get(), &touched, note_fcl_contact);
    return !touched;
  };
}

}  // namespace spokecity
