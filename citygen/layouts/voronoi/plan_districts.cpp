#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "citygen/geometry/slope.h"
#include "citygen/layouts/seeded_water.h"
#include "citygen/layouts/voronoi/districts.h"
#include "citygen/layouts/voronoi/voronoi_cells.h"
#include "citygen/streets/road_classes.h"
#include "citygen/streets/waterside.h"
#include "world/base/noise.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

std::vector<std::size_t> ascending_order(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return values[i]; });
  return order;
}

/// Each value's rank, normalised to between 0 and 1.
std::vector<double> ranks_of(const std::vector<double>& values) {
  std::vector<double> ranks(values.size());
  double place = 0.5;
  for (const std::size_t i : ascending_order(values)) ranks[i] = place++ / values.size();
  return ranks;
}

class DistrictPlanner {
 public:
  DistrictPlanner(const World& world, const CityOptions& options)
      : terrain_(world.terrain),
        options_(options),
        skyline_(options.skyline()),
        city_{.size = options.size, .center = options.center} {
    const double spacing = std::max(2.1 * options.street_pitch(), 150.0);
    const int count = std::max(static_cast<int>(options.size.prod() / (spacing * spacing)), 4);
    for (Ring& cell : relaxed_cells(rim_of(options.bounds()), count, 5, options.seed)) {
      middles_.push_back(centroid_of(cell));
      city_.neighborhoods.push_back(
          {static_cast<Id>(middles_.size()), "", "empty", {std::move(cell)}});
    }
    borders_ = district_borders(city_);
    const Waterside waterside(world.city.waters);
    for (const Vec2& middle : middles_) at_sea_.push_back(!waterside.is_dry(middle));
  }

  std::vector<Neighborhood> plan() {
    set_layers();
    for (std::size_t i = 0; i < middles_.size(); ++i) {
      DistrictType type = at_sea_[i] ? DistrictType::water
                                     : type_by_layers(at(i), is_rural_rim(city_, borders_, i),
                                                      options_.waterline_used());
      const bool fallow = Random(options_.seed, "fallow", i).chance(0.2) || !is_gentle(i);
      set_type_of(at(i), type == DistrictType::farm && fallow ? DistrictType::empty : type);
    }
    place_castle();
    place_landmarks();
    for (std::size_t i = 0; i < middles_.size() && options_.walls; ++i) {
      const DistrictType type = type_at(i);
      at(i).walled = type == DistrictType::castle || type == DistrictType::military ||
                     (!is_countryside(type) && type != DistrictType::harbor &&
                      skyline_.intensity_at(middles_[i]) > 0.15);
    }
    return std::move(city_.neighborhoods);
  }

 private:
  Neighborhood& at(std::size_t i) { return city_.neighborhoods[i]; }
  DistrictType type_at(std::size_t i) const { return *district_type_of(city_.neighborhoods[i]); }
  bool is_residential(std::size_t i) const { return type_at(i) <= DistrictType::poor; }

  bool is_gentle(std::size_t i) const {
    const auto gentle = [&](const Vec2& point) {
      return broad_gradient(terrain_, point).norm() < 0.16;
    };
    return gentle(middles_[i]) &&
           std::ranges::all_of(district_square(city_.neighborhoods[i]), gentle);
  }

  double neighbours_of_type(std::size_t i, DistrictType type) const {
    return std::ranges::count_if(
        borders_[i], [&](const auto& other) { return other && type_at(*other) == type; });
  }

  /// Elevation is a district's rank by height, so the waterline is the share that is under water.
  void set_layers() {
    const Vec2 seaward = seaward_direction(terrain_, options_);
    std::vector<double> heights;
    std::vector<double> wealth;
    for (const Vec2& middle : middles_) {
      const Vec2 place = (middle - options_.center) / 600;
      // Seeded hills have no shore of their own, so they are tilted towards one.
      const double tilt =
          110 * gradient_noise(options_.seed, place.x(), place.y()) -
          500 * seaward.dot((middle - options_.center).cwiseQuotient(options_.size));
      heights.push_back(terrain_.height_at(middle) + (options_.real_ground ? 0 : tilt));
      wealth.push_back(std::sqrt(skyline_.intensity_at(middle)) +
                       0.6 * gradient_noise(options_.seed + 1, 2 * place.x(), 2 * place.y()));
    }
    heights = ranks_of(heights);
    wealth = ranks_of(wealth);
    std::optional<std::size_t> seat;
    for (std::size_t i = 0; i < middles_.size(); ++i) {
      if (suits_castle(i) && (!seat || heights[i] > heights[*seat])) seat = i;
    }
    for (std::size_t i = 0; i < middles_.size(); ++i) {
      // The wealthiest take the highest good site, which keeps the castle out of downtown.
      at(i).affluence = i == seat ? 1 : to_millimetre(0.35 + 0.62 * wealth[i]);
      at(i).elevation = to_millimetre(heights[i]);
      update_desirability(at(i));
    }
  }

  bool suits_castle(std::size_t i) const {
    return !is_on_rim(borders_, i) && !is_rural_rim(city_, borders_, i) && !at_sea_[i] &&
           is_gentle(i);
  }

  /// Whether the barracks round a castle here would take more than half the land's districts.
  bool barracks_would_dominate(std::size_t site) const {
    const auto is_land = [&](std::size_t i) { return type_at(i) != DistrictType::water; };
    std::set<std::size_t> ring;
    for (const auto& other : borders_[site]) {
      if (is_land(*other)) ring.insert(*other);
    }
    std::size_t land = 0;
    for (std::size_t i = 0; i < middles_.size(); ++i) land += is_land(i) ? 1 : 0;
    return 2 * ring.size() > land;
  }

  void place_castle() {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < middles_.size(); ++i) {
      if (!suits_castle(i) || !is_residential(i)) continue;
      if (!best || at(i).desirability > at(*best).desirability) best = i;
    }
    if (!best || (!options_.castle_at_any_size && barracks_would_dominate(*best))) return;
    set_type_of(at(*best), DistrictType::castle);
    for (const auto& other : borders_[*best]) {
      if (type_at(*other) != DistrictType::water) set_type_of(at(*other), DistrictType::military);
    }
  }

  /// Assigns `type` to the residential districts with the best positive scores, up to `share` of
  /// all districts.
  void promote(DistrictType type, double share, const std::function<double(std::size_t)>& score) {
    std::vector<double> merits(middles_.size());
    for (std::size_t i = 0; i < merits.size(); ++i) {
      const double merit = is_residential(i) ? score(i) * (is_gentle(i) ? 1 : 0.05) : 0;
      const double luck = Random(options_.seed, name_of(type, district_type_names), i).uniform();
      // Downtown is kept for towers.
      const double spared =
          type == DistrictType::plaza ? 1 : 1.05 - skyline_.intensity_at(middles_[i]);
      merits[i] = -merit * (1 + luck) * spared;
    }
    auto wanted = std::lround(share * merits.size());
    for (const std::size_t i : ascending_order(merits)) {
      if (wanted == 0 || merits[i] == 0) break;
      if (type != DistrictType::harbor && neighbours_of_type(i, type) > 0) continue;
      set_type_of(at(i), type);
      --wanted;
    }
  }

  void place_landmarks() {
    using enum DistrictType;
    const auto mixed_classes = [&](std::size_t i) {
      double classes = 0;
      for (const DistrictType type : {rich, medium, poor})
        classes += std::min(neighbours_of_type(i, type), 1.0);
      return std::pow(classes, 3);
    };
    promote(harbor, 0.03, [&](std::size_t i) {
      return neighbours_of_type(i, water) * (1 + neighbours_of_type(i, poor));
    });
    promote(park, 0.03, mixed_classes);
    promote(plaza, 0.02, mixed_classes);
    promote(university, 0.02, [&](std::size_t i) { return 0.3 + neighbours_of_type(i, rich); });
    promote(religious, 0.02, [&](std::size_t i) { return is_gentle(i) ? 1.0 : 0.0; });
  }

  const Terrain& terrain_;
  const CityOptions& options_;
  Skyline skyline_;
  City city_;
  std::vector<Vec2> middles_;
  std::vector<bool> at_sea_;
  DistrictBorders borders_;
};

}  // namespace

std::vector<Neighborhood> plan_districts(const World& world, const CityOptions& options) {
  return DistrictPlanner(world, options).plan();
}

}  // namespace spokecity
