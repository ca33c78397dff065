#include <algorithm>
#include <set>

#include "citygen/district_edits.h"
#include "citygen/generate_city.h"
#include "citygen/land/far_join.h"
#include "citygen/layouts/voronoi/district_works.h"
#include "citygen/layouts/water_levels.h"
#include "citygen/streets/tidy_streets.h"
#include "citygen/streets/waterside.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

bool ground_differs_in(const Polygon& outline, const Terrain& before, const Terrain& after) {
  constexpr double step = 8;
  const Box2 box = bounds_of(outline);
  for (int row = 0; row * step < box.sizes().y(); ++row) {
    for (int column = 0; column * step < box.sizes().x(); ++column) {
      const Vec2 point = box.min() + step * Vec2(column, row);
      if (std::abs(before.height_at(point) - after.height_at(point)) > 1e-3 &&
          contains(outline, point))
        return true;
    }
  }
  return false;
}

class DistrictRebuilder {
 public:
  DistrictRebuilder(World& world, const std::vector<Id>& ids, const CityOptions& options)
      : world_(world), city_(world.city), options_(options), borders_(district_borders(city_)) {
    for (std::size_t i = 0; i < borders_.size(); ++i) {
      if (!borders_[i].empty() && std::ranges::count(ids, city_.neighborhoods[i].id) > 0)
        stale_.insert(i);
    }
  }

  RebuiltDistricts rebuild(const TextureCatalogue& catalogue) {
    RebuiltDistricts result{.terrain_changed = update_water()};
    for (const std::size_t i : stale_) result.districts.push_back(city_.neighborhoods[i].id);
    const std::set<Id> owners(result.districts.begin(), result.districts.end());
    const auto clear = [&](auto&... lists) {
      (std::erase_if(lists,
                     [&](const auto& object) { return owners.contains(object.neighborhood); }),
       ...);
    };
    clear(city_.roads, city_.buildings, city_.flat_buildings, city_.trees, city_.walls);

    for (const std::size_t i : stale_) {
      std::ranges::move(district_walls(city_, borders_, i, options_),
                        std::back_inserter(city_.walls));
    }
    update_streets();
    const Zoning zoning = district_zoning(city_, options_);
    for (const std::size_t i : stale_)
      build_in_style(world_, city_.neighborhoods[i].outline, zoning, options_);
    finish_city(city_, catalogue, options_.seed);
    return result;
  }

 private:
  Vec2 middle_of(std::size_t i) const { return centroid_of(city_.neighborhoods[i].outline.outer); }

  /// Returns whether the terrain changed.
  bool update_water() {
    const Waterside waterside(city_.waters);
    bool any_change = false;
    std::vector<Vec2> flooded;
    for (const std::size_t i : std::set(stale_)) {
      const bool wet = district_type_of(city_.neighborhoods[i]) == DistrictType::water;
      if (wet != waterside.is_dry(middle_of(i))) continue;
      any_change = true;
      if (wet) flooded.push_back(middle_of(i));
      for (const auto& other : borders_[i]) stale_.insert(other.value_or(i));
    }
    if (!any_change) return false;

    const std::vector<Water> old_waters = city_.waters;
    std::erase_if(city_.waters, [](const Water& water) { return water.neighborhood != 0; });
    std::ranges::move(district_waters(world_, borders_), std::back_inserter(city_.waters));
    const Terrain before = world_.terrain;
    std::set<Id> taken;
    for (Water& water : city_.waters) {
      if (water.neighborhood == 0) continue;
      // An existing body of water keeps its name and its level.
      std::optional<double> level;
      for (std::size_t i = 0; i < borders_.size(); ++i) {
        if (borders_[i].empty() || !contains(water.outline, middle_of(i))) continue;
        for (const Water& old : old_waters) {
          if (!contains(old.outline, middle_of(i))) continue;
          level = std::min(level.value_or(INFINITY), before.height_at(middle_of(i)));
          if (water.name.empty() && taken.insert(old.id).second) water.name = old.name;
        }
      }
      if (std::ranges::none_of(flooded,
                               [&](const Vec2& point) { return contains(water.outline, point); }))
        continue;
      Polygons others;
      for (const Water& other : city_.waters) {
        if (&other != &water) others.push_back(other.outline);
      }
      level_under_water(world_.terrain, {water.outline},
                        level ? *level : water_level_for({water.outline}, before), others);
    }
    if (world_.terrain.posts() == before.posts()) return false;
    join_far_ground(world_, before, EdgeWater::flows_on);
    for (std::size_t i = 0; i < borders_.size(); ++i) {
      if (!borders_[i].empty() &&
          ground_differs_in(city_.neighborhoods[i].outline, before, world_.terrain))
        stale_.insert(i);
    }
    return true;
  }

  /// Returns the border roads that are missing, and takes out those now in open water, unless they
  /// are the only way to an island.
  std::vector<Road> update_borders() {
    const Skyline skyline = options_.skyline();
    std::vector<Road> missing;
    for (const std::size_t i : stale_) {
      const Ring& ring = city_.neighborhoods[i].outline.outer;
      for (std::size_t edge = 0; edge < ring.size(); ++edge) {
        const std::size_t other = borders_[i][edge].value_or(i);
        if (other < i && stale_.contains(other)) continue;
        const Vec2& a = ring[edge];
        const Vec2& b = ring[(edge + 1) % ring.size()];
        const auto runs_along = [&](const Road& road) {
          return std::ranges::all_of(
              road.points, [&](const Vec2& point) { return distance_to_segment(point, a, b) < 1; });
        };
        const bool there = std::ranges::any_of(city_.roads, runs_along);
        std::optional<Road> wanted = border_road(city_, borders_, i, edge, skyline);
        if (wanted && !there) missing.push_back(std::move(*wanted));
        if (wanted || !there) continue;
        std::vector<Road> fewer = city_.roads;
        std::erase_if(fewer, runs_along);
        if (count_street_pieces(fewer) <= count_street_pieces(city_.roads))
          city_.roads = std::move(fewer);
      }
    }
    return missing;
  }

  void update_streets() {
    std::vector<Road> fresh = update_borders();
    Box2 near;
    KeepOuts junctions;
    for (const std::size_t i : stale_) {
      near.extend(grown(bounds_of(city_.neighborhoods[i].outline), 50));
      for (const Vec2& corner : city_.neighborhoods[i].outline.outer) junctions.add_point(corner);
    }
    std::vector<Road> sketch;
    for (const Road& road : city_.roads) {
      if (road.type == RoadType::path || !near.intersects(bounds_of(road.points))) continue;
      sketch.push_back(road);
      sketch.back().rise.clear();
      for (const Vec2& end : {road.points.front(), road.points.back()}) junctions.add_point(end);
    }
    const TidyOptions tidy{.trunk_roads = sketch.size(), .trunk_exists = !city_.roads.empty()};
    for (const std::size_t i : stale_) {
      std::ranges::move(district_streets(city_, borders_, i, options_, junctions),
                        std::back_inserter(fresh));
    }
    std::ranges::move(fresh, std::back_inserter(sketch));
    std::ranges::move(tidy_streets(sketch, city_, world_.terrain, tidy).roads,
                      std::back_inserter(city_.roads));
  }

  World& world_;
  City& city_;
  const CityOptions& options_;
  DistrictBorders borders_;
  std::set<std::size_t> stale_;
};

}  // namespace

RebuiltDistricts rebuild_districts(World& world, const std::vector<Id>& districts,
                                   const CityOptions& options, const TextureCatalogue& catalogue) {
  return DistrictRebuilder(world, districts, options).rebuild(catalogue);
}

}  // namespace spokecity
