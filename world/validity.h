#pragma once

#include <optional>
#include <string>

#include "world/city.h"

// The rules that a city's shapes keep. Each function returns what is wrong and what to do about it,
// worded to follow the object's name; or nothing.
namespace spokecity {

std::optional<std::string> outline_fault(const Polygon& outline);

/// Whether the outline of a building or a part has too many corners.
std::optional<std::string> corner_count_fault(const Polygon& outline);

/// Its heights and roof; not its footprint.
std::optional<std::string> volume_fault(const Volume& volume);

/// Whether a building's body is the envelope of its parts, to within 2 cm.
std::optional<std::string> parts_fault(const Building& building);

}  // namespace spokecity
