#pragma once

namespace spokecity {

/// How near counts as too near: within `across` metres horizontally and less than `below` under.
struct ClearanceVolume {
  double across = 0;
  double below = 0;
};

}  // namespace spokecity
