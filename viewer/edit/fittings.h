#pragma once

#include "viewer/edit/city_change.h"
#include "viewer/edit/city_object.h"

// A building's fittings are the awnings, balconies, dormers and roof units that touch it.
namespace spokecity {

/// The change that replaces an object with `after`, or deletes it. Fittings follow a building that
/// is moved by `shift`, and are deleted with one that is deleted or changes its shape.
CityChange change_with_fittings(const World& world, const CityObject& before,
                                const std::optional<CityObject>& after,
                                const std::optional<Shift>& shift = {});

}  // namespace spokecity
