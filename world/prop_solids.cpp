#include "world/solids.h"

namespace spokecity {

std::vector<Solid> solids_of(const Prop& /*prop*/, const Terrain& /*terrain*/) {
  return {};
}

}  // namespace spokecity
