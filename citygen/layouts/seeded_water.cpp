#include "citygen/layouts/seeded_water.h"

#include <algorithm>

#include "citygen/geometry/ground_frame.h"
#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// A line in a frame from x = -reach to reach, wandering up to about `sway` from y = `level`.
Polyline wandering_line(const GroundFrame& frame, double reach, double level, double sway,
                        double wavelength, std::uint64_t seed) {
  const int steps = static_cast<int>(reach / 12);
  Polyline line;
  line.reserve(steps + 3);
  for (int step = 0; step <= steps; ++step) {
    const double x = reach * (2.0 * step / steps - 1);
    const double wander = gradient_noise(seed, x / wavelength + 0.3, 0.4) +
                          0.3 * gradient_noise(seed + 1, 2.3 * x / wavelength, 0.6);
    line.push_back(frame.to_world(Vec2(x, level + sway * wander)));
  }
  return line;
}

}  // namespace

Vec2 seaward_direction(const Terrain& terrain, const CityOptions& options) {
  Vec2 rise(0, 0);
  for (int row = -5; row <= 5; ++row) {
    for (int column = -5; column <= 5; ++column) {
      const Vec2 place(column / 10.0, row / 10.0);
      rise += place * terrain.height_at(options.center + place.cwiseProduct(options.size));
    }
  }
  if (rise.norm() > 1e-3) return -rise.normalized();
  return rotation_vector(Random(options.seed, "seaward").uniform(0, 2 * pi));
}

std::vector<Water> coast_and_river(const Terrain& terrain, const CityOptions& options) {
  Random random(options.seed, "water");
  const Vec2 seaward = seaward_direction(terrain, options);
  const double reach = terrain.bounds().diagonal().norm();
  const double scale = std::min(options.size.minCoeff(), 3000.0);
  const auto half_extent = [&](const Vec2& way) {
    return way.cwiseProduct(options.size).norm() / 2;
  };

  Polygons sea;
  if (options.water_used() == WaterChoice::both || options.water_used() == WaterChoice::coast) {
    const GroundFrame frame{options.center, -left_of(seaward)};
    Ring ring = wandering_line(frame, reach, 0.72 * half_extent(seaward), 0.13 * scale,
                               0.45 * scale, random.next());
    ring.insert(ring.end(),
                {frame.to_world(Vec2(reach, reach)), frame.to_world(Vec2(-reach, reach))});
    sea = {{ring}};
  }
  Polygons river;
  if (options.water_used() == WaterChoice::both || options.water_used() == WaterChoice::river) {
    // Choose the candidate course over the lowest ground, which needs the least excavation.
    Polyline lowest;
    double least = INFINITY;
    for (const double share : {-0.5, -0.35, -0.2, 0.2, 0.35, 0.5}) {
      Polyline course =
          wandering_line({options.center, seaward}, reach, share * half_extent(left_of(seaward)),
                         0.13 * scale, 0.4 * scale, random.next());
      double sum = 0;
      for (const Vec2& point : course) sum += terrain.height_at(point);
      if (sum >= least) continue;
      least = sum;
      lowest = std::move(course);
    }
    river = difference_of(buffered_line(lowest, std::max(0.016 * scale, 8.0)), sea);
  }

  std::vector<Water> water;
  for (const Polygons& body : {sea, river}) {
    for (const Polygon& piece : intersection_of(body, {{corners_of(terrain.bounds())}})) {
      if (area_of(piece) > 100) water.push_back({.outline = rounded_polygon(piece)});
    }
  }
  return water;
}

}  // namespace spokecity
