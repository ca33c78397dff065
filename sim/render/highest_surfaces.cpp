#include "sim/render/highest_surfaces.h"

#include <tbb/parallel_for.h>

#include "sim/render/tracing.h"

namespace spokecity {
namespace {

/// The cells are a metre wide until there would be more than this many.
constexpr double most_skyline_cells = 12e6;

/// All but what hides much of the sky.
constexpr std::uint32_t slight_classes = [] {
  using enum SemanticClass;
  std::uint32_t bits = ~0U;
  for (const SemanticClass broad :
       {ground, road, pavement, building, tree, water, wall, bridge, hedge})
    bits &= ~(1U << static_cast<int>(broad));
  return bits;
}();

}  // namespace

Grid highest_surfaces(const RenderScene::State& scene, const Box2& built_area) {
  const Box2 area = grown(built_area, 64).translate(-plan_of(scene.origin));
  const double spacing = std::max(1.0, std::sqrt(area.volume() / most_skyline_cells));
  const auto cells = [spacing](double length) {
    return 16 * std::max(2, static_cast<int>(std::ceil(length / spacing / 16)));
  };
  Grid tops(area.min(), spacing, cells(area.sizes().x()), cells(area.sizes().y()));
  if (scene.centred.empty()) return tops;

  // From so far off, every model is at its coarsest.
  kernel::SceneTables tables = scene.tables;
  tables.onlooker = {{0, 0, 1e7F}, 1, slight_classes};
  const float start = std::ceil(tables.upper[2]) + 64;
  const float reach = start - tables.lower[2] + 1;
  constexpr int side = kernel::packet_side;
  const kernel::Kernels& kernels = fastest_kernels();
  tbb::parallel_for(0, tops.rows, batch_side, [&](int band) {
    ForBatch<kernel::Packet> packets;
    for (int first = 0; first < tops.columns; first += batch_side) {
      const auto corners = PacketCorners::of_batch(first, band, tops.columns, tops.rows);
      const auto for_each_cell = [&](auto visit) {
        for (std::size_t i = 0; i < corners.size(); ++i) {
          for (int lane = 0; lane < kernel::packet_size; ++lane)
            visit(packets[i].rays, lane, corners[i][0] + lane % side, corners[i][1] + lane / side);
        }
      };
      for_each_cell([&](kernel::Rays& rays, int lane, int column, int row) {
        start_ray(rays, lane, at_height(tops.center(column, row), start), {0, 0, -1}, reach);
      });
      kernels.intersect(tables, packets.data(), corners.size());
      for_each_cell([&](const kernel::Rays& rays, int lane, int column, int row) {
        tops.at(column, row) = start - rays.far[lane];
      });
    }
  });
  return tops;
}

}  // namespace spokecity
