#include "citygen/streets/bridges.h"

#include <algorithm>

#include "citygen/geometry/keep_outs.h"
#include "citygen/streets/waterside.h"
#include "world/geometry/millimetres.h"

namespace spokecity {

namespace {

constexpr double parapet_width = 0.4;
constexpr const char* causeway_parapet_texture = "plinth";

}  // namespace

bool is_causeway_parapet(const Wall& wall) {
  return wall.width == parapet_width && wall.texture == causeway_parapet_texture;
}

void build_bridges(World& world) {
  if (world.city.waters.empty()) return;
  const Waterside waterside(world.city.waters);
  KeepOuts carriageways;
  Grid posts = world.terrain.posts();
  std::vector<Polyline> parapets;
  for (const Road& road : world.city.roads) {
    for (const auto& [first, last] : waterside.wet_spans(road)) {
      const Polyline deck =
          stretch_of(road.points, first - wet_sample_step, last + wet_sample_step);
      const double level = world.terrain.height_at(station_at(deck, length_of(deck) / 2).point);
      for (std::size_t i = 1; i < deck.size(); ++i) {
        for_each_post_beside(world.terrain, deck[i - 1], deck[i],
                             half_span_of(road) + std::numbers::sqrt2 * posts.spacing,
                             [&](int column, int row) {
                               float& post = posts.at(column, row);
                               post = std::max(post, static_cast<float>(level + bank_height));
                             });
      }
      for (const double side : {-1, 1}) {
        parapets.push_back(offset_line(deck, side * (half_span_of(road) - parapet_width / 2)));
      }
    }
    carriageways.add_line(road.points, road.width / 2 + 0.8 * road.pavement);
  }
  world.terrain = world.terrain.with_posts(std::move(posts));

  // A parapet stops where it would stand in another road.
  for (const Polyline& parapet : parapets) {
    const double length = length_of(parapet);
    double from = 0;
    for (int metre = 0; metre <= length + 1; ++metre) {
      if (metre <= length && carriageways.is_clear(station_at(parapet, metre).point, 0.3)) continue;
      if (metre - 1 - from > 4) {
        world.city.walls.push_back({0, 0, rounded_points(stretch_of(parapet, from, metre - 1)),
                                    parapet_width, 1.1, causeway_parapet_texture});
      }
      from = metre + 1;
    }
  }
}

}  // namespace spokecity
