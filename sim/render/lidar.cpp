#include "sim/render/lidar.h"

#include <tbb/parallel_for.h>

#include "sim/render/instruction_set.h"
#include "sim/render/tracing.h"
#include "world/base/random.h"

namespace spokecity {

LidarScan scan_lidar(const PosedScene& posed, const Eigen::Isometry3d& world_from_lidar,
                     const LidarOptions& options, std::uint64_t noise_seed,
                     const MovingView* moving) {
  std::vector<Vec2> elevations(options.beams);
  for (int beam = 0; beam < options.beams; ++beam) {
    const double share = options.beams == 1 ? 0.5 : beam / (options.beams - 1.0);
    elevations[beam] = rotation_vector(std::lerp(options.lowest, options.highest, share));
  }
  LidarScan scan{world_from_lidar};
  scan.takes_time = moving != nullptr;
  scan.points.resize(static_cast<std::size_t>(options.beams) * options.steps);
  tbb::parallel_for(0, options.steps, [&](int step) {
    const Vec2 ahead = rotation_vector(2 * pi * step / options.steps);
    const auto beam_direction = [&](int beam) {
      return at_height(ahead * elevations[beam].x(), elevations[beam].y());
    };
    const double delay = moving == nullptr ? 0
                                           : std::lerp(moving->first, moving->last,
                                                       static_cast<double>(step) / options.steps);
    const SceneTracer tracer(moving == nullptr ? posed
                                               : *moving->instants[moving->nearest(delay)].posed);
    const Eigen::Isometry3d placed =
        moving == nullptr ? world_from_lidar : moving->world_from_sensor(delay);
    const Vec3 origin = placed.translation() - tracer.scene.origin;
    Random random(noise_seed, "lidar", step);
    kernel::Packet packet{};
    for (int first = 0; first < options.beams; first += kernel::packet_size) {
      const int count = std::min(kernel::packet_size, options.beams - first);
      std::ranges::fill(packet.rays.active, 0);
      for (int lane = 0; lane < count; ++lane) {
        start_ray(packet.rays, lane, origin, placed.linear() * beam_direction(first + lane),
                  INFINITY);
      }
      tracer.trace({&packet, 1});
      for (int lane = 0; lane < count; ++lane) {
        const bool lost = options.dropout > 0 && random.chance(options.dropout);
        const double range =
            packet.depth[lane] + (options.noise > 0 ? options.noise * random.normal() : 0);
        if (lost || range > options.range || range <= 0) continue;
        const Vec3 direction = beam_direction(first + lane);
        const Vec3 facing(packet.facing[0][lane], packet.facing[1][lane], packet.facing[2][lane]);
        scan.points[static_cast<std::size_t>(step) * options.beams + first + lane] = {
            (direction * range).cast<float>(),
            static_cast<float>(std::abs(facing.dot(placed.linear() * direction))),
            static_cast<std::uint16_t>(first + lane), unpacked_label(packet.label[lane]),
            static_cast<float>(delay)};
      }
    }
  });
  std::erase_if(scan.points,
                [](const LidarPoint& point) { return point.label.semantic == SemanticClass::sky; });
  return scan;
}

}  // namespace spokecity
