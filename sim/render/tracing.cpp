#include "sim/render/tracing.h"

namespace spokecity {
namespace {

#if RTC_VERSION_MAJOR == 3

RTCIntersectContext coherent_context() {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  return context;
}

void cast_for_hits(RTCScene scene, const std::int32_t* active, RTCRayHit16& rays) {
  RTCIntersectContext context = coherent_context();
  rtcIntersect16(active, scene, &context, &rays);
}

void cast_for_occlusion(RTCScene scene, const std::int32_t* active, RTCRay16& rays) {
  RTCIntersectContext context = coherent_context();
  rtcOccluded16(active, scene, &context, &rays);
}

#else

void cast_for_hits(RTCScene scene, const std::int32_t* active, RTCRayHit16& rays) {
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
  rtcIntersect16(active, scene, &rays, &arguments);
}

void cast_for_occlusion(RTCScene scene, const std::int32_t* active, RTCRay16& rays) {
  RTCOccludedArguments arguments;
  rtcInitOccludedArguments(&arguments);
  arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
  rtcOccluded16(active, scene, &rays, &arguments);
}

#endif

/// Embree is watertight along shared edges, but where a corner lies on another triangle's edge,
/// rounding can leave a crack. A ray that seems to have found one is cast again from just beside
/// its origin. Only the triangle is taken from that: the depth is still the true ray's.
void mend_leaks(const SceneTracer& tracer, kernel::Packet& packet) {
  constexpr float nudges[3][3] = {{0.9F, 0.4F, 0.2F}, {-0.4F, 0.9F, -0.3F}, {-0.6F, -0.7F, 0.8F}};
  alignas(64) std::int32_t leaked[kernel::packet_size];
  for (const auto& nudge : nudges) {
    if (!tracer.kernels.find_leaks(tracer.tables, packet, leaked)) return;
    RTCRayHit16 again = packet.rays;
    for (int lane = 0; lane < kernel::packet_size; ++lane) {
      again.ray.org_x[lane] += nudge[0] * tracer.scene.crack_width;
      again.ray.org_y[lane] += nudge[1] * tracer.scene.crack_width;
      again.ray.org_z[lane] += nudge[2] * tracer.scene.crack_width;
    }
    intersect_packet(tracer.scene.city.get(), leaked, again);
    packet.rays.hit = again.hit;
    std::ranges::copy(again.ray.tfar, packet.rays.ray.tfar);
  }
}

}  // namespace

void intersect_packet(RTCScene scene, const std::int32_t* active, RTCRayHit16& rays) {
  cast_for_hits(scene, active, rays);
}

void start_ray(RTCRayHit16& rays, int lane, const Vec3& origin, const Vec3& direction,
               float reach) {
  RTCRay16& ray = rays.ray;
  ray.org_x[lane] = origin.x();
  ray.org_y[lane] = origin.y();
  ray.org_z[lane] = origin.z();
  ray.dir_x[lane] = direction.x();
  ray.dir_y[lane] = direction.y();
  ray.dir_z[lane] = direction.z();
  ray.tnear[lane] = 0;
  ray.tfar[lane] = reach;
  ray.time[lane] = 0;
  ray.mask[lane] = ~0U;
  ray.flags[lane] = 0;
  rays.hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
  rays.hit.instID[0][lane] = RTC_INVALID_GEOMETRY_ID;
}

kernel::Eye eye_in(const RenderScene::State& scene, const Eigen::Isometry3d& world_from_camera) {
  const Vec3 position = world_from_camera.translation() - scene.origin;
  kernel::Eye eye{};
  for (int i = 0; i < 3; ++i) {
    eye.position[i] = position[i];
    for (int axis = 0; axis < 3; ++axis) eye.axes[axis][i] = world_from_camera(i, axis);
  }
  return eye;
}

SceneTracer::SceneTracer(const PosedScene& posed, const kernel::Kernels& kernels)
    : scene(*posed.state().scene), kernels(kernels), tables(posed.state().tables) {}

SceneTracer::SceneTracer(const PosedScene& posed, const Lens& lens,
                         const Eigen::Isometry3d& world_from_camera, const kernel::Kernels& kernels)
    : SceneTracer(posed, kernels) {
  std::ranges::copy(eye_in(scene, world_from_camera).position, tables.onlooker.position);
  tables.onlooker.pixel_angle = 1 / std::max(lens.intrinsics().fx, lens.intrinsics().fy);
}

void SceneTracer::trace(kernel::Packet& packet, bool textured) const {
  intersect_packet(scene.city.get(), packet.active, packet.rays);
  mend_leaks(*this, packet);
  if (tables.fixed.count > 0)
    kernels.intersect_models(tables, tables.fixed, 0, packet.active, packet.rays);
  if (tables.moving.count > 0) {
    kernels.intersect_models(tables, tables.moving, tables.fixed.count, packet.active, packet.rays);
  }
  kernels.resolve(tables, textured, packet);
}

void SceneTracer::trace(kernel::Probes& probes) const {
  cast_for_occlusion(scene.city.get(), probes.active, probes.rays);
  for (const kernel::PlacedTables* placed : {&tables.fixed, &tables.moving}) {
    if (placed->count > 0) kernels.occlude_by_models(tables, *placed, probes);
  }
}

}  // namespace spokecity
