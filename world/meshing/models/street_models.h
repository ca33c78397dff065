#pragma once

#include "world/base/random.h"
#include "world/meshing/models/model_builder.h"

// Each stands on z = 0, is centred on the origin and faces along x.
namespace spokecity {

/// A 12 m low-floor city bus with its doors on the right.
ModelBuilder bus_model(Color livery);

/// `variety` chooses a saloon, a hatchback, an estate or an off-roader.
ModelBuilder car_model(Color paint, Random variety);

/// In mid stride. `variety` chooses height, skin, hair and the other clothes.
ModelBuilder person_model(Color shirt, Random variety);

}  // namespace spokecity
