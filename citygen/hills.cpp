#include "citygen/hills.h"

#include <tbb/parallel_for.h>

#include "world/base/noise.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

struct HillLayer {
  double wavelength;
  double amplitude;
  std::uint64_t seed = 0;
  /// Each layer is turned and shifted, so that the noise's lattice does not show.
  Vec2 axis{1, 0};
  Vec2 shift{0, 0};

  double at(const Vec2& point) const {
    const Vec2 place = Vec2(point.dot(axis), cross(axis, point)) / wavelength + shift;
    return amplitude * gradient_noise(seed, place.x(), place.y());
  }
};

}  // namespace

Terrain hills_terrain(const Box2& city_bounds, std::uint64_t seed) {
  constexpr double mean_height = 150;
  std::array<HillLayer, 4> layers{{{3100, 50}, {1250, 42}, {520, 11}, {210, 2}}};
  Random random(seed, "hills");
  for (HillLayer& layer : layers) {
    layer.seed = random.next();
    layer.axis = rotation_vector(random.uniform(0, 2 * pi));
    layer.shift.x() = random.uniform();
    layer.shift.y() = random.uniform();
  }

  Grid posts = terrain_grid_for(city_bounds);
  tbb::parallel_for(0, posts.rows, [&](int row) {
    for (int column = 0; column < posts.columns; ++column) {
      const Vec2 point = posts.center(column, row);
      const double hills = layers[1].at(point);
      // Valley floors are smooth and hilltops rough, as on eroded land.
      const double roughness = 1 + hills / layers[1].amplitude;
      const double height = mean_height + layers[0].at(point) + hills +
                            roughness * (layers[2].at(point) + layers[3].at(point));
      posts.at(column, row) = static_cast<float>(to_millimetre(height));
    }
  });
  return Terrain(std::move(posts));
}

}  // namespace spokecity
