#include <algorithm>
#include <map>

#include "citygen/detail/bridge_plans.h"
#include "world/decks.h"

namespace spokecity {
namespace {

constexpr double headroom_over_water = 4.4;

/// However close the junctions are, this much of a bridge has its headroom.
constexpr double narrowest_channel = 12;

/// Where a road's centre line is over water.
struct WaterCrossing {
  std::size_t road;
  double from;
  double to;
};

using PostPlace = std::pair<int, int>;

/// Finds the posts in the water that were raised for a wet span, with the water's level there.
void find_causeway_posts(const Road& road, double first, double last, const Terrain& terrain,
                         const Waterside& waterside, std::map<PostPlace, float>& levels) {
  const Grid& posts = terrain.posts();
  const double diagonal = std::numbers::sqrt2 * posts.spacing;
  const Polyline line = stretch_of(road.points, first - wet_sample_step, last + wet_sample_step);
  const double raised = terrain.height_at(station_at(line, length_of(line) / 2).point);
  for (std::size_t i = 1; i < line.size(); ++i) {
    for_each_post_beside(terrain, line[i - 1], line[i], half_span_of(road) + diagonal,
                         [&](int column, int row) {
                           if (std::abs(posts.at(column, row) - raised) > 0.5 ||
                               waterside.is_dry(posts.center(column, row), diagonal)) {
                             return;
                           }
                           levels[{column, row}] = static_cast<float>(raised - bank_height);
                         });
  }
}

/// Each post sinks to the level of the water round it, which on a river falls from side to side.
Terrain without_causeways(const Terrain& terrain, const std::map<PostPlace, float>& levels,
                          const Waterside& waterside) {
  Grid posts = terrain.posts();
  std::vector<std::pair<PostPlace, std::vector<PostPlace>>> neighbours;
  neighbours.reserve(levels.size());
  for (const auto& [place, level] : levels) {
    posts.at(place.first, place.second) = level;
    auto& wet = neighbours.emplace_back(place, std::vector<PostPlace>()).second;
    for (const auto& [east, north] : {PostPlace{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      const PostPlace next{place.first + east, place.second + north};
      const Vec2 point = posts.center(next.first, next.second);
      if (levels.contains(next) || (terrain.bounds().contains(point) && !waterside.is_dry(point))) {
        wet.push_back(next);
      }
    }
  }
  for (int round = 0; round < 40; ++round) {
    for (const auto& [place, wet] : neighbours) {
      if (wet.empty()) continue;
      double sum = 0;
      for (const auto& [column, row] : wet) sum += posts.at(column, row);
      posts.at(place.first, place.second) =
          std::min(static_cast<float>(sum / static_cast<double>(wet.size())),
                   terrain.posts().at(place.first, place.second));
    }
  }
  return terrain.with_posts(std::move(posts));
}

/// The stretch of road round a distance that lies between junctions. It is endless on a side where
/// the road runs straight on into another.
std::pair<double, double> room_for_ramps(const std::vector<Road>& roads,
                                         const StreetNetwork& network, std::size_t road,
                                         double distance) {
  constexpr double spare = 0.5;
  std::pair<double, double> room{-INFINITY, INFINITY};
  for (const Street& street : std::ranges::equal_range(network.streets, road, {}, &Street::road)) {
    for (const int side : {0, 1}) {
      const StreetEnd& end = street.ends[side];
      const auto driven = std::ranges::count_if(network.nodes[end.node].arms, [&](const auto& arm) {
        return roads[network.streets[arm.street].road].type != RoadType::path;
      });
      if (driven == 2 && end.setback == 0) continue;
      if (side == 0 && street.start <= distance) {
        room.first = street.start + junction_length(end) + spare;
      } else if (side == 1 && street.start + street.length > distance) {
        room.second =
            std::min(room.second, street.start + street.length - junction_length(end) - spare);
      }
    }
  }
  return room;
}

/// Level over all the water if the ramps fit. Otherwise they steepen, then begin over the water,
/// and at last run on through the junctions, which rise with them.
RaisedSpan span_over(const WaterCrossing& crossing, const World& world,
                     const StreetNetwork& network) {
  const Road& road = world.city.roads[crossing.road];
  const auto ground_at = [&](double distance) {
    return world.terrain.height_at(station_at(road.points, distance).point);
  };
  const double middle = (crossing.from + crossing.to) / 2;
  const Station mid = station_at(road.points, middle);
  const Vec2 side = left_of(mid.direction) * deck_half_width_of(road);
  const double water = std::min(world.terrain.range_along(mid.point - side, mid.point + side).high,
                                ground_at(middle) + 1);
  RaisedSpan span{crossing.road, crossing.from, crossing.to,
                  water + headroom_over_water + deck_depth_of(road)};
  const auto [first, last] = room_for_ramps(world.city.roads, network, crossing.road, middle);
  const double climb = std::max(span.elevation - ground_at(first), 0.0);
  const double descent = std::max(span.elevation - ground_at(last), 0.0);
  span.grade = std::clamp(
      std::max(climb / std::max(span.from - first, 1.0), descent / std::max(last - span.to, 1.0)),
      gentlest_ramp, steepest_ramp);
  const double channel = std::min(narrowest_channel, crossing.to - crossing.from);
  span.from = std::max(span.from, first + climb / span.grade);
  span.to = std::min(span.to, last - descent / span.grade);
  if (span.to - span.from < channel - 1e-6) {
    // Towards the side that has the more room.
    const double centre = std::clamp((span.from + span.to) / 2, crossing.from + channel / 2 - 1e-6,
                                     crossing.to - channel / 2 + 1e-6);
    span.from = centre - channel / 2;
    span.to = centre + channel / 2;
  }
  return span;
}

}  // namespace

std::vector<RaisedSpan> span_waters(World& world, const StreetNetwork& network,
                                    const Waterside& waterside) {
  std::vector<WaterCrossing> crossings;
  std::map<PostPlace, float> levels;
  for (std::size_t number = 0; number < world.city.roads.size(); ++number) {
    const Road& road = world.city.roads[number];
    for (const auto& [first, last] : waterside.wet_spans(road)) {
      const std::size_t before = crossings.size();
      bool was_wet = false;
      for (int metre = 0; first + metre <= last; ++metre) {
        const bool wet = !waterside.is_dry(station_at(road.points, first + metre).point);
        if (wet && !was_wet) crossings.push_back({number, first + metre, first + metre});
        if (wet) crossings.back().to = first + metre;
        was_wet = wet;
      }
      // A road that only skirts the water keeps its quay.
      if (crossings.size() == before) continue;
      find_causeway_posts(road, first, last, world.terrain, waterside, levels);
    }
  }
  if (!levels.empty()) world.terrain = without_causeways(world.terrain, levels, waterside);
  std::vector<RaisedSpan> spans;
  spans.reserve(crossings.size());
  for (const WaterCrossing& crossing : crossings)
    spans.push_back(span_over(crossing, world, network));
  return spans;
}

}  // namespace spokecity
