#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "citygen/skyline.h"

namespace spokecity {

enum class LandUse {
  // Cut into lots along the streets.
  downtown,
  urban,
  terraces,
  suburb,
  villas,
  industry,
  campus,
  barracks,
  // Taking a whole block.
  box,  ///< The report's one box a block.
  park,
  plaza,
  car_park,
  church,
  castle,
  farm,
  unbuilt
};

constexpr bool has_lots(LandUse use) {
  return use < LandUse::box;
}

/// What may be built at a place.
struct Zone {
  LandUse use = LandUse::unbuilt;
  double height = 0;      ///< What buildings here aim for at most, in metres.
  double open_share = 0;  ///< Of blocks, to become parks, plazas, car parks or churches instead.
  std::optional<double> grid_rotation;  ///< Boxes take it, and only on the grid's whole blocks.
};

/// Called from many threads at once.
using Zoning = std::function<Zone(const Vec2& point)>;

/// Towers where the skyline peaks, then closed blocks, terraces, and houses with gardens.
Zone zone_under(const Skyline& skyline, const Vec2& point, std::uint64_t seed);

}  // namespace spokecity
