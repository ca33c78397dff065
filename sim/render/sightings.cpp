#include "sim/render/sightings.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include <map>

#include "sim/render/tracing.h"

namespace spokecity {
namespace {

/// Both corners are pixels of the box.
using PixelRange = Eigen::AlignedBox2i;

struct PixelTally {
  PixelRange range;
  int count = 0;

  void add(int x, int y) {
    range.extend(Eigen::Vector2i(x, y));
    ++count;
  }
};

/// A target or a parked vehicle.
struct Sighted {
  const SceneTracer& tracer;
  const kernel::PlacedTables& placed;
  PlacedObject parts;
  Id id;
  Box3 box;  ///< In its first part's axes.
};

/// The pixels whose centres are within the box.
PixelRange pixels_within(const Box2& box) {
  if (box.isEmpty()) return {};
  return {box.min().array().ceil().cast<int>().matrix().eval(),
          box.max().array().floor().cast<int>().matrix().eval()};
}

/// The four sides of the pyramid from the camera through a box at z = 1, facing inwards.
std::array<Vec3, 4> pyramid_sides(const Box2& field) {
  return {Vec3(1, 0, -field.min().x()), Vec3(-1, 0, field.max().x()), Vec3(0, 1, -field.min().y()),
          Vec3(0, -1, field.max().y())};
}

void clip_to_side(const Vec3& side, std::vector<Vec3>& polygon) {
  const auto inside = [&side](const Vec3& point) { return side.dot(point) >= 0; };
  if (std::ranges::all_of(polygon, inside)) return;
  std::vector<Vec3> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec3& a = polygon[i];
    const Vec3& b = polygon[(i + 1) % polygon.size()];
    if (inside(a)) kept.push_back(a);
    if (inside(a) != inside(b)) kept.emplace_back(a + (b - a) * (side.dot(a) / side.dot(a - b)));
  }
  polygon = std::move(kept);
}

/// The bounds in pixels of a whole model. One that passes beside the camera has none, so it is cut
/// off an image's width and height beyond the image.
Box2 projected_model(const Sighted& object, const Lens& lens, const CameraView& view) {
  const RenderScene::State& scene = object.tracer.scene;
  const Eigen::Isometry3d camera_from_scene =
      view.world_from_camera.inverse() * Eigen::Translation3d(scene.origin);
  const Box2& field = lens.field();
  const auto sides = pyramid_sides({field.min() - field.sizes(), field.max() + field.sizes()});
  Box2 bounds;
  std::vector<Vec3> polygon;
  for (const kernel::PlacedModel& part :
       std::span(object.placed.models + object.parts.first, object.parts.count)) {
    const Eigen::AffineCompact3d camera_from_part = camera_from_scene * scene_from_placed(part);
    const StoredModel& model = scene.store.models[part.model];
    for (std::uint32_t i = 0; i < model.triangle_count; ++i) {
      polygon.clear();
      for (const std::uint32_t corner :
           scene.triangles[scene.centred.size() + model.first_triangle + i].corners) {
        const Eigen::Map<const Eigen::Vector3f> position(scene.vertices[corner].position);
        polygon.emplace_back(camera_from_part * position.cast<double>());
      }
      const bool wide = lens.intrinsics().is_wide();
      for (const Vec3& side : std::span(sides).first(wide ? 0 : sides.size()))
        clip_to_side(side, polygon);
      for (const Vec3& point : polygon) {
        if (wide ? lens.true_pixel_of(point).has_value() : point.z() > 1e-9)
          bounds.extend(lens.pixel_of(point));
      }
    }
  }
  return bounds;
}

/// Bounds in pixels that hold a ball, through a wide lens; nothing if they may be anywhere.
std::optional<Box2> ball_through_wide_lens(const Vec3& center, double radius, const Lens& lens) {
  if (center.norm() < 1.5 * radius) return std::nullopt;
  const Vec3 axis = center.normalized();
  const double sine = 1.1 * radius / center.norm();
  const Vec3 first = axis.unitOrthogonal();
  Box2 bounds;
  int beyond = 0;
  constexpr int steps = 24;
  for (int step = 0; step < steps; ++step) {
    const Vec2 out = sine * rotation_vector(2 * pi * step / steps);
    const auto pixel = lens.true_pixel_of(axis * std::sqrt(1 - sine * sine) + first * out.x() +
                                          axis.cross(first) * out.y());
    if (pixel) bounds.extend(*pixel);
    if (!pixel) ++beyond;
  }
  // One that lies across a panorama's seam, or round its pole, reaches the image's edges.
  const bool split = bounds.sizes().x() > lens.intrinsics().width / 2.0;
  if (split || (beyond > 0 && beyond < steps)) return std::nullopt;
  return bounds;
}

/// Pixels that hold all of the target that is within the image, and usually few more.
PixelRange pixels_to_search(const Box3& body_box, const Lens& lens,
                            const Eigen::AffineCompact3d& camera_from_body) {
  const Intrinsics& intrinsics = lens.intrinsics();
  const Box2 image(Vec2(0, 0), Vec2(intrinsics.width - 1, intrinsics.height - 1));
  if (intrinsics.is_wide()) {
    const double radius =
        (camera_from_body.linear().colwise().norm().transpose().cwiseProduct(body_box.sizes()))
            .norm() /
        2;
    const auto ball = ball_through_wide_lens(camera_from_body * body_box.center(), radius, lens);
    return pixels_within(ball ? grown(*ball, 1).intersection(image) : image);
  }
  std::array<Vec3, 8> corners;
  for (int i = 0; i < 8; ++i) {
    corners[i] = camera_from_body * body_box.corner(static_cast<Box3::CornerType>(i));
  }
  for (const Vec3& side : pyramid_sides(lens.field())) {
    const auto outside = [&side](const Vec3& corner) { return side.dot(corner) < 0; };
    if (std::ranges::all_of(corners, outside)) return {};
  }
  Box2 bounds;
  for (const Vec3& corner : corners) {
    if (corner.z() < 1e-3) return pixels_within(image);
    bounds.extend(lens.pixel_of(corner));
  }
  // A distorting lens bends the box's edges outwards, the more so the longer they are.
  const double bend = intrinsics.distorted() ? bounds.sizes().maxCoeff() / 4 : 0;
  return pixels_within(grown(bounds, 1 + bend).intersection(image));
}

/// The pixels where the target lies behind what the view shows.
PixelTally hidden_pixels(const Sighted& object, const Lens& lens, const CameraView& view,
                         const PixelRange& search) {
  const WideTree tree = tree_of_one(object.parts);
  kernel::SceneTables alone = object.tracer.tables;
  alone.fixed = {tree.data(), object.placed.models};
  alone.moving = {};
  const Vec3 eye = view.world_from_camera.translation() - object.tracer.scene.origin;
  constexpr int side = kernel::packet_side;
  PixelTally hidden;
  kernel::Packet packet{};
  kernel::Rays& rays = packet.rays;
  for (int top = search.min().y(); top <= search.max().y(); top += side) {
    for (int left = search.min().x(); left <= search.max().x(); left += side) {
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        const int x = left + lane % side;
        const int y = top + lane / side;
        const std::size_t pixel = static_cast<std::size_t>(y) * view.color.width + x;
        const bool shows_other = search.contains(Eigen::Vector2i(x, y)) &&
                                 view.instance[pixel] != object.id && view.depth[pixel] > 0;
        rays.active[lane] = 0;
        if (!shows_other) continue;
        start_ray(rays, lane, eye, view.world_from_camera.linear() * lens.ray(x, y), INFINITY);
        rays.near[lane] = view.depth[pixel];
      }
      object.tracer.kernels.intersect(alone, &packet, 1);
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        if (packet.hits.triangle[lane] >= 0) hidden.add(left + lane % side, top + lane / side);
      }
    }
  }
  return hidden;
}

/// Completes a sighting that has its kind, pose and box.
TargetSighting sight_object(TargetSighting sighting, const Sighted& object, const Lens& lens,
                            const CameraView& view, const PixelTally& visible) {
  const Eigen::AffineCompact3d camera_from_body =
      view.world_from_camera.inverse() * Eigen::Translation3d(object.tracer.scene.origin) *
      scene_from_placed(object.placed.models[object.parts.first]);
  const PixelRange search = pixels_to_search(object.box, lens, camera_from_body);
  const PixelTally hidden =
      search.isEmpty() ? PixelTally{} : hidden_pixels(object, lens, view, search);
  if (visible.count + hidden.count == 0) return sighting;

  if (visible.count > 0) sighting.visible_box = pixel_box_of(visible.range);
  sighting.visible_pixels = visible.count;
  sighting.visible_fraction = static_cast<double>(visible.count) / (visible.count + hidden.count);

  PixelRange full = visible.range.merged(hidden.range);
  const PixelRange image(Eigen::Vector2i(0, 0),
                         Eigen::Vector2i(view.color.width - 1, view.color.height - 1));
  const bool near_edge =
      search.min().minCoeff() <= 0 || (image.max() - search.max()).minCoeff() <= 0;
  if (near_edge && lens.intrinsics().model != LensModel::equirectangular) {
    const PixelRange whole = pixels_within(projected_model(object, lens, view));
    if (!whole.isEmpty() && !image.contains(whole)) full.extend(whole);
  }
  sighting.full_box = pixel_box_of(full);
  const PixelBox inside = pixel_box_of(full.intersection(image));
  sighting.truncation = 1 - static_cast<double>(inside.width) * inside.height /
                                sighting.full_box->width / sighting.full_box->height;
  return sighting;
}

/// The nearest rigid pose, and the box at its true size.
TargetSighting parked_vehicle(const kernel::PlacedModel& placed, const RenderScene::State& scene) {
  const Eigen::AffineCompact3d scene_from_model = scene_from_placed(placed);
  const Eigen::Matrix3d axes = scene_from_model.linear();
  const Vec3 forward = axes.col(0).normalized();
  const Vec3 up = axes.col(0).cross(axes.col(1)).normalized();
  Eigen::Isometry3d world_from_vehicle(
      Eigen::Translation3d(scene_from_model.translation() + scene.origin));
  world_from_vehicle.linear() << forward, up.cross(forward), up;

  TargetSighting sighting{.pose = pose_of(world_from_vehicle)};
  while (class_of(sighting.kind) != unpacked_label(placed.label).semantic) {
    sighting.kind = static_cast<TargetKind>(static_cast<int>(sighting.kind) + 1);
  }
  const Box3& box = scene.store.models[placed.model].box;
  const Vec3 scale = axes.colwise().norm();
  sighting.body_box = {box.min().cwiseProduct(scale), box.max().cwiseProduct(scale)};
  return sighting;
}

}  // namespace

std::vector<TargetSighting> sight_targets(const PosedScene& posed, const Lens& lens,
                                          const CameraView& view) {
  const std::size_t count = posed.state().poses.size();
  if (count == 0) return {};
  std::vector<PixelTally> visible(count);
  const Id* id = view.instance.data();
  for (int y = 0; y < view.color.height; ++y) {
    for (int x = 0; x < view.color.width; ++x, ++id) {
      if (const auto target = target_index_of(*id)) visible[*target].add(x, y);
    }
  }
  const SceneTracer tracer(posed, lens, view.world_from_camera);
  std::vector<TargetSighting> sightings(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
    const TargetShape& shape = tracer.scene.shapes[tracer.scene.shape_of_target[i]];
    const Sighted target{tracer, tracer.tables.moving, posed.state().targets[i], target_instance(i),
                         shape.box};
    sightings[i] = sight_object({shape.kind, posed.state().poses[i], shape.box}, target, lens, view,
                                visible[i]);
  });
  return sightings;
}

std::vector<ParkedSighting> sight_parked(const PosedScene& posed, const Lens& lens,
                                         const CameraView& view) {
  const SceneTracer tracer(posed, lens, view.world_from_camera);
  if (tracer.scene.parked.empty()) return {};
  std::map<Id, PixelTally> visible;
  for (int y = 0; y < view.color.height; ++y) {
    for (int x = 0; x < view.color.width; ++x) {
      const Id id = view.instance[static_cast<std::size_t>(y) * view.color.width + x];
      if (id <= greatest_id &&
          is_vehicle_class(static_cast<SemanticClass>(*view.semantic.pixel(x, y)))) {
        visible[id].add(x, y);
      }
    }
  }
  std::vector<ParkedSighting> sightings;
  sightings.reserve(visible.size());
  for (const auto& seen : visible) sightings.push_back({seen.first});
  tbb::parallel_for_each(sightings, [&](ParkedSighting& parked) {
    const PlacedObject parts = tracer.scene.parked.at(parked.id);
    const kernel::PlacedModel& placed = tracer.tables.fixed.models[parts.first];
    const Sighted vehicle{tracer, tracer.tables.fixed, parts, parked.id,
                          tracer.scene.store.models[placed.model].box};
    parked.sighting = sight_object(parked_vehicle(placed, tracer.scene), vehicle, lens, view,
                                   visible.at(parked.id));
  });
  return sightings;
}

}  // namespace spokecity
