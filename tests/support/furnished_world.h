#pragma once

#include "world/city.h"

namespace spokecity {

/// The ids of its objects.
enum FurnishedId : Id {
  furnished_street = 1,  ///< One way, eastward along north 0.
  furnished_bridge,      ///< Along east 0, 8 m above the ground from north -20 to 20.
  furnished_oak,         ///< At 60,60.
  furnished_red_car,     ///< At 40,-30, facing north, 1.5 m tall.
  furnished_blue_car,    ///< The same at 50,-30.
  furnished_wire,        ///< From -80,40.3 to -40,40.3, hung at 9 m.
  furnished_fence,       ///< From -80,-40 to -60,-40, 2 m tall.
  furnished_mast,        ///< At 70,-70, 40 m tall.
  furnished_signal       ///< At 20,10, facing east. It is green from 0 to 25 s of every 60.
};

/// 200 m square, of full detail. The ground is 100 m up at east 0, and rises 1 in 20 to the east.
World furnished_world();

}  // namespace spokecity
