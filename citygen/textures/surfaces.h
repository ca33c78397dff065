#pragma once

#include <span>
#include <string_view>

#include "citygen/textures/canvas.h"

// The textures that are not facades.
namespace spokecity::paint {

struct Surface {
  std::string_view name;
  void (*paint)(Canvas&) = nullptr;
  int most_pixels = 512;  ///< Along a side.
};

/// Roofs, and the other parts of buildings and walls.
std::span<const Surface> roof_surfaces();

/// Land, water and trees.
std::span<const Surface> land_surfaces();

/// Roads and all that is paved.
std::span<const Surface> paved_surfaces();

/// The carriageways of full detail.
std::span<const Surface> worn_road_surfaces();

/// The paving, lawns and flat roofs of full detail.
std::span<const Surface> weathered_surfaces();

}  // namespace spokecity::paint
