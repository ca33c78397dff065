#include "world/solids.h"

namespace spokecity {

std::vector<Solid> solids_of(const Road& /*road*/, const Terrain& /*terrain*/) {
  return {};
}

}  // namespace spokecity
