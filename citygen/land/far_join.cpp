#include "citygen/land/far_join.h"

#include <algorithm>

#include "citygen/geometry/polygon_lookup.h"
#include "citygen/streets/waterside.h"
#include "world/base/noise.h"
#include "world/base/smooth_step.h"
#include "world/far_ground.h"

namespace spokecity {
namespace {

/// A run of posts along the terrain's edge that lie under water.
struct WetEdge {
  double bearing = 0;     ///< The rotation to its middle, from the terrain's.
  double half_angle = 0;  ///< That it spans from there.
  bool is_sea = false;
  float level = 0;
};

/// Counter-clockwise from the south-west.
std::vector<Vec2> edge_posts_of(const Terrain& terrain) {
  std::vector<Vec2> posts;
  for_each_edge(corners_of(terrain.bounds()), [&](const Vec2& a, const Vec2& b) {
    const auto steps = static_cast<int>(std::lround((b - a).norm() / terrain.posts().spacing));
    for (int step = 0; step < steps; ++step) posts.emplace_back(a + (b - a) * step / steps);
  });
  return posts;
}

/// Those that are new: the far ground has the rest already.
std::vector<WetEdge> dug_wet_edges(const World& world, const Terrain& untouched) {
  constexpr double widest_river = 200;
  const Terrain& terrain = world.terrain;
  PolygonLookup waters;
  for (const Water& water : world.city.waters) waters.add(water.outline);
  const auto is_wet = [&, inside = grown(terrain.bounds(), -0.5)](const Vec2& post) {
    return waters.holds(nearest_in(inside, post)) &&
           std::abs(terrain.height_at(post) - untouched.height_at(post)) > 1e-3;
  };
  std::vector<Vec2> posts = edge_posts_of(terrain);
  std::ranges::rotate(posts, std::ranges::find_if_not(posts, is_wet));
  const Vec2 middle = terrain.bounds().center();
  std::vector<WetEdge> edges;
  for (auto first = std::ranges::find_if(posts, is_wet); first != posts.end();) {
    const auto end = std::find_if_not(first, posts.end(), is_wet);
    const double from = rotation_of(*first - middle);
    const double span = std::fmod(rotation_of(end[-1] - middle) - from + 2 * pi, 2 * pi);
    edges.push_back({from + span / 2, span / 2,
                     static_cast<double>(end - first) * terrain.posts().spacing > widest_river,
                     static_cast<float>(terrain.height_at(first[(end - first) / 2]))});
    first = std::find_if(end, posts.end(), is_wet);
  }
  return edges;
}

/// The height of far ground once the water of an edge runs on through it.
double beside_far_water(const WetEdge& edge, const Box2& bounds, const Vec2& point, double height) {
  const double beyond = bounds.exteriorDistance(point);
  const Vec2 outward = point - bounds.center();
  const double wave = edge.is_sea ? 3500 : 1300;
  const double sway = std::min(0.5 * beyond, 0.5 * wave + 0.1 * beyond) *
                      fractal_noise(7, point.x() / wave, point.y() / wave, edge.is_sea ? 4 : 2);
  const double turn = wrap_angle(rotation_of(outward) - edge.bearing + sway / outward.norm());
  double inland = (std::abs(turn) - edge.half_angle) * outward.norm();
  // A river needs a cell or two to show, and cells widen outwards.
  if (!edge.is_sea) inland += 0.6 * std::max(beyond - 2200, 0.0) - 12 - 0.035 * beyond;
  if (inland <= 0) return edge.level;
  const double bank = edge.level + bank_height;
  const double valley = 500 + (edge.is_sea ? 0.3 : 0.15) * std::min(beyond, 8000.0);
  return std::lerp(bank, height, smooth_step(0, valley, inland));
}

/// Calls `visit(point, height)` for each post of the rings that the terrain's own do not hide.
template <typename Visit>
void for_each_far_post(FarGround& ground, const Box2& bounds, Visit visit) {
  for (Grid& ring : ground.rings) {
    const Box2 hidden = grown(bounds, -ring.spacing);
    for (int row = 0; row < ring.rows; ++row) {
      for (int column = 0; column < ring.columns; ++column) {
        const Vec2 point = ring.center(column, row);
        if (!hidden.contains(point)) visit(point, ring.at(column, row));
      }
    }
  }
}

}  // namespace

void join_far_ground(World& world, const Terrain& untouched, EdgeWater water) {
  const Terrain& reshaped = world.terrain;
  const Box2 bounds = reshaped.bounds();
  FarGround ground = untouched.far_ground();
  const std::vector<WetEdge> edges =
      water == EdgeWater::flows_on ? dug_wet_edges(world, untouched) : std::vector<WetEdge>();
  if (ground.rings.empty() && !edges.empty()) {
    ground.rings = far_rings_for(reshaped.posts());
    for_each_far_post(ground, bounds, [&](const Vec2& point, float& height) {
      height = static_cast<float>(untouched.height_at(point));
    });
  }
  const auto is_water = [&](float height) {
    return std::ranges::find(ground.water_levels, height) != ground.water_levels.end();
  };
  for (const WetEdge& edge : edges) {
    if (!is_water(edge.level)) ground.water_levels.push_back(edge.level);
  }
  const auto shaped = [&](const Vec2& point, double height) {
    for (const WetEdge& edge : edges) {
      const double dug = beside_far_water(edge, bounds, point, height);
      if (dug == edge.level || !is_water(static_cast<float>(height))) height = dug;
    }
    return height;
  };
  for_each_far_post(ground, bounds, [&](const Vec2& point, float& height) {
    constexpr double bending_reach = 700;
    double bent = shaped(point, height);
    const double share = 1 - smooth_step(0, bending_reach, bounds.exteriorDistance(point));
    if (share > 0 && !is_water(static_cast<float>(bent))) {
      // The misfit is averaged ever more widely, or it would leave streaks.
      const double spread = 0.25 * bounds.exteriorDistance(point);
      for (int step = -2; step <= 2; ++step) {
        const Vec2 edge = nearest_in(bounds, point + Vec2::Constant(step * spread));
        bent += share / 5 * (reshaped.height_at(edge) - shaped(edge, untouched.height_at(edge)));
      }
    }
    const auto stored = static_cast<float>(bent);
    if (stored != height) height = is_water(stored) ? stored : to_far_height(bent);
  });
  world.terrain = Terrain(reshaped.posts(), std::move(ground));
}

}  // namespace spokecity
