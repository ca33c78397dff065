#pragma once

#include "citygen/textures/surfaces.h"

namespace spokecity::paint {

/// What covers bare land round a town.
std::span<const Surface> country_surfaces();

}  // namespace spokecity::paint
