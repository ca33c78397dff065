#include "citygen/hills.h"

#include <tbb/parallel_for.h>

#include "world/base/noise.h"
#include "world/base/random.h"
#include "world/base/smooth_step.h"
#include "world/far_ground.h"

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

template <std::size_t Count>
void scatter_hill_layers(std::array<HillLayer, Count>& layers, Random random) {
  for (HillLayer& layer : layers) {
    layer.seed = random.next();
    layer.axis = rotation_vector(random.uniform(0, 2 * pi));
    layer.shift.x() = random.uniform();
    layer.shift.y() = random.uniform();
  }
}

class RollingHills {
 public:
  explicit RollingHills(std::uint64_t seed) { scatter_hill_layers(layers_, Random(seed, "hills")); }

  double at(const Vec2& point) const {
    constexpr double mean_height = 150;
    const double hills = layers_[1].at(point);
    // Valley floors are smooth and hilltops rough, as on eroded land.
    const double roughness = 1 + hills / layers_[1].amplitude;
    return mean_height + layers_[0].at(point) + hills +
           roughness * (layers_[2].at(point) + layers_[3].at(point));
  }

 private:
  std::array<HillLayer, 4> layers_{{{3100, 50}, {1250, 42}, {520, 11}, {210, 2}}};
};

/// Ridged multifractal ranges on some sides, and downs between them.
class MountainRanges {
 public:
  explicit MountainRanges(std::uint64_t seed) {
    scatter_hill_layers(shapes_, Random(seed, "ranges"));
    scatter_hill_layers(ridges_, Random(seed, "ridges"));
  }

  /// What they add to the hills, `beyond` metres outside the city's own ground.
  double at(const Vec2& point, double beyond) const {
    if (beyond == 0) return 0;
    const double range = smooth_step(-0.3, 0.3, shapes_[0].at(point));
    const double rise = smooth_step(0, 7500 - 2500 * range, beyond);
    const Vec2 bent = point + Vec2(shapes_[1].at(point), shapes_[2].at(point));
    double height = 0;
    double weight = 1;
    for (const HillLayer& layer : ridges_) {
      // A crest lies where the noise is 0. Spurs grow on high ground, and leave valleys smooth.
      const double crest =
          std::max(1.03 - 1.5 * std::hypot(layer.at(bent) / layer.amplitude, 0.02), 0.0);
      height += layer.amplitude * weight * crest * crest;
      weight = std::min(weight * (0.3 + 1.3 * crest * crest), 1.0);
    }
    return rise * (0.2 + 0.8 * range) * height;
  }

 private:
  std::array<HillLayer, 3> shapes_{{{13'000, 1}, {4300, 800}, {4300, 800}}};
  std::array<HillLayer, 5> ridges_{{{9000, 680}, {3900, 330}, {1700, 135}, {760, 52}, {340, 18}}};
};

template <typename Height>
void set_posts_in_parallel(Grid& posts, Height height) {
  tbb::parallel_for(0, posts.rows, [&](int row) {
    for (int column = 0; column < posts.columns; ++column) {
      posts.at(column, row) = static_cast<float>(height(posts.center(column, row)));
    }
  });
}

}  // namespace

Terrain hills_terrain(const Box2& city_bounds, std::uint64_t seed) {
  const RollingHills hills(seed);
  Grid posts = terrain_grid_for(city_bounds);
  set_posts_in_parallel(posts, [&](const Vec2& point) { return to_millimetre(hills.at(point)); });

  const MountainRanges mountains(seed);
  const Box2 lowland = post_bounds(posts);
  FarGround far_ground{far_rings_for(posts)};
  for (Grid& ring : far_ground.rings) {
    set_posts_in_parallel(ring, [&](const Vec2& point) {
      return to_far_height(hills.at(point) + mountains.at(point, lowland.exteriorDistance(point)));
    });
  }
  far_ground.known = post_bounds(far_ground.rings.back());
  return {std::move(posts), std::move(far_ground)};
}

}  // namespace spokecity
