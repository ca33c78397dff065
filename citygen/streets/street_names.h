#pragma once

#include "world/city.h"

namespace spokecity {

/// Names every road, water and neighborhood that has no name; territories and open country aside.
/// No name is used twice, and the names that are there stay.
void name_streets(City& city, std::uint64_t seed);

/// Different one-word names, of the kind that neighborhoods get.
std::vector<std::string> coined_names(std::size_t count, std::uint64_t seed);

}  // namespace spokecity
