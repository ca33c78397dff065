#include "sim/render/highest_surfaces.h"

#include <tbb/parallel_for.h>

#include "sim/render/tracing.h"

namespace spokecity {
namespace {

/// The cells are a metre wide until there would be more than this many.
constexpr double most_skyline_cells = 12e6;

using ActiveRays = std::array<std::int32_t, kernel::packet_size>;

/// Casts the rays again from just beyond any wire that they met.
void pass_wires(const RenderScene::State& scene, RTCRayHit16& rays, float reach) {
  alignas(64) ActiveRays on_wire{};
  for (int wires = 0; wires < 8; ++wires) {
    for (int lane = 0; lane < kernel::packet_size; ++lane) {
      const bool met = rays.hit.geomID[lane] != RTC_INVALID_GEOMETRY_ID &&
                       unpacked_label(scene.triangles[rays.hit.primID[lane]].label).semantic ==
                           SemanticClass::wire;
      on_wire[lane] = met ? -1 : 0;
      if (!met) continue;
      rays.ray.tnear[lane] = rays.ray.tfar[lane] + 0.2F;
      rays.ray.tfar[lane] = reach;
      rays.hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
    }
    if (on_wire == ActiveRays{}) return;
    intersect_packet(scene.city.get(), on_wire.data(), rays);
  }
}

}  // namespace

Grid highest_surfaces(const RenderScene::State& scene, const Box2& built_area) {
  const Box2 area = grown(built_area, 64).translate(-plan_of(scene.origin));
  const double spacing = std::max(1.0, std::sqrt(area.volume() / most_skyline_cells));
  const auto cells = [spacing](double length) {
    return 16 * std::max(2, static_cast<int>(std::ceil(length / spacing / 16)));
  };
  Grid tops(area.min(), spacing, cells(area.sizes().x()), cells(area.sizes().y()));
  if (scene.city_triangles == 0) return tops;

  // From so far off, every model is at its coarsest.
  kernel::SceneTables plants = scene.tables;
  plants.onlooker = {{0, 0, 1e7F},
                     1,
                     ~(1U << static_cast<int>(SemanticClass::tree) |
                       1U << static_cast<int>(SemanticClass::hedge))};
  const bool has_models = plants.fixed.count > 0;
  const float start = std::ceil(plants.upper[2]) + (has_models ? 64 : 1);
  const float reach = start - plants.lower[2] + 1;
  constexpr int side = kernel::packet_side;
  tbb::parallel_for(0, tops.rows / side, [&](int band) {
    alignas(64) ActiveRays active{};
    active.fill(-1);
    RTCRayHit16 rays;
    for (int left = 0; left < tops.columns; left += side) {
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        const Vec2 place = tops.center(left + lane % side, band * side + lane / side);
        start_ray(rays, lane, at_height(place, start), -Vec3::UnitZ(), reach);
      }
      intersect_packet(scene.city.get(), active.data(), rays);
      if (has_models) {
        pass_wires(scene, rays, reach);
        fastest_kernels().intersect_models(plants, plants.fixed, 0, active.data(), rays);
      }
      for (int lane = 0; lane < kernel::packet_size; ++lane) {
        tops.at(left + lane % side, band * side + lane / side) =
            std::rint((start - rays.ray.tfar[lane]) * 64) / 64;
      }
    }
  });
  return tops;
}

}  // namespace spokecity
